namespace Bura.Formats.Input;

/// <summary>Keeps a file from being written under a name that promises another format.</summary>
internal static class FormatNames
{
    private static readonly string[] Promising =
    [
        ".npy", ".npz", ".mat", ".mtx", ".csv", ".h5", ".hdf5", ".nc", ".parquet", ".feather", ".pkl", ".rds", ".json",
        ".xml", ".xls", ".xlsx", ".ods", ".vtu", ".vtk", ".vtp", ".pvd", ".msh", ".xdmf", ".obj", ".ply", ".stl",
        ".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".svg", ".pdf", ".zip", ".bz2", ".xz", ".zst",
    ];

    /// <summary>Refuses the extension of a well-known format, unless it is among those that can be written.</summary>
    public static void Require(string path, params string[] written)
    {
        ArgumentNullException.ThrowIfNull(path);
        string extension = SourceFile.ExtensionOf(path);
        if (Promising.Contains(extension) && !written.Contains(extension))
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting,
                $"{path}: the format {extension} cannot be written here.",
                $"End the name in {string.Join(" or ", written)}.");
        }
    }
}
