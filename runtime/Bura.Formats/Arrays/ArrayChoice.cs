using Bura.Formats.Input;

namespace Bura.Formats.Arrays;

/// <summary>Picks one of a file's arrays: by name, or else the only one that can be meant.</summary>
internal sealed class ArrayChoice(SourceFile file, List<StoredArray> arrays)
{
    // The collection's struct may hold further matrices and vectors, such as Zeros and the solution x.
    private const string CollectionMatrix = "Problem.A";
    private const string CollectionVector = "Problem.b";
    private const int MostListed = 40;

    public bool Has(string name, bool isMatrix) =>
        Named(name) is { } array && (isMatrix ? !array.IsVector : !array.IsSquare || array.IsVector);

    public StoredArray Matrix(string? name)
    {
        var square = arrays.FindAll(array => array.IsSquare && (array.Rows > 1 || arrays.Count == 1));
        var sparse = square.FindAll(array => array.Entries is not null);
        var likely = sparse.Count > 0 ? sparse : square;
        return Pick(name, "square matrix", array => array.IsSquare, likely, CollectionMatrix);
    }

    public StoredArray Vector(string? name)
    {
        var vectors = arrays.FindAll(array => array.IsVector && (array.Rows != array.Columns || arrays.Count == 1));
        return Pick(name, "vector", array => array.IsVector, vectors, CollectionVector);
    }

    private StoredArray Pick(
        string? name, string role, Func<StoredArray, bool> suits, List<StoredArray> likely, string preferred)
    {
        if (name is not null)
        {
            return Named(name) is { } named && suits(named)
                ? named
                : throw file.Error($"there is no {role} {UserText.Quote(name)}. {List(arrays)}");
        }

        return likely.Find(array => array.Name == preferred) ?? likely switch
        {
            [var only] => only,
            [] => throw file.Error($"there is no {role}. {List(arrays)}"),
            _ => throw InvalidInputException.Because(
                InputFault.UnnamedColumn,
                $"{file.Name} holds more than one {role}. {List(likely)}",
                "Name the one to read."),
        };
    }

    // A field of a struct also answers to its own name, if no other does.
    private StoredArray? Named(string name)
    {
        var fields = arrays.FindAll(array => array.Name.EndsWith($".{name}", StringComparison.Ordinal));
        return arrays.Find(array => array.Name == name) ?? (fields is [var only] ? only : null);
    }

    private static string List(List<StoredArray> arrays) =>
        arrays.Count == 0 ? "The file is empty." : $"In the file, {string.Join("; ", arrays.Take(MostListed))}.";
}
