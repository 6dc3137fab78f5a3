namespace Bura.Tests;

/// <summary>
/// The solution of D^β u + x u = f for a number x. Below β = 1 it is a mixture of exponentials, integrated along the
/// real axis to about fifteen digits, so it shares nothing with the library's contour.
/// </summary>
internal static class Relaxation
{
    /// <summary>u(t) for u(0) = 1 and f = 0.</summary>
    public static Quad Decay(double order, double time, Quad x) =>
        order == 1 ? Exp(x * time) : Mixture(order, Math.Pow(time, order) * x.High, y => Math.Exp(-y));

    /// <summary>u(t) for u(0) = 0 and f = 1.</summary>
    public static Quad Response(double order, double time, Quad x)
    {
        double power = Math.Pow(time, order), z = power * x.High;
        if (z < 1e-17)
        {
            return power / MathNet.Numerics.SpecialFunctions.Gamma(1 + order);
        }

        return (
                order == 1
                    ? 1 - Exp(x * time)
                    : Mixture(order, z, y => y > 1 ? 1 - Math.Exp(-y) : 2 * Math.Exp(-y / 2) * Math.Sinh(y / 2))) / x;
    }

    private static Quad Exp(Quad z) => z.High < 800 ? (-z).Exp() : 0;

    private static Quad Mixture(double order, double z, Func<double, double> of)
    {
        if (z == 0)
        {
            return of(0);
        }

        // The variable is the logarithm of the exponential's argument, so that a huge or tiny z costs no digits.
        double step = Math.Min(1.2, 2.8 * (1 - order) / order) / 7, reach = (40 + Math.Abs(Math.Log(z))) / order;
        double cosine = Math.Cos(order * Math.PI / 2);
        Quad sum = 0;
        for (int j = -(int)(reach / step); j * step < reach; j++)
        {
            double root = Math.Exp(order * j * step / 2) / Math.Sqrt(z), gap = root - (1 / root);
            sum += of(Math.Exp(j * step)) / ((gap * gap) + (4 * cosine * cosine));
        }

        return sum * (step * Math.Sin(order * Math.PI) / Math.PI);
    }
}
