using System.Runtime.InteropServices;
using Bura.Native.Boundary;
using Bura.Native.Layouts;
using static Bura.Native.Boundary.Arguments;

namespace Bura.Native.Calls;

/// <summary>The functions of bura.h for a <see cref="FractionalSolver"/>.</summary>
internal static unsafe class SolverCalls
{
    private const string Kind = "solver";

    [UnmanagedCallersOnly(EntryPoint = "bura_solver_create")]
    public static Status Create(nint a, double alpha, double reaction, double tolerance, nint* result) =>
        OperatorCalls.Make(
            result, () => OperatorCalls.Get(a).Fractional(AnyAlpha.Families, alpha, reaction, tolerance));

    [UnmanagedCallersOnly(EntryPoint = "bura_solver_create_sum")]
    public static Status CreateSum(
        nint a, double alpha, double weight, double exponent, double tolerance, nint* result) =>
        OperatorCalls.Make(
            result, () => OperatorCalls.Get(a).SumOfPowers(AnyAlpha.Families, alpha, weight, exponent, tolerance));

    [UnmanagedCallersOnly(EntryPoint = "bura_solve")]
    public static Status SolveOne(nint solver, int size, double* f, double* u, Report* report) =>
        Solve(solver, size, count: 1, f, isLoad: false, u, report);

    [UnmanagedCallersOnly(EntryPoint = "bura_solve_many")]
    public static Status SolveMany(nint solver, int size, int count, double* f, double* u, Report* report) =>
        Solve(solver, size, count, f, isLoad: false, u, report);

    [UnmanagedCallersOnly(EntryPoint = "bura_solve_loads")]
    public static Status SolveLoads(nint solver, int size, int count, double* loads, double* u, Report* report) =>
        Solve(solver, size, count, loads, isLoad: true, u, report);

    [UnmanagedCallersOnly(EntryPoint = "bura_solver_describe")]
    public static Status Describe(nint solver, SolverInfo* info) => Call.Run(() =>
    {
        FractionalSolver target = Get(solver);
        Required(info) = new SolverInfo(target.Size, target.Degree, target.ErrorBound);
    });

    [UnmanagedCallersOnly(EntryPoint = "bura_solver_warnings")]
    public static Status Warnings(nint solver, nint* text) =>
        Call.Run(() => Required(text) = WarningText.Of(Get(solver).Warnings));

    [UnmanagedCallersOnly(EntryPoint = "bura_solver_free")]
    public static Status Free(nint solver) => Call.RunWhenFree(() => Handles.Free<FractionalSolver>(solver, Kind));

    private static FractionalSolver Get(nint solver) => Handles.Get<FractionalSolver>(solver, Kind);

    private static Status Solve(
        nint solver, int size, int count, double* f, bool isLoad, double* u, Report* report) => Call.Run(() =>
    {
        FractionalSolver target = Get(solver);
        RequireSize(size, target.Size);
        Span<double> input = Array(f, (long)size * count, isLoad ? "loads" : "f");
        Span<double> output = Array(u, input.Length);
        SolveReport bounds = isLoad ? target.SolveManyLoads(input, output) : target.SolveMany(input, output);
        Optional(report, 1).Fill(Report.Of(bounds));
    });
}
