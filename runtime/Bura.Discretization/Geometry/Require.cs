namespace Bura.Discretization.Geometry;

/// <summary>The checks on arguments that grids, meshes and operators share.</summary>
internal static class Require
{
    public static void Index(int index, int count, string role)
    {
        if ((uint)index >= (uint)count)
        {
            throw InvalidInputException.Because(
                InputFault.BadIndex, $"There is no {role} {index}. Count from 0 to {count - 1}.");
        }
    }

    public static void Length(int length, int expected, string role)
    {
        if (length != expected)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize, $"There are {length} values. Give {expected}, one for each {role}.");
        }
    }
}
