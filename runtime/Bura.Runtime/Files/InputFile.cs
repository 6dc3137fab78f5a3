namespace Bura.Files;

/// <summary>Opens a user's file, so that a wrong path is bad input like any other.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        try
        {
            const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;
            return new(path, FileMode.Open, FileAccess.Read, Shared, bufferSize: 0, FileOptions.SequentialScan);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string message = error switch
            {
                ArgumentException => $"'{path}' is not a file name. Give the path of a file.",
                FileNotFoundException or DirectoryNotFoundException =>
                    $"{path}: the file does not exist. Check the path.",
                _ when Directory.Exists(path) => $"{path} is a folder. Give the path of a file.",
                _ => $"{path} cannot be read: {error.Message}",
            };
            throw new InvalidInputException(InputFault.InaccessibleFile, message, error);
        }
    }
}
