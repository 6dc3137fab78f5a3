using System.CommandLine;

namespace Bura.Tool;

/// <summary><c>bura compute</c>: one approximation, in any format.</summary>
internal sealed class ComputeCommand
{
    // Printing fewer digits than were computed rounds twice, which is safe only with some to spare.
    private const int SpareDigits = 10;

    private const int MostDigits = 200;

    private readonly Argument<string?> name = new("NAME")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "A name such as q000d8a50k6 or Relative.D10.A375.K16, instead of the parameters.",
    };

    private readonly Option<ExactNumber> alpha =
        Options.Number("--alpha", "A", "The exponent, between 0 and 1, such as 0.37 or 1/3.");

    private readonly Option<ExactNumber> q =
        Options.Number("--q", "Q", "The scaled reaction, from 0 (the default) to 1e12.");

    private readonly Option<ExactNumber> delta =
        Options.Number("--delta", "D", "The interval's lower end, from 0 (the default) to 0.999.");

    private readonly Option<int?> degree =
        Options.Integer("--degree", "K", "The degree, from 1 to 100.", 1, EntrySpecification.MaxDegree);

    private readonly Option<ExactNumber> tolerance =
        Options.Number("--tolerance", "T", "Use the least degree whose error is at most this.");

    private readonly Option<int?> digits = Options.Integer(
        "--digits",
        "N",
        "Significant digits, up to 200. The default is 30, or 17 in source code and 26 in tab.",
        1,
        MostDigits);

    private readonly Option<string> format = Options.Choice(
        "--format",
        "What to write. The default is table, or what the output's extension says.",
        EntryFormat.All.Select(known => known.Name));

    private readonly Option<bool> relative = Options.Relative();
    private readonly Option<ExactNumber> baseQ = Options.BaseQ();
    private readonly Option<string> output = Options.OutputFile();

    public static Command Create(Session session, ExampleHelp help)
    {
        var self = new ComputeCommand();
        var command = new Command("compute", "Compute one approximation and certify it.")
        {
            self.name, self.alpha, self.q, self.delta, self.degree, self.tolerance, self.relative, self.baseQ,
            self.digits, self.format, self.output,
        };

        // The parser takes a misspelt option for the name.
        self.name.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', ..] word }])
            {
                result.AddError($"There is no option {PrecomputeException.Quote(word)}.");
            }
        });
        command.SetAction(parsed => self.Run(parsed, session));
        return help.Add(
            command,
            "bura compute --alpha 0.5 --delta 1e-8 --degree 6",
            "bura compute --alpha 1/3 --delta 1e-10 --tolerance 1e-8 --relative --format json",
            "bura compute Q050.D10.A37.K12 --output q050d10a37k12.bura",
            "bura compute q000d8a50k6 --format c --output bura.h");
    }

    private void Run(ParseResult parsed, Session session)
    {
        string? path = parsed.GetValue(output);
        SafeFiles.CheckFile(path);
        EntryFormat chosen = EntryFormat.Choose(parsed.GetValue(format), path);
        int shown = parsed.GetValue(digits) ?? chosen.DefaultDigits;
        if (shown < chosen.LeastDigits)
        {
            throw new UsageException(
                $"The {chosen.Name} format needs at least {chosen.LeastDigits} digits for its stated error to hold. "
                + "Raise --digits, or leave it out.");
        }

        bool isRoundedOnce = shown == Entry.DefaultDigits || chosen == EntryFormat.Data;
        int computed = isRoundedOnce ? shown : Math.Max(Entry.DefaultDigits, shown + SpareDigits);
        CancellationToken cancellation = session.Cancellation;
        EntrySpecification specification = Specify(parsed);
        Entry entry = parsed.GetValue(tolerance) is { } largest
            ? EntryCalculator.ComputeForTolerance(specification, largest, chosen.HoldsDoubles, computed, cancellation)
            : EntryCalculator.Compute(specification, computed, cancellation);
        session.Deliver(chosen.Write(entry, shown), path);
        if (parsed.GetValue(format) is null)
        {
            session.WarnOfName(path, "a table of text", chosen.Extension, ".c");
        }
    }

    private EntrySpecification Specify(ParseResult parsed)
    {
        if (parsed.GetValue(name) is { } text)
        {
            EntrySpecification named = EntryNames.Parse(text);
            Option[] parameters = [alpha, q, delta, degree, tolerance, relative, baseQ];
            Option? extra = parameters.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false });
            return extra is null
                ? named
                : throw new UsageException(
                    $"The name already gives every parameter. Leave out {extra.Name}, or the name.");
        }

        ExactNumber exponent = parsed.GetValue(alpha)
            ?? throw new UsageException("Give --alpha, or a name such as q000d8a50k6. See 'bura compute --help'.");
        if (parsed.GetValue(degree) is null == parsed.GetValue(tolerance) is null)
        {
            throw new UsageException("Give either --degree or --tolerance, and not both.");
        }

        return Options.Specify(
            exponent,
            parsed.GetValue(q) ?? ExactNumber.Zero,
            parsed.GetValue(delta) ?? ExactNumber.Zero,
            parsed.GetValue(degree) ?? 1,
            parsed.GetValue(relative),
            parsed.GetValue(baseQ));
    }
}
