using Bura.Hypre.Native;
using Bura.Hypre.Rows;

namespace Bura.Hypre.Solving;

/// <summary>
/// Conjugate gradients on one matrix, preconditioned by one V-cycle of BoomerAMG that is set up once. Collective.
/// </summary>
internal sealed class BoomerAmgPcg
{
    private readonly HypreWorkspace workspace;
    private readonly nint matrix;
    private readonly nint pcg;

    public BoomerAmgPcg(HypreWorkspace workspace, LocalRows rows, HypreOptions options, HandleScope scope)
    {
        this.workspace = workspace;
        matrix = workspace.CreateMatrix(rows, scope);

        HypreApi.BoomerAMGCreate(out nint amg);
        scope.Own(amg, HypreApi.BoomerAMGDestroy);
        HypreApi.BoomerAMGSetMaxIter(amg, 1);
        HypreApi.BoomerAMGSetTol(amg, 0);
        HypreApi.BoomerAMGSetStrongThreshold(amg, options.StrongThreshold);
        HypreApi.BoomerAMGSetAggNumLevels(amg, options.AggressiveLevels);

        HypreApi.ParCSRPCGCreate(workspace.Ranks.Handle, out pcg);
        scope.Own(pcg, HypreApi.ParCSRPCGDestroy);
        HypreApi.ParCSRPCGSetMaxIter(pcg, options.MaxIterations);
        HypreApi.ParCSRPCGSetTwoNorm(pcg, 1);
        nint cycle = NativeLibraries.Export("HYPRE_BoomerAMGSolve");
        nint setUp = NativeLibraries.Export("HYPRE_BoomerAMGSetup");
        HypreApi.ParCSRPCGSetPrecond(pcg, cycle, setUp, amg);
        HypreApi.ParCSRPCGSetup(pcg, matrix, workspace.Input.ParVector, workspace.Output.ParVector);
        workspace.CheckErrors("setting up BoomerAMG");
    }

    /// <summary>
    /// Iterates from zero until the residual has fallen by <paramref name="reduction"/>, or PCG gives up.
    /// </summary>
    /// <returns>
    /// The iterations done. hypre's own verdict is dropped, since the caller judges by the true residual.
    /// </returns>
    public int Solve(ReadOnlySpan<double> load, Span<double> solution, double reduction)
    {
        workspace.Input.CopyFrom(load);
        HypreApi.ParVectorSetConstantValues(workspace.Output.ParVector, 0);
        HypreApi.ParCSRPCGSetTol(pcg, reduction);
        HypreApi.ParCSRPCGSolve(pcg, matrix, workspace.Input.ParVector, workspace.Output.ParVector);
        HypreApi.ParCSRPCGGetNumIterations(pcg, out int iterations);
        HypreApi.ClearAllErrors();
        workspace.Output.CopyTo(solution);
        return iterations;
    }
}
