using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Policies.Vocabulary;

/// <summary>The declarations as the API gives them, from which any client can build a form.</summary>
public static class ServedVocabulary
{
    public static Wire.Vocabulary Write() => new() { Groups = { PolicyColumns.Groups.Select(Write) } };

    private static Wire.FieldGroup Write(ColumnGroup group) => new()
    {
        Name = group.Name,
        Title = group.Title,
        Path = group.Path,
        MaxCount = group.MaxCount,
        Advanced = group.IsAdvanced,
        Fields = { group.Fields.Select(Write) },
    };

    private static Wire.FieldSpec Write(PolicyColumn column) => new()
    {
        Name = column.Name,
        Label = column.Label,
        Help = column.Help,
        Kind = column.Kind,
        List = column.IsList,
        Unit = column.Unit,
        Targets = { column.Targets },
        Choices = { column.Choices },
        DefaultText = column.Default,
        ExampleText = column.Example,
        Prominence = column.Prominence,
        Condition = column.When,
        AxisField = column.Axis?.Field ?? Wire.AxisField.Unspecified,
        AxisExampleText = column.Axis?.Example ?? "",
    };
}
