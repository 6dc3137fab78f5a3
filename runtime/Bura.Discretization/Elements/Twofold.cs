using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Bura.Vectorization;

namespace Bura.Discretization.Elements;

/// <summary>
/// A number as the sum of two doubles. An operation errs by a few squared roundings of its operands, however much
/// cancels.
/// </summary>
internal readonly record struct Twofold(double High, double Low = 0)
{
    public double Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => High + Low;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twofold operator +(Twofold x, Twofold y)
    {
        double sum = x.High + y.High;
        double added = sum - x.High;
        return new(sum, (x.High - (sum - added)) + (y.High - added) + (x.Low + y.Low));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twofold operator -(Twofold x) => new(-x.High, -x.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twofold operator -(Twofold x, Twofold y) => x + -y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twofold operator *(Twofold x, Twofold y)
    {
        double product = x.High * y.High;
        double remainder = Fma.IsSupported || AdvSimd.Arm64.IsSupported
            ? Math.FusedMultiplyAdd(x.High, y.High, -product)
            : TwofoldSum.ProductRemainder(x.High, y.High);
        return new(product, remainder + ((x.High * y.Low) + (x.Low * y.High)));
    }
}
