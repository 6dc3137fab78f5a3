using Bura.Formats.Input;

namespace Bura.Formats.Tables;

/// <summary>Checks named arrays before they are written side by side.</summary>
internal static class Columns
{
    public static void RequireLength((string Name, double[] Values)[] columns, int length, string role)
    {
        ArgumentNullException.ThrowIfNull(columns);
        foreach (var (name, values) in columns)
        {
            ArgumentNullException.ThrowIfNull(name);
            ArgumentNullException.ThrowIfNull(values);
            if (values.Length != length)
            {
                throw InvalidInputException.Because(
                    InputFault.WrongSize,
                    $"{UserText.Quote(name)} has {values.Length} values. Give {length}, one for each {role}.");
            }
        }
    }
}
