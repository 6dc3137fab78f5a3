namespace Bura.Solve.Options;

/// <summary>One use of an option that takes [GROUP=]FORMULA.</summary>
internal sealed record Assignment(string Option, string? Group, string Text)
{
    /// <summary>The group ends at the last = that is not part of &lt;= or &gt;=.</summary>
    public static Assignment Of(string option, string value)
    {
        int sign = Enumerable.Range(0, value.Length)
            .LastOrDefault(i => value[i] == '=' && (i == 0 || value[i - 1] is not ('<' or '>' or '=' or '!')), -1);
        return sign < 0 ? new(option, null, value) : new(option, value[..sign].Trim(), value[(sign + 1)..]);
    }
}
