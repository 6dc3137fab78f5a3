namespace Bura.Discretization;

/// <summary>Builds the errors for bad input, in the invariant culture.</summary>
internal static class Refusal
{
    public static InvalidInputException Because(FormattableString message) => new(FormattableString.Invariant(message));

    public static void CheckIndex(int index, int count, string role)
    {
        if ((uint)index >= (uint)count)
        {
            throw OutOfRange(index, count, role);
        }
    }

    private static InvalidInputException OutOfRange(int index, int count, string role) => Because($"There is no {role} {index}. Count from 0 to {count - 1}.");
}
