using Bura.Functions;
using Bura.Vectorization;

namespace Bura.Runtime.Tests.Functions;

public class MittagLefflerTests
{
    [Theory]
    [InlineData(1, 0.427583576155807)]
    [InlineData(28, 0.020136801964214277)]
    public void AtOrderOneHalfItIsTheScaledComplementaryErrorFunction(double z, double exact)
    {
        var (series, scale) = new MittagLeffler(0.5, new(1, 2, 1), isRoot: false).Decay(ScaledNumber.Of(z), default);
        Assert.Equal(1, series[0] * scale.InUnitsOfTwoTo(0) / exact, 2e-15);
        Assert.Equal(1, Relaxation.Decay(0.5, 1, z).High / exact, 2e-15);
    }

    [Fact]
    public void EverySeriesIsWithinItsStatedError()
    {
        var random = new Random(1);
        double Between(double low, double high) => Math.Pow(10, low + ((high - low) * random.NextDouble()));
        int sharp = 0;
        for (int trial = 0; trial < 200; trial++)
        {
            double order = trial % 3 == 0 ? 1 : 0.1 + (0.85 * random.NextDouble()),
                rate = Between(-8, order == 1 ? 2 : 12);
            double offset = trial % 4 == 0 ? Between(-3, 2) : 0;
            int power = 1 + (trial % 2);
            var variable = new SeriesVariable(1, 2 * Between(0, 8), 0).WithShiftNear(
                Math.Pow(Between(0, 2) / rate, 1.0 / power));
            var functions = new MittagLeffler(order, variable, isRoot: power == 2);
            var decay = functions.Decay(ScaledNumber.Of(offset), ScaledNumber.Of(rate));
            var response = functions.Response(ScaledNumber.Of(offset), ScaledNumber.Of(rate));
            foreach (
                double mu in new[]
                {
                    1,
                    variable.Top,
                    Math.Pow(variable.Top, random.NextDouble()),
                    1 + random.NextDouble(),
                })
            {
                Quad z = offset + (rate * new Quad(mu).Pow(power));
                double argument = ((1 / (mu + variable.Shift)) - variable.Middle) / variable.HalfWidth;
                foreach (
                    var ((series, scale), exact) in new[]
                    {
                        (decay, Relaxation.Decay(order, 1, z)),
                        (response, Relaxation.Response(order, 1, z)),
                    })
                {
                    double error = Math.Abs(series.At(argument) - (exact.High / scale.InUnitsOfTwoTo(0)));
                    Measure.AtMost(error, series.ErrorWith(variable.ArgumentError(0)), $"error in trial {trial}");
                }
            }

            sharp += response.Series.Error < 3e-13 * response.Series.Size ? 1 : 0;
        }

        Assert.InRange(sharp, 190, 200);
    }
}
