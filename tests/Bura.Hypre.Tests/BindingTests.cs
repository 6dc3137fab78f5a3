using System.Reflection;
using System.Runtime.InteropServices;
using Bura.Hypre.Native;

namespace Bura.Hypre.Tests;

public sealed class BindingTests : IDisposable
{
    // Reduces each C parameter to what the calling convention and the callee see. A void pointer or a handle fits any
    // pointer.
    private const string Prelude = """
        #define OMPI_SKIP_MPICXX
        #include <HYPRE.h>
        #include <HYPRE_parcsr_ls.h>
        #include <_hypre_utilities.h>
        #include <type_traits>
        struct Handle;
        template <class C> using Target = std::remove_cv_t<std::remove_pointer_t<C>>;
        template <class C, class B> constexpr bool fits() {
            if constexpr (std::is_same_v<B, Handle>) return std::is_pointer_v<C> && !std::is_arithmetic_v<Target<C>>;
            else if constexpr (!std::is_pointer_v<B>) return std::is_same_v<C, B>;
            else if constexpr (!std::is_pointer_v<C>) return false;
            else if constexpr (std::is_void_v<Target<C>>) return true;
            else return fits<Target<C>, Target<B>>();
        }
        template <class... B> struct Binding {
            template <class R, class... C> static constexpr bool matches(R (*)(C...)) { return (fits<C, B>() && ...); }
        };
        static_assert(Binding<int*, int, int>::matches(hypre_swap) && Binding<int*, int, int>::matches(hypre_BigSwap));
        static_assert(Binding<double*, int, int>::matches(hypre_swap_d)
            && Binding<double*, int, int>::matches(hypre_swap_c));
        static_assert(std::is_same_v<decltype(HYPRE_GetError()), int>);

        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [HypreFact]
    public void EveryImportMatchesTheInstalledHeaders()
    {
        string[] checks =
        [
            .. from method in new[] { typeof(HypreApi), typeof(MpiApi) }.SelectMany(type => type.GetMethods())
            let import = method.GetCustomAttribute<LibraryImportAttribute>()
            where import is not null
            let types = method.GetParameters().Select(p => NativeType(p.ParameterType))
            select $"static_assert(Binding<{string.Join(", ", types)}>::matches({import.EntryPoint}));",
            $"static_assert(HYPRE_PARCSR == {HypreApi.ParCsrObject} && MPI_THREAD_SERIALIZED == "
                + $"{MpiApi.ThreadSerialized});",
        ];
        Assert.True(checks.Length > 50);
        Compile(string.Join('\n', checks)).EnsureSuccess();
    }

    [HypreFact]
    public void TheCheckCatchesAWrongImport() =>
        Assert.Contains(
            "static assertion failed",
            Compile("static_assert(Binding<Handle, int>::matches(HYPRE_BoomerAMGSetTol));").Errors);

    [Fact]
    public void AMissingLibraryNamesThePackages() =>
        Assert.Contains(
            "libhypre-dev and openmpi-bin",
            Assert.Throws<DllNotFoundException>(() => NativeLibraries.Load(folder.PathTo("libHYPRE.so"))).Message);

    [HypreTheory]
    [InlineData("HYPRE_Init")]
    [InlineData("HYPRE_Initialize")]
    public void HypreStartsUnderEitherNameOfItsInitializer(string name)
    {
        string source = folder.Write("start.cpp", $$"""extern "C" int {{name}}() { return 0; }""");
        ChildProcess.Run("g++", ["-shared", "-fPIC", source, "-o", folder.PathTo("libstart.so")]).EnsureSuccess();
        nint library = NativeLibrary.Load(folder.PathTo("libstart.so"));
        Assert.Equal(NativeLibrary.GetExport(library, name), NativeLibraries.FindInitializer(library));
    }

    [HypreTheory]
    [InlineData("long long", "long long", "double", "int ompi_mpi_comm_world;", "64-bit HYPRE_Int")]
    [InlineData("int", "long long", "double", "int ompi_mpi_comm_world;", "64-bit HYPRE_BigInt")]
    [InlineData("int", "int", "float", "int ompi_mpi_comm_world;", "32-bit HYPRE_Real")]
    [InlineData("int", "int", "double", "", "built without MPI")]
    [InlineData(
        "int", "int", "double",
        """void MPI_Get_library_version(char *text, int *) { __builtin_strcpy(text, "MPICH 4.0\nmore"); }""",
        "unsupported MPI (MPICH 4.0)")]
    public void OtherBuildsAreRefused(string index, string bigIndex, string real, string mpi, string expected)
    {
        string source = folder.Write("stub.cpp", $$"""
            #define SWAP(name, T) void name(T *v, {{index}} i, {{index}} j) { T t = v[i]; v[i] = v[j]; v[j] = t; }
            extern "C" {
            SWAP(hypre_swap, {{index}}) SWAP(hypre_BigSwap, {{bigIndex}})
            SWAP(hypre_swap_d, {{real}}) SWAP(hypre_swap_c, {{real}})
            {{mpi}}
            }
            """);
        string library = folder.PathTo("libstub.so");
        ChildProcess.Run("g++", ["-shared", "-fPIC", source, "-o", library]).EnsureSuccess();
        Assert.Contains(expected, Assert.Throws<NotSupportedException>(() => NativeLibraries.Load(library)).Message);
    }

    private static string NativeType(Type type) =>
        type.IsByRef ? NativeType(type.GetElementType()!) + "*"
        : type.IsGenericType ? NativeType(type.GenericTypeArguments[0]) + "*"
        : new Dictionary<Type, string>
        {
            [typeof(int)] = "int",
            [typeof(double)] = "double",
            [typeof(byte)] = "char",
            [typeof(nint)] = "Handle",
        }[type];

    private ProcessResult Compile(string checks) =>
        ChildProcess.Run(
            "mpicxx",
            [
                "-std=c++17", "-fsyntax-only", "-I",
                Installation.Headers,
                folder.Write("bindings.cpp", Prelude + checks),
            ]);
}
