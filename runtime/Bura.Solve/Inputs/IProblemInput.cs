using Bura.Discretization;
using Bura.Solve.Output;

namespace Bura.Solve.Inputs;

/// <summary>The user's matrices or mesh with their data, once they have been read.</summary>
internal interface IProblemInput
{
    Answer Solve(SolveSettings settings);
}
