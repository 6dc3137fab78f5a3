using Mono.Cecil;

namespace Bura.Architecture.Tests;

/// <summary>The compiled metadata of the shipped packages.</summary>
internal static class Assemblies
{
    /// <summary>By their assemblies' names. A package without sources only carries others.</summary>
    public static Dictionary<string, ModuleDefinition> Modules { get; } = Package.All
        .Where(package => package.Sources.Any())
        .ToDictionary(package => package.AssemblyName, package => package.ReadModule());

    /// <summary>Null for a type that is not ours, an array, or a type parameter.</summary>
    public static TypeDefinition? DefinitionOf(TypeReference type)
    {
        if (type is ArrayType or GenericParameter)
        {
            return null;
        }

        string assembly = type.Scope is ModuleDefinition own ? own.Assembly.Name.Name : type.Scope.Name;
        return Modules.GetValueOrDefault(assembly)?.GetType(type.GetElementType().FullName);
    }

    public static TypeReference Outermost(TypeReference type) =>
        type.DeclaringType is { } outer ? Outermost(outer) : type;

    /// <summary>As the source has it, without the count of type parameters.</summary>
    public static string PlainName(TypeReference type) => type.Name.Split('`')[0];

    /// <summary>The types in the declarations and the code of a type, and of those nested in it.</summary>
    public static IEnumerable<TypeReference> TypesUsedBy(TypeDefinition type)
    {
        var bodies = type.Methods.Where(method => method.HasBody).Select(method => method.Body);
        object[] mentioned =
        [
            type.BaseType,
            .. type.Interfaces.Select(implemented => implemented.InterfaceType),
            .. type.GenericParameters.SelectMany(parameter => parameter.Constraints).Select(c => c.ConstraintType),
            .. type.Fields,
            .. type.Methods,
            .. bodies.SelectMany(body => body.Variables).Select(variable => variable.VariableType),
            .. bodies.SelectMany(body => body.Instructions).Select(instruction => instruction.Operand),
        ];
        return mentioned.SelectMany(TypesIn).Concat(type.NestedTypes.SelectMany(TypesUsedBy));
    }

    private static IEnumerable<TypeReference> TypesIn(object? mention) => mention switch
    {
        GenericParameter or FunctionPointerType => [],
        GenericInstanceType type => type.GenericArguments.Append(type.ElementType).SelectMany(TypesIn),
        TypeSpecification type => TypesIn(type.ElementType),
        TypeReference type => [type],
        FieldReference field => [.. TypesIn(field.DeclaringType), .. TypesIn(field.FieldType)],
        GenericInstanceMethod method =>
            [.. TypesIn(method.ElementMethod), .. method.GenericArguments.SelectMany(TypesIn)],
        MethodReference method =>
        [
            .. TypesIn(method.DeclaringType),
            .. TypesIn(method.ReturnType),
            .. method.Parameters.SelectMany(parameter => TypesIn(parameter.ParameterType)),
        ],
        _ => [],
    };
}
