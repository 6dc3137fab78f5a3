namespace Bura.Discretization.Elements;

/// <summary>Evaluates a user's functions, and refuses a value that would spoil the problem where it arises.</summary>
internal static class Field
{
    public static double Diffusion(Func<Position, double> a, Position at)
    {
        double value = a(at);
        return value > 0 && double.IsFinite(value)
            ? value
            : throw Refuse("The diffusion", value, at, "positive and finite");
    }

    public static DiffusionTensor Tensor(Func<Position, DiffusionTensor> a, Position at, int spaceDimension)
    {
        DiffusionTensor given = a(at), tensor = given.Within(spaceDimension);
        return tensor.IsPositiveDefinite()
            ? tensor
            : throw Refuse("The diffusion", given, at, $"finite and positive definite in {spaceDimension}D");
    }

    public static double Absorption(Func<Position, double> c, Position at) => NotNegative("The absorption", c(at), at);

    public static double Robin(Func<Position, double> r, Position at) =>
        NotNegative("The Robin coefficient", r(at), at);

    public static double Source(Func<Position, double> f, Position at) => Finite("The function", f(at), at);

    public static double BoundaryData(Func<Position, double> g, Position at) => Finite("The boundary data", g(at), at);

    private static double NotNegative(string name, double value, Position at) =>
        value >= 0 && double.IsFinite(value) ? value : throw Refuse(name, value, at, "finite and not negative");

    private static double Finite(string name, double value, Position at) =>
        double.IsFinite(value) ? value : throw Refuse(name, value, at, "finite");

    private static InvalidInputException Refuse(string name, object value, Position at, string demand) =>
        InvalidInputException.Because(
            InputFault.BadMesh, $"{name} is {value} at {at}. It must be {demand} wherever it applies.");
}
