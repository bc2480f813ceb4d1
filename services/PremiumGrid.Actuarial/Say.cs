using System.Globalization;
using System.Text.Json;

namespace PremiumGrid.Actuarial;

internal enum PartKind
{
    Text,
    Field,
    Sibling,
    Value,
    SuggestedRate,
    Choice,
}

/// <summary>One part of a <see cref="Phrase"/>. Its text is how the API spells it.</summary>
internal readonly record struct Part(PartKind Kind, string Text, double Number = 0)
{
    public override string ToString() => Text;
}

/// <summary>
/// Marks the parts of a <see cref="Phrase"/> that callers know by different names, or in different units.
/// </summary>
internal static class Say
{
    /// <summary>Another field, by its whole path in a quote request, such as policy.premium.pay_years.</summary>
    public static Part Field(string path) => new(PartKind.Field, path);

    /// <summary>Another field beside the one at fault: of the same life, benefit or basis.</summary>
    public static Part Sibling(string name) => new(PartKind.Sibling, name);

    /// <summary>A value or a limit of the field at fault. The field's declaration says how to show it.</summary>
    public static Part Value(double value) => new(PartKind.Value, value.ToString(CultureInfo.InvariantCulture), value);

    /// <summary>A rate that the reader is advised to give.</summary>
    public static Part Rate(double rate)
    {
        // Twelve digits leave out the noise of the arithmetic that found it.
        var fraction = rate.ToString("G12", CultureInfo.InvariantCulture);
        var text = FormattableString.Invariant($"{fraction} ({100 * rate:G12}%)");
        return new(PartKind.SuggestedRate, text, double.Parse(fraction, CultureInfo.InvariantCulture));
    }

    /// <summary>A value of an enum that has the same name and members in the API: PLAN_TERM for Plan.Term.</summary>
    public static Part Choice(Enum value) =>
        new(PartKind.Choice, JsonNamingPolicy.SnakeCaseUpper.ConvertName($"{value.GetType().Name}{value}"));

    /// <summary>Some parts, separated by commas.</summary>
    public static Phrase List(IEnumerable<Part> parts)
    {
        Phrase list = $"";
        foreach (var (i, part) in parts.Index())
        {
            list.AppendLiteral(i == 0 ? "" : ", ");
            list.AppendFormatted(part);
        }

        return list;
    }
}
