using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis.Text;

namespace Bura.Generator.Emit;

/// <summary>Writes <c>Bura.AnyAlpha</c>.</summary>
internal static class AnyAlphaEmitter
{
    public static SourceText Emit(byte[] pack) => new CodeWriter().Line().Open("namespace Bura").Lines($$"""
        /// <summary>Approximations for an exponent and a tolerance that are chosen at run time.</summary>
        internal static class AnyAlpha
        {
            /// <summary>Families of relative approximations, which yield one for any α in (0, 1) \
                without Remez.</summary>
            public static global::Bura.ApproximationFamilies Families { get; } = Unpack();

            private static global::Bura.ApproximationFamilies Unpack()
            {
                // Two bytes in each character, the low one first. An array literal of this size would slow
                // every build, and a constant would be stored twice.
                global::System.ReadOnlySpan<char> text = "{{PairsOf(pack)}}";
                global::System.ReadOnlySpan<ushort> pairs = \
                    global::System.Runtime.InteropServices.MemoryMarshal.Cast<char, ushort>(text);
                if (!global::System.BitConverter.IsLittleEndian)
                {
                    var swapped = new ushort[pairs.Length];
                    global::System.Buffers.Binary.BinaryPrimitives.ReverseEndianness(pairs, swapped);
                    pairs = swapped;
                }

                return new global::Bura.ApproximationFamilies(\
                    global::System.Runtime.InteropServices.MemoryMarshal.AsBytes(pairs)\
                    .Slice(0, {{Literal.Of(pack.Length)}}));
            }
        }
        """).Finish();

    private static string PairsOf(byte[] bytes)
    {
        // Six characters spell each pair.
        var text = new StringBuilder(3 * (bytes.Length + 1));
        for (int i = 0; i < bytes.Length; i += 2)
        {
            int pair = bytes[i] | (i + 1 < bytes.Length ? bytes[i + 1] << 8 : 0);
            text.Append("\\u").Append(pair.ToString("X4", CultureInfo.InvariantCulture));
        }

        return text.ToString();
    }
}
