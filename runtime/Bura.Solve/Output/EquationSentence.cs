using Bura.Discretization;
using Bura.Solve.Options;

namespace Bura.Solve.Output;

/// <summary>Says in one sentence what was solved, with the defaults that the command line left unsaid.</summary>
internal sealed class EquationSentence(Request request, Answer answer)
{
    private const string Default = " (default)";

    private FractionalEquation Equation => request.Equation;

    public override string ToString()
    {
        string[] parts = request.IsMesh
            ? [$"{LeftSide()} = f on {request.Input}, with {Source()}", MeshOperator(), .. Boundary(), .. Evolution()]
            : [$"{LeftSide()} = f, with {Source()}", MatrixOperator(), .. Evolution()];
        return string.Join("; ", parts.Select(OnOneLine)) + ".";
    }

    private static string OnOneLine(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));

    private string LeftSide()
    {
        string power = $"A^{Equation.Alpha:G6}";
        string terms = Equation switch
        {
            { Plus: { } term } => $"({power} + {term.Weight:G6} A^{term.Exponent:G6}) u",
            { Reaction: > 0 } => $"({power} + {Equation.Reaction:G6}) u",
            _ => $"{power} u",
        };
        return Equation.Time switch
        {
            null => terms,
            { Order: 1 } => $"du/dt + {terms}",
            var time => $"D_t^{time.Order:G6} u (Caputo) + {terms}",
        };
    }

    private string Source() => (request.RightHandSide ?? answer.SourceColumn) is { } values
        ? $"f from {values}"
        : Piecewise("f", "--source", "1");

    private string MatrixOperator() => request.Mass is null
        ? $"A from {request.Input}, with M = I{Default}"
        : $"A = M^-1 S, with S from {request.Input} and M from {request.Mass}";

    private string MeshOperator() =>
        $"A u = -div(a grad u) + c u, with {Piecewise("a", "--diffusion", "1")} "
        + $"and {Piecewise("c", "--absorption", "0")}";

    private IEnumerable<string> Boundary()
    {
        Assignment[] fixedParts = Uses("--dirichlet"), others = [.. Uses("--neumann"), .. Uses("--robin")];
        if (fixedParts.Length + others.Length == 0)
        {
            yield return $"u = 0 on any boundary{Default}";
            yield break;
        }

        List<string> values = [.. OnGroups(fixedParts)];
        string? fixedElsewhere = Everywhere(fixedParts);
        if (fixedElsewhere is not null)
        {
            bool isWhole = fixedParts.Concat(others).All(use => use.Group is null);
            values.Add($"{fixedElsewhere} on {(isWhole ? "the" : "the rest of the")} boundary");
        }

        if (values.Count > 0)
        {
            yield return $"u = {string.Join(", ", values)}";
        }

        bool coversTheRest = fixedElsewhere is null && Everywhere(others) is not null;
        if (others.Length > 0)
        {
            string where = coversTheRest && values.Count == 0 ? "on the boundary" : "where u is not fixed";
            yield return $"a du/dn + r u = g {where}, with {Piecewise("r", "--robin", "0")} "
                + $"and {Piecewise("g", "--neumann", "0")}";
        }
        else if (fixedElsewhere is null)
        {
            yield return $"any other boundary insulated{Default}";
        }
    }

    private string[] Evolution()
    {
        if (Equation.Time is not { } time)
        {
            return [];
        }

        string scheme = time.Scheme == TimeScheme.SecondOrder ? "the second-order scheme" : "implicit Euler";
        string steps = answer.Steps == 1 ? "1 step" : $"{answer.Steps} steps";
        string how = answer.Steps == 0 ? "without steps" : $"in {steps} of {scheme}";
        how += answer.Steps > 0 && !request.NamesScheme ? Default : "";
        return [$"from u = {request.Initial ?? $"0{Default}"} at t = 0 to t = {time.End:G6}, {how}"];
    }

    private string Piecewise(string symbol, string option, string byDefault)
    {
        Assignment[] uses = Uses(option);
        string[] groups = OnGroups(uses);
        string? given = Everywhere(uses);
        string rest = $"{given ?? byDefault}{(groups.Length > 0 ? " elsewhere" : "")}{(given is null ? Default : "")}";
        return $"{symbol} = {string.Join(", ", [.. groups, rest])}";
    }

    private Assignment[] Uses(string option) => [.. request.Formulas.Where(use => use.Option == option)];

    // Of several formulas for one place, the last holds.
    private static string? Everywhere(Assignment[] uses) => uses.LastOrDefault(use => use.Group is null)?.Text.Trim();

    private static string[] OnGroups(Assignment[] uses) =>
    [
        .. uses
            .Where(use => use.Group is not null)
            .GroupBy(use => use.Group!, (group, same) => $"{same.Last().Text.Trim()} on {NameOf(group)}"),
    ];

    private static string NameOf(string group) => group.All(char.IsDigit) ? $"group {group}" : group;
}
