using Bura.RandomFields.Model;

namespace Bura.RandomFields.Fitting;

/// <summary>A point of the search, the parameters that it stands for, and their log likelihood.</summary>
internal sealed record Trial(double[] Point, Parameters Parameters, double Value);
