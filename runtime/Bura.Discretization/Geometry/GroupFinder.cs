using System.Globalization;

namespace Bura.Discretization.Geometry;

/// <summary>Finds a group by its name or number. Gmsh numbers each dimension apart, so the use decides.</summary>
internal static class GroupFinder
{
    // Enough for any model made by hand, and still one screen.
    private const int MostListed = 60;

    public static MeshGroup Region(Mesh mesh, string key) =>
        Find(mesh, key, "region", group => group.Dimension == mesh.Dimension);

    public static MeshGroup Faces(Mesh mesh, string key) =>
        Find(mesh, key, "boundary part", group => group.Dimension == mesh.Dimension - 1);

    /// <summary>A value can be fixed on edges and points as well.</summary>
    public static MeshGroup FacesOrLess(Mesh mesh, string key) =>
        Find(mesh, key, "boundary part", group => group.Dimension < mesh.Dimension);

    private static MeshGroup Find(Mesh mesh, string key, string role, Func<MeshGroup, bool> suits)
    {
        MeshGroup[] suitable = [.. mesh.Groups.Where(suits).OrderByDescending(group => group.Dimension)];
        bool isNumber = int.TryParse(key, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int number);
        MeshGroup? found = Array.Find(suitable, group => group.Name == key)
            ?? Array.Find(suitable, group => isNumber && group.Number == number);
        if (found is null)
        {
            string others = List("Its other groups", [.. mesh.Groups.Where(group => !suits(group))]);
            string known = suitable.Length > 0 ? List($"Its {role}s", suitable) : $" It has no named {role}.";
            string why = mesh.Names.WhyNoGroups is { } reason ? $" {reason}" : "";
            throw InvalidInputException.Because(
                InputFault.BadSetting, $"The mesh has no {role} '{key}'.{known}{others}{why}");
        }

        int[] members =
        [
            .. suitable
                .Where(group => group == found || (group.Name == key && group.Dimension == found.Dimension))
                .SelectMany(group => group.Members),
        ];
        return new MeshGroup(found.Name, found.Number, found.Dimension, members);
    }

    private static string List(string title, MeshGroup[] groups)
    {
        string more = groups.Length > MostListed ? " and more" : "";
        return groups.Length == 0 ? "" : $" {title}: {string.Join(", ", groups.Take(MostListed))}{more}.";
    }
}
