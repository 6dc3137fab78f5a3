using Microsoft.CodeAnalysis.Text;

namespace Bura.Generator.Emit;

/// <summary>
/// Writes <c>[GeneratedBura]</c>. It is generated, not shipped, so that it exists without the runtime.
/// </summary>
internal static class AttributeEmitter
{
    public static SourceText Emit() => new CodeWriter().Line().Open("namespace Bura").Lines("""
        /// <summary>
        /// Fills a partial class with the best rational approximation to t^α/(1 + q t^α) on [δ, 1], \
            computed during the build.
        /// Set <see cref="Alpha"/>, and either <see cref="Degree"/> or <see cref="Tolerance"/>.
        /// </summary>
        [global::System.AttributeUsage(global::System.AttributeTargets.Class, Inherited = false)]
        [global::System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverage]
        internal sealed class GeneratedBuraAttribute : global::System.Attribute
        {
            /// <summary>The exponent α, between 0 and 1.</summary>
            public double Alpha { get; set; }

            /// <summary>The scaled reaction q, from 0 (the default) to 1e12.</summary>
            public double Q { get; set; }

            /// <summary>The lower end δ of the interval, from 0 (the default) to 0.999.</summary>
            public double Delta { get; set; }

            /// <summary>The degree k, from 1 to 100.</summary>
            public int Degree { get; set; }

            /// <summary>The largest error allowed. The least degree that meets it is chosen.</summary>
            public double Tolerance { get; set; }

            /// <summary>Whether the relative error is minimised, not the absolute one. \
                It needs a positive <see cref="Delta"/>.</summary>
            public bool Relative { get; set; }
        }
        """).Finish();
}
