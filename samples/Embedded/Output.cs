using System.Runtime.InteropServices;

namespace Embedded;

/// <summary>
/// Prints through the C library, since <see cref="Console"/> alone is larger, and slower to start, than the solver.
/// </summary>
internal static partial class Output
{
    private const int StandardOutput = 1;

    public static void Print(ReadOnlySpan<byte> label, long count)
    {
        const int DigitsAndLineBreak = 20;
        Span<byte> line = stackalloc byte[label.Length + DigitsAndLineBreak];
        int start = line.Length;
        line[--start] = (byte)'\n';
        do
        {
            line[--start] = (byte)('0' + (count % 10));
        }
        while ((count /= 10) > 0);

        label.CopyTo(line[(start -= label.Length)..]);
        line = line[start..];
        _ = OperatingSystem.IsWindows()
            ? WriteOnWindows(StandardOutput, line, line.Length)
            : Write(StandardOutput, line, line.Length);
    }

    [LibraryImport("libc", EntryPoint = "write")]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nint count);

    [LibraryImport("ucrtbase", EntryPoint = "_write")]
    private static partial int WriteOnWindows(int descriptor, ReadOnlySpan<byte> bytes, int count);
}
