namespace Bura.Native.Boundary;

/// <summary>Keeps the warnings that each thread last asked for, so that its caller need free nothing.</summary>
internal static class WarningText
{
    [ThreadStatic]
    private static CString? last;

    public static nint Of(IReadOnlyList<string> warnings)
    {
        last = warnings.Count == 0 ? CString.Empty : new CString(string.Join('\n', warnings));
        return last.Address;
    }
}
