using System.Globalization;
using System.Runtime.CompilerServices;

namespace PremiumGrid.Actuarial;

/// <summary>
/// The text of an error or a warning, written as an interpolated string. What goes in through <see cref="Say"/> stays
/// a part of its own, for each caller to read in their names and units. All else is text, and is never parsed.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Phrase(int literalLength, int formattedCount)
{
    private readonly List<Part> _parts = new(formattedCount + Math.Sign(literalLength));

    public IReadOnlyList<Part> Parts => _parts;

    /// <summary>Whether it reads the same to everyone.</summary>
    public bool IsOnlyText => _parts is [] or [{ Kind: PartKind.Text }];

    public static implicit operator Phrase(FormattableString text) => $"{text}";

    /// <summary>
    /// The phrase that a text was made from, unless there was none or the text has since been replaced.
    /// </summary>
    public static Phrase Matching(Phrase? phrase, string text)
    {
        if (phrase is not null && phrase.ToString() == text)
        {
            return phrase;
        }

        return $"{text}";
    }

    public void AppendLiteral(string text) => AppendFormatted(new Part(PartKind.Text, text));

    public void AppendFormatted<T>(T value, string? format = null) => AppendLiteral(
        value is IFormattable formattable ? formattable.ToString(format, CultureInfo.InvariantCulture) : $"{value}");

    public void AppendFormatted(Phrase inner) => inner._parts.ForEach(AppendFormatted);

    public void AppendFormatted(Part part)
    {
        if (part.Kind == PartKind.Text && _parts is [.., { Kind: PartKind.Text } last])
        {
            _parts[^1] = last with { Text = last.Text + part.Text };
        }
        else
        {
            _parts.Add(part);
        }
    }

    /// <summary>In the names and units of the API.</summary>
    public override string ToString() => string.Concat(_parts);
}
