using System.Runtime.CompilerServices;

namespace Bura.Native.Boundary;

/// <summary>Checks on what C passes. Every pointer goes through here before it is followed.</summary>
internal static unsafe class Arguments
{
    public static InvalidInputException Bad(FormattableString message) =>
        InvalidInputException.Because(InputFault.BadSetting, message);

    public static ref T Required<T>(T* pointer, [CallerArgumentExpression(nameof(pointer))] string name = "")
        where T : unmanaged
    {
        if (pointer is null)
        {
            throw Bad($"The argument '{name}' is null. Give it an address.");
        }

        return ref *pointer;
    }

    public static Span<T> Array<T>(T* start, long length, [CallerArgumentExpression(nameof(start))] string name = "")
        where T : unmanaged
    {
        if (length is < 0 or > int.MaxValue)
        {
            throw Bad($"The array '{name}' is said to hold {length} values. Give from 0 to {int.MaxValue} at a time.");
        }

        return length == 0 ? [] : new Span<T>(Unsafe.AsPointer(ref Required(start, name)), (int)length);
    }

    /// <summary>Null stands for an array that is left out.</summary>
    public static Span<T> Optional<T>(T* start, int length)
        where T : unmanaged => start is null ? [] : Array(start, length);

    public static void RequireSize(int given, int rows)
    {
        if (given != rows)
        {
            throw Bad($"The operator has {rows} rows, but the size is {given}. Give one value for each row.");
        }
    }

    public static bool Flag(int value, string name) =>
        value is 0 or 1 ? value == 1 : throw Bad($"The field {name} is {value}. Give 0 or 1.");
}
