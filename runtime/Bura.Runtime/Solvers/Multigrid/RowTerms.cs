namespace Bura.Solvers.Multigrid;

/// <summary>
/// What a level keeps for each row. The sums are taken in doubles: in floats they would cancel to noise, and with them
/// the energy of every smooth vector.
/// </summary>
internal readonly record struct RowTerms(
    float StiffnessDiagonal, float MassDiagonal, float StiffnessSum, float MassSum);
