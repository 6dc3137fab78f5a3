using System.Runtime.InteropServices;
using System.Text;

namespace Bura.Native.Boundary;

/// <summary>Text that C may read for as long as this object is reachable.</summary>
internal sealed class CString
{
    private readonly byte[] bytes;

    public CString(string text)
    {
        // The last byte stays zero.
        bytes = GC.AllocateArray<byte>(Encoding.UTF8.GetByteCount(text) + 1, pinned: true);
        Encoding.UTF8.GetBytes(text, bytes);
    }

    public static CString Empty { get; } = new("");

    public nint Address => Marshal.UnsafeAddrOfPinnedArrayElement(bytes, 0);
}
