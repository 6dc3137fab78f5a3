using System.Runtime.InteropServices;
using Bura.Native.Boundary;
using Bura.Native.Layouts;
using static Bura.Native.Boundary.Arguments;

namespace Bura.Native.Calls;

/// <summary>The functions of bura.h for an <see cref="EllipticOperator"/>.</summary>
internal static unsafe class OperatorCalls
{
    private const string Kind = "operator";

    [UnmanagedCallersOnly(EntryPoint = "bura_operator_create")]
    public static Status Create(Matrix* stiffness, Matrix* mass, Options* options, nint* result) => Make(result, () =>
    {
        SymmetricMatrix s = Required(stiffness).Copy("stiffness");
        SymmetricMatrix? m = mass is null ? null : mass->Copy("mass");
        Options settings = options is null ? default : *options;
        return new EllipticOperator(s, m, settings.For(s.Size));
    });

    [UnmanagedCallersOnly(EntryPoint = "bura_operator_describe")]
    public static Status Describe(nint a, OperatorInfo* info) =>
        Call.Run(() => Required(info) = OperatorInfo.Of(Get(a)));

    [UnmanagedCallersOnly(EntryPoint = "bura_operator_norm")]
    public static Status Norm(nint a, int size, double* x, double* norm) =>
        Call.Run(() => Required(norm) = Get(a).Norm(Array(x, size)));

    [UnmanagedCallersOnly(EntryPoint = "bura_operator_free")]
    public static Status Free(nint a) => Call.RunWhenFree(() => Handles.Free<EllipticOperator>(a, Kind));

    public static EllipticOperator Get(nint a) => Handles.Get<EllipticOperator>(a, Kind);

    /// <summary>A failure leaves the result null, so that the caller may free it regardless.</summary>
    public static Status Make(nint* result, Func<object> create) => Call.Run(() =>
    {
        Required(result) = 0;
        *result = Handles.Add(create());
    });
}
