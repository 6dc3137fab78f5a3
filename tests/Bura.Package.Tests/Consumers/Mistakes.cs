internal static class Mistakes
{
    public const double Error = Bura.Q000.D8.A5.K6.Error;
}

[Bura.GeneratedBura(Alpha = 0.5, Degree = 4)]
internal static class NotPartial;
