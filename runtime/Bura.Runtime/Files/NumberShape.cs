namespace Bura.Files;

/// <summary>How a number was printed.</summary>
/// <param name="Digits">The significant digits, trailing zeros included.</param>
/// <param name="Decimals">The digits after the point.</param>
/// <param name="ExponentDigits">The digits of the exponent; 0 without one.</param>
internal readonly record struct NumberShape(int Digits, int Decimals, int ExponentDigits);
