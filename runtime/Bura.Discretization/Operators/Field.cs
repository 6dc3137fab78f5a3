namespace Bura.Discretization;

/// <summary>Evaluates a user's functions, and refuses a value that would spoil the problem where it arises.</summary>
internal static class Field
{
    public static double Diffusion(Func<Position, double> a, Position at)
    {
        double value = a(at);
        return value > 0 && double.IsFinite(value) ? value : throw Refuse("The diffusion", value, at, "positive and finite");
    }

    public static double Absorption(Func<Position, double> c, Position at)
    {
        double value = c(at);
        return value >= 0 && double.IsFinite(value) ? value : throw Refuse("The absorption", value, at, "finite and not negative");
    }

    public static double Source(Func<Position, double> f, Position at)
    {
        double value = f(at);
        return double.IsFinite(value) ? value : throw Refuse("The function", value, at, "finite");
    }

    private static InvalidInputException Refuse(string name, double value, Position at, string demand) =>
        Refusal.Because($"{name} is {value} at {at}. It must be {demand} throughout the domain.");
}
