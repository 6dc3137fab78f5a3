using Bura.Formats.Meshes;

namespace Bura.Formats.Surfaces;

/// <summary>
/// Follows which groups an OBJ file's cells are in. "g a b" puts them in a and in b. Some programs write one name with
/// a blank so, and therefore "a b" is a group too.
/// </summary>
internal sealed class ObjGroups(MeshDraft draft)
{
    private readonly Dictionary<string, int> numberOfName = [];
    private readonly Dictionary<(string Object, string Groups), int> labels = [];
    private string currentObject = "";

    /// <summary>The label of the cells that come now.</summary>
    public int Label { get; private set; } = MeshDraft.NoGroups;

    public void StartObject(string name)
    {
        currentObject = name;
        Enter(name, "");
    }

    public void StartGroups(string names) => Enter(names, names);

    /// <summary>Whole statements are numbered as they come, and the single names in them only now.</summary>
    public void Finish()
    {
        foreach (var ((owner, names), label) in labels)
        {
            string[] all = [owner, names, .. names.Split(' ')];
            draft.GroupsOfLabel[label] = [.. all.Where(name => name.Length > 0).Distinct().Select(Number)];
        }
    }

    private void Enter(string statement, string groups)
    {
        Number(statement);
        if (!labels.TryGetValue((currentObject, groups), out int label))
        {
            label = labels[(currentObject, groups)] = draft.NewLabel([]);
        }

        Label = label;
    }

    private int Number(string name)
    {
        numberOfName.TryAdd(name, numberOfName.Count + 1);
        int number = numberOfName[name];
        draft.GroupNames[(1, number)] = draft.GroupNames[(2, number)] = name;
        return number;
    }
}
