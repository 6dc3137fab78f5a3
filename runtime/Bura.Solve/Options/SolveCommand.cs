using System.CommandLine;
using System.CommandLine.Help;

namespace Bura.Solve.Options;

/// <summary>The command's options and its help.</summary>
internal sealed class SolveCommand
{
    public const string Input = "MATRIX|MESH";

    private static readonly string[] Examples =
    [
        "bura-solve part.msh --alpha 0.6 --source \"sin(pi*x)\" --diffusion steel=40 --dirichlet inlet=1 "
            + "--output u.vtu",
        "bura-solve part.msh --alpha 0.25 --accuracy 1e-3 --output u.vtu",
        "bura-solve K.mtx --alpha 1/3 --output u.mtx",
        "bura-solve K.mtx --mass M.mtx --approximation q000d8a50k6 --json",
        "bura-solve K.mtx --alpha 0.7 --steps 100 --time 2 --initial u0.csv --null-space constant",
        "bura-solve K.mtx --alpha 0.7 --time 2 --time-order 0.5 --initial u0.csv",
        "bura-solve K.mtx --alpha -1/2 --plus 1/4 1/2",
    ];

    private readonly RootCommand root = new(
        "Solves (A^alpha + B) u = f, where A = M^-1 S, or with --time integrates u' + (A^alpha + B) u = f. "
        + "On a mesh, A u = -div(a grad u) + c u. It states a true bound on the solver's relative error in the "
        + "M-norm, and estimates the errors of the mesh and of the time steps.");

    public SolveCommand()
    {
        root.Add(new Argument<string>(Input)
        {
            Description = "The symmetric positive definite matrix S (.mtx, .npz, .npy, .mat), "
                + "or a mesh (.msh, .vtu, .vtp, .vtk, .obj, .ply, .stl).",
        });
        AddEquation();
        AddMesh();
        AddAccuracy();
        AddSolver();
        Add("--output", "FILE", "The solution: .vtu, .pvd, .png, .npy, .npz, .mat, .csv or .mtx; or - to print it.");
        root.Add(new Option<bool>("--json") { Description = "Print the report as one JSON object." });
    }

    /// <summary>The command, which hands a request that passes the checks to <paramref name="solve"/>.</summary>
    public Command Create(Action<Request> solve)
    {
        var help = new ExampleHelp();
        root.Options.OfType<HelpOption>().Single().Action = help;
        root.SetAction(parsed => solve(new RequestReader(new Flags(parsed)).Read()));
        return help.Add(root, Examples);
    }

    private void AddEquation()
    {
        Add("--alpha", "A", "The exponent, such as 0.5 or 1/3. A negative one applies a positive power.");
        Add("--tolerance", "T", "The solver's relative error with --alpha, from 1e-12. The default is 1e-8.");
        Add("--approximation", "NAME", "An entry of the catalogue, such as q000d8a50k6, instead of --alpha.");
        Add("--mass", "FILE", "The mass matrix M. The default is the identity.");
        Add("--rhs", "FILE", "The nodal values f, as an array or a table. The default is all ones.");
        Add("--column", "NAME", "The column of a table, the array of a .mat or .npz file, or a mesh's point array.");
        Add("--reaction", "B", "The reaction B, zero or more.");
        AddPair("--plus", "W P", "Solve (A^alpha + W A^P) u = f, with W > 0 and P at most 1 from alpha.");
        Add("--time", "T", "Give the state at time T. Without --steps it is exact, for a steady f.");
        Add("--time-order", "BETA", "Make u' a Caputo derivative of an order above 0 and at most 1.");
        Add("--steps", "N", "Take N time steps, as a source that changes needs.");
        Add("--initial", "FILE", "The state at time 0; on a mesh, also a formula or point array. The default is zero.");
        Add("--scheme", "euler|second-order", "The time scheme. The default is implicit Euler.");
    }

    private void AddMesh()
    {
        AddFormulas("--source", "f, in x, y, z and t, or the name of a point array. The default is 1.");
        AddFormulas("--diffusion", "a. The default is 1.");
        AddFormulas("--absorption", "c. The default is 0.");
        AddFormulas("--dirichlet", "g in u = g. With no boundary option u = 0; with any, the rest is insulated.");
        AddFormulas("--neumann", "g in a du/dn + r u = g.");
        AddFormulas("--robin", "r in a du/dn + r u = g.");
        root.Add(new Option<bool>("--lumped") { Description = "Lump the mesh's mass matrix." });
        root.Add(new Option<bool>("--merge-vertices") { Description = "Join the mesh's vertices that coincide." });
    }

    private void AddAccuracy()
    {
        Add("--accuracy", "E", "Refine the mesh and halve the steps until the estimated relative error is at most E.");
        Add("--max-vertices", "N", "Where --accuracy gives up. The default follows from the memory limit.");
        root.Add(new Option<bool>("--no-estimate") { Description = "Leave out the mesh's and the steps' errors." });
    }

    private void AddSolver()
    {
        AddPair("--spectrum", "LOW HIGH", "Known bounds on the eigenvalues of A. They are checked.");
        Add("--null-space", "constant", "S is singular: the constants of each connected component are its null space.");
        Add("--null-vector", "FILE", "S is singular: this positive vector spans its null space on each component.");
        Add("--method", "auto|direct|cg|multigrid", "How the shifted systems are solved. The default is auto.");
        root.Add(new Option<bool>("--prove") { Description = "Prove the spectral bounds, even if that is slow." });
        Add("--threads", "N", "The most threads. The default is one for each processor.");
        Add("--memory-limit", "SIZE", "The most memory for factors and work vectors, such as 2G.");
        Add("--repeat", "N", "Factor and apply N times, and report the best times.");
    }

    private void Add(string name, string value, string description) =>
        root.Add(new Option<string>(name) { HelpName = value, Description = description });

    private void AddFormulas(string name, string description) =>
        root.Add(new Option<string[]>(name) { HelpName = "[GROUP=]FORMULA", Description = description });

    private void AddPair(string name, string values, string description) => root.Add(new Option<string[]>(name)
    {
        Description = description,
        HelpName = values,
        Arity = new ArgumentArity(2, 2),
        AllowMultipleArgumentsPerToken = true,
    });
}
