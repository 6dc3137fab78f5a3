namespace Bura.Files;

/// <summary>Opens a user's file, so that a wrong path is bad input like any other.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0, FileOptions.SequentialScan);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException(
                error switch
                {
                    ArgumentException => $"'{path}' is not a file name. Give the path of a file.",
                    FileNotFoundException or DirectoryNotFoundException => $"{path}: the file does not exist. Check the path.",
                    _ when Directory.Exists(path) => $"{path} is a folder. Give the path of a file.",
                    _ => $"{path} cannot be read: {error.Message}",
                },
                error);
        }
    }
}
