using System.Text;
using System.Text.RegularExpressions;
using PremiumGrid.Files.Delimited;

namespace PremiumGrid.Files;

/// <summary>Tells how a text file was saved from its first bytes, and splits it into cells.</summary>
public static partial class TextFile
{
    /// <summary>Lets any reader in the process open a file that names a legacy code page.</summary>
    public static void AllowLegacyEncodings() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The encoding to use when there is no byte-order mark.</summary>
    public static Encoding DetectEncoding(ReadOnlySpan<byte> sample)
    {
        if (Encodings.Wide(sample) is { } wide)
        {
            return wide;
        }

        return Encodings.IsUtf8(sample) ? new UTF8Encoding(false, throwOnInvalidBytes: true) : Encodings.Guess(sample);
    }

    /// <summary>A tab, semicolon, comma or bar; or a space for aligned columns.</summary>
    public static char DetectSeparator(string sample)
    {
        var lines = Quoted().Replace(sample, "q").Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        bool Most(Func<string, bool> test) => lines.Count(test) * 2 > lines.Length;
        var marked = "\t;".FirstOrDefault(separator => Most(line => line.Contains(separator)));
        if (marked != default || Most(AlignedNumbers().IsMatch))
        {
            return marked == default ? ' ' : marked;
        }

        return Most(line => line.Contains('|') && !line.Contains(',')) ? '|' : ',';
    }

    internal static IEnumerable<string[]> Rows(string text, char separator)
    {
        if (separator == ' ')
        {
            foreach (var line in text.ReplaceLineEndings("\n").Split('\n'))
            {
                // A title is one cell, so that its words are not taken for the columns' names.
                var words = line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
                yield return line.Contains(", ") || line.Contains(": ") ? [line] : words;
            }

            yield break;
        }

        using var rows = new DelimitedRows(() => new StringReader(text), separator);
        while (rows.MoveNext())
        {
            yield return rows.ToArray();
        }
    }

    [GeneratedRegex(@"^\s*\d+\+?( +[-\d.,eE%+]+)+\s*$", RegexOptions.NonBacktracking)]
    private static partial Regex AlignedNumbers();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();
}
