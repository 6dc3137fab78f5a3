[Bura.GeneratedBura(Alpha = 0.37, Degree = 3)]
internal static partial class LibraryKernel
{
}

internal static class Library
{
    public static double Value =>
        Bura.Q000.D8.A50.K6.Evaluate(0.25) + Bura.Q000.D8.A50.K6.Poles[0] + LibraryKernel.Error;
}
