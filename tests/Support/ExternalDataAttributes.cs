namespace Bura.Tests;

internal sealed class ExternalDataFactAttribute : FactAttribute
{
    public ExternalDataFactAttribute() => Skip = Repository.ReasonToSkipExternalData;
}

internal sealed class ExternalDataTheoryAttribute : TheoryAttribute
{
    public ExternalDataTheoryAttribute() => Skip = Repository.ReasonToSkipExternalData;
}
