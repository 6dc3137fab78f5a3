using Bura.Threading;

namespace Bura.RandomFields.Model;

internal static class RowLoopExtensions
{
    /// <summary>What the body returns for each part, in order. The body must not use the loop itself.</summary>
    public static T[] MapParts<T>(this RowLoop loop, int parts, Func<int, T> body)
    {
        var results = new T[parts];
        loop.ForParts(parts, (part, _) => results[part] = body(part));
        return results;
    }
}
