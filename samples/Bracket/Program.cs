// From a Gmsh file to a picture: a bracket of steel and rubber, held at 1 on its left side and cooled at its hole.
using Bura;
using Bura.Discretization;
using Bura.Formats;

string path = Path.Combine(AppContext.BaseDirectory, "bracket.msh");

Mesh mesh = MeshFile.Read(path).Mesh;
MeshSolution u = new MeshProblem(mesh)
    .Source(p => Math.Sin(Math.PI * p.X))
    .Diffusion(_ => 40, "steel")
    .Dirichlet(_ => 1, "inlet")
    .Robin(_ => 30, "hole")
    .Solve(new FractionalEquation(AnyAlpha.Families, alpha: 0.6));
MeshFile.Write("bracket.vtu", u);

Picture.Write("bracket.png", new FieldPanel("A bracket of steel and rubber, α = 0.6", mesh, u.Values));
Console.WriteLine($"{mesh.VertexCount} vertices in the groups {string.Join(", ", mesh.Groups)}");
Console.WriteLine($"u from {u.Values.Min():F3} to {u.Values.Max():F3}, relative error below {u.ErrorBound:0e+0}");
Console.WriteLine("Wrote bracket.vtu and bracket.png");
return u.ErrorBound <= 1e-8 ? 0 : 1;
