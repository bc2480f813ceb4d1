using PremiumGrid.Contracts.Pricing.V1;
using PremiumGrid.Policies.Rows;
using PremiumGrid.Policies.Vocabulary;
using PartCase = PremiumGrid.Contracts.Pricing.V1.PhrasePart.PartOneofCase;

namespace PremiumGrid.Policies.Messages;

/// <summary>Puts the API's errors and warnings in the names and units of someone who writes cells or flags.</summary>
/// <param name="columnAbout">What that reader knows a path as; null if they have nothing for it.</param>
/// <param name="inLabels">Whether to give labels in place of names.</param>
public sealed class Wording(Func<string, PolicyColumn?> columnAbout, bool inLabels = false)
{
    private static readonly Lazy<Dictionary<string, FieldChoice>> Choices = new(() => PolicyColumns.All
        .SelectMany(column => column.Choices)
        .Where(choice => choice.EnumValue.Length > 0)
        .DistinctBy(choice => choice.EnumValue)
        .ToDictionary(choice => choice.EnumValue));

    /// <summary>For policy files and flags.</summary>
    public static Wording Columns { get; } = new(PolicyColumns.About);

    /// <summary>For workbooks, whose readers may never have seen a column.</summary>
    public static Wording Labels { get; } = new(PolicyColumns.About, inLabels: true);

    public string Describe(FieldError error) => Describe(error.Field, error.Phrase, error.Description);

    public string Describe(Warning warning) => Describe(warning.Field, warning.Phrase, warning.Message);

    private string Describe(string path, Phrase? phrase, string plain)
    {
        var column = path.Length == 0 ? null : columnAbout(path);

        // A newer service may send a kind of part that this release lacks.
        var text = phrase is { Parts.Count: > 0 } && phrase.Parts.All(part => part.PartCase != PartCase.None)
            ? string.Concat(phrase.Parts.Select(part => Show(part, column)))
            : plain;
        return path.Length == 0 ? text : $"{NameOf(path, column)}: {text}";
    }

    private string Show(PhrasePart part, PolicyColumn? about) => part.PartCase switch
    {
        PartCase.Field => Quoted(NameOf(part.Field, columnAbout(part.Field))),
        PartCase.Value => Show(part.Value, about),
        PartCase.SuggestedRate => $"{CellText.Percent(part.SuggestedRate)} or {CellText.Number(part.SuggestedRate)}",
        PartCase.EnumValue when Choices.Value.TryGetValue(part.EnumValue, out var choice) =>
            Quoted(inLabels ? choice.Label : choice.Word),
        PartCase.EnumValue => part.EnumValue,
        _ => part.Text,
    };

    /// <summary>A rate may have been typed in either form, so it is shown in both.</summary>
    private static string Show(double value, PolicyColumn? column) => column?.Kind switch
    {
        FieldKind.Rate when value != 0 && double.IsFinite(value) =>
            $"{CellText.Number(value)} ({CellText.Percent(value)})",
        FieldKind.Life => CellText.Number(value + 1),
        _ => CellText.Number(value),
    };

    private string NameOf(string path, PolicyColumn? column) => (inLabels ? column?.Label : column?.Name)
        ?? PolicyColumns.Groups.FirstOrDefault(group => group.Path == path)?.Name.Replace('_', ' ')
        ?? path;

    /// <summary>A label is ordinary words, so within a sentence it needs setting apart.</summary>
    private string Quoted(string name) => inLabels ? $"“{name}”" : name;
}
