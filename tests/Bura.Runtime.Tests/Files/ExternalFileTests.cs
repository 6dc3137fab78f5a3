using System.Globalization;
using System.Text.RegularExpressions;
using static Bura.Runtime.Tests.Files.FileSamples;

namespace Bura.Runtime.Tests.Files;

/// <summary>The format files of Adam Lugowski's fast_matrix_market, and the real matrices.</summary>
public class ExternalFileTests
{
    // The first pattern that matches a file's name gives its entries, or its cause of refusal.
    private static readonly (string Pattern, string Outcome)[] Outcomes =
    [
        ("complex|hermitian_row|array_hermitian", "are complex"),
        ("bad_banner$", "line 1: the banner"),
        ("bad_banner_2|truncated_header_2", "misspelt or cut short"),
        ("bad_field", "banner's field"),
        ("bad_format", "banner's format"),
        ("bad_object", "banner's object"),
        ("bad_symmetry", "banner's symmetry"),
        ("bad_value_4", "not a whole number"),
        ("bad_value", "is not a number"),
        ("dimensions_out_of_range|negative_length", "outside the limits"),
        ("(indices|index)_out_of_range", "is out of range"),
        ("too_long", "is more than the"),
        ("symmetry_vector", "a vector cannot be symmetric"),
        ("truncated", "cut short"),
        ("skew.*general|nist_ex1|kepner", "is not symmetric"),
        ("skew", "is skew-symmetric"),
        ("2col|3by4|matrix_array", "is not square"),
        ("eye3|windows_newlines|matrix_coordinate_.*_general", "=1 0 0 0 1 0 0 0 1"),
        ("lines_indented", "=1"),
        ("pattern_symmetric$", "=0 0 1 0 0 1 1 1 1"),
        ("pattern_symmetric_row", "=0 0 1 0 0 1 1 1 0"),
        ("row_general_dup", "=0 0 10 0 0 20 10 20 60"),
        ("real_row|symmetric_row|real_symmetric", "=0 0 10 0 0 20 10 20 30"),
        ("array_symmetric", "=1 22 33 22 2 44 33 44 3"),
        ("^vector", "=101 202 0 404"),
    ];

    [ExternalDataFact]
    public void EveryFormatFileIsReadRightlyOrRefusedForItsTrueCause()
    {
        string[] files = Directory.GetFiles(
            Repository.ExternalPathTo("matrix-market"), "*.mtx", SearchOption.AllDirectories);
        Assert.Equal(90, files.Length);
        Assert.All(files, path =>
        {
            string name = Path.GetFileNameWithoutExtension(path);
            string outcome = Outcomes.First(row => Regex.IsMatch(name, row.Pattern)).Outcome;
            bool isVector = File.ReadLines(path).First().Contains(" vector ", StringComparison.Ordinal);
            double[] Read() => isVector ? VectorFile.Read(path) : Dense(MatrixMarket.ReadMatrix(path));
            if (outcome[0] == '=')
            {
                Assert.Equal(Numbers(outcome[1..]), Read());
            }
            else
            {
                Assert.Matches($"^{Regex.Escape(path)}.*{outcome}", Refusal(Read));
            }
        });
    }

    [ExternalDataFact]
    public void RealMatricesMatchAPlainReading()
    {
        string[] files = Directory.GetFiles(
            Repository.ExternalPathTo("matrices"), "*.mtx", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        foreach (string path in files)
        {
            SymmetricMatrix matrix = MatrixMarket.ReadMatrix(path);
            int offDiagonal = 0;
            foreach (
                double[] entry in File.ReadLines(path).Where(line => !line.StartsWith('%')).Skip(1).Select(Numbers))
            {
                (int row, int column) = ((int)entry[0] - 1, (int)entry[1] - 1);
                Assert.True(matrix[row, column] == entry[2] && matrix[column, row] == entry[2], path);
                offDiagonal += row != column && entry[2] != 0 ? 2 : 0;
            }

            Assert.Equal(matrix.Size + offDiagonal, matrix.EntryCount);
        }
    }

    private static double[] Numbers(string line) =>
        [
            .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => double.Parse(word, CultureInfo.InvariantCulture)),
        ];
}
