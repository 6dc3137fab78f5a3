namespace Bura.Native.Layouts;

/// <summary><c>bura_solver_info</c>.</summary>
internal readonly record struct SolverInfo(int Size, int Degree, double ErrorBound);
