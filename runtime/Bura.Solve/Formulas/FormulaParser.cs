using System.Globalization;
using Term = System.Func<Bura.Discretization.Position, double, double>;

namespace Bura.Solve.Formulas;

/// <summary>
/// Turns a formula such as sin(pi*x)*y^2 into nested delegates. They run millions of times without allocating, also
/// under Native AOT, where no code can be generated.
/// </summary>
internal sealed class FormulaParser(string option, string text, bool allowsTime)
{
    // Terms nest as deep as the formula is long, and must fit the stack.
    private const int LongestFormula = 2000;

    private int position;
    private bool usesTime;

    private char Next => position < text.Length ? text[position] : '\0';

    public Formula Parse()
    {
        if (text.Length > LongestFormula)
        {
            throw new UsageException($"{option} has more than the limit of {LongestFormula} characters. Shorten it.");
        }

        Term term = Comparison();
        return position == text.Length ? new Formula(term, usesTime) : throw Fault(Next switch
        {
            ')' => "this bracket closes nothing",
            ',' => "a comma stands outside a function; the decimal mark is a point",
            '<' or '>' => "comparisons do not chain; write (0<x)*(x<1)",
            _ => "an operator is missing, such as *",
        });
    }

    // A comparison is 1 where it holds, and 0 elsewhere. It does not hide a NaN.
    private Term Comparison()
    {
        Term left = Sum();
        foreach (var (sign, holds) in FormulaFunctions.Comparisons)
        {
            if (Takes(sign))
            {
                double Truth(double a, double b) =>
                    double.IsNaN(a) || double.IsNaN(b) ? double.NaN : Convert.ToDouble(holds(a, b));
                return Apply(Truth, left, Sum());
            }
        }

        return left;
    }

    private Term Sum()
    {
        Term sum = Product();
        while (TakesOneOf('+', '-') is { } sign)
        {
            Term left = sum, right = Product();
            sum = sign == '+' ? (p, t) => left(p, t) + right(p, t) : (p, t) => left(p, t) - right(p, t);
        }

        return sum;
    }

    private Term Product()
    {
        Term product = Signed();
        while (TakesOneOf('*', '/') is { } sign)
        {
            Term left = product, right = Signed();
            product = sign == '*' ? (p, t) => left(p, t) * right(p, t) : (p, t) => left(p, t) / right(p, t);
        }

        return product;
    }

    // As in mathematics, -x^2 is -(x^2), and 2^3^2 is 2^(3^2).
    private Term Signed()
    {
        if (TakesOneOf('+', '-') is { } sign)
        {
            Term inner = Signed();
            return sign == '+' ? inner : (p, t) => -inner(p, t);
        }

        Term atom = Atom();
        return Takes("^") || Takes("**") ? Apply(Math.Pow, atom, Signed()) : atom;
    }

    private Term Atom()
    {
        if (Takes("("))
        {
            Term inner = Comparison();
            Expect(")");
            return inner;
        }

        if (char.IsAsciiDigit(Next) || Next == '.')
        {
            return Number();
        }

        return char.IsLetter(Next) ? Name() : throw Fault("a number, a name or a bracket is missing");
    }

    private Term Number()
    {
        int start = position;
        Skip(c => char.IsAsciiDigit(c) || c == '.');
        if (Next is 'e' or 'E' && text.AsSpan(position + 1) is [>= '0' and <= '9', ..] or ['+' or '-', _, ..])
        {
            position += 2;
            Skip(char.IsAsciiDigit);
        }

        if (double.TryParse(text.AsSpan(start..position), CultureInfo.InvariantCulture, out double value))
        {
            return (_, _) => value;
        }

        position = start;
        throw Fault("this is not a number");
    }

    private Term Name()
    {
        int start = position;
        Skip(c => char.IsLetterOrDigit(c) || c == '_');
        string name = text[start..position], key = name.ToLowerInvariant();
        if (FormulaFunctions.OfOne.TryGetValue(key, out var ofOne))
        {
            Term argument = Arguments(1)[0];
            return (p, t) => ofOne(argument(p, t));
        }

        if (FormulaFunctions.OfTwo.TryGetValue(key, out var ofTwo))
        {
            Term[] arguments = Arguments(2);
            return Apply(ofTwo, arguments[0], arguments[1]);
        }

        usesTime |= name == "t";
        return key switch
        {
            "x" => (p, _) => p.X,
            "y" => (p, _) => p.Y,
            "z" => (p, _) => p.Z,
            "pi" or "π" => (_, _) => Math.PI,
            _ when name == "e" => (_, _) => Math.E,
            _ when name == "t" && allowsTime => (_, t) => t,
            _ => throw Unknown(name, start),
        };
    }

    private Term[] Arguments(int count)
    {
        var arguments = new Term[count];
        for (int i = 0; i < count; i++)
        {
            Expect(i == 0 ? "(" : ",");
            arguments[i] = Comparison();
        }

        Expect(")");
        return arguments;
    }

    private static Term Apply(Func<double, double, double> function, Term left, Term right) =>
        (p, t) => function(left(p, t), right(p, t));

    private void Skip(Func<char, bool> belongs)
    {
        while (position < text.Length && belongs(Next))
        {
            position++;
        }
    }

    private bool Takes(string sign)
    {
        Skip(char.IsWhiteSpace);
        bool matches = text.AsSpan(position).StartsWith(sign);
        position += matches ? sign.Length : 0;
        return matches;
    }

    private char? TakesOneOf(char first, char second) =>
        Takes(first.ToString()) || Takes(second.ToString()) ? text[position - 1] : null;

    private void Expect(string sign)
    {
        if (!Takes(sign))
        {
            throw Fault($"'{sign}' is missing");
        }
    }

    private UsageException Unknown(string name, int start)
    {
        position = start;
        return Fault(name == "t"
            ? "only --source may depend on t, and only with --steps"
            : $"'{name}' is unknown; use x, y, z, pi, e and the functions {FormulaFunctions.Names}");
    }

    private UsageException Fault(string cause) =>
        new($"{option} '{text}', character {position + 1} (\"{text[..position]}>>>{text[position..]}\"): {cause}.");
}
