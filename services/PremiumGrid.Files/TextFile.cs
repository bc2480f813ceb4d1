using System.Text;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace PremiumGrid.Files;

/// <summary>Tells how a text file was saved from its first bytes, and splits it into cells.</summary>
public static partial class TextFile
{
    private const int Western = 1252;

    /// <summary>Korean, Japanese and Chinese.</summary>
    private static readonly int[] DoubleByteCodePages = [949, 932, 936];

    static TextFile() => AllowLegacyEncodings();

    /// <summary>Lets any reader in the process open a file that names a legacy code page.</summary>
    public static void AllowLegacyEncodings() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The encoding to use when there is no byte-order mark.</summary>
    public static Encoding DetectEncoding(ReadOnlySpan<byte> sample)
    {
        if (sample.Count((byte)0) > sample.Length / 4)
        {
            return sample.IndexOf((byte)0) % 2 == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode;
        }

        if (Decode(Encoding.UTF8.CodePage, sample) is not null)
        {
            return new UTF8Encoding(false, throwOnInvalidBytes: true);
        }

        foreach (var page in DoubleByteCodePages)
        {
            if (Decode(page, sample) is { } text && EastAsianWord().IsMatch(text))
            {
                return Encoding.GetEncoding(page);
            }
        }

        return Encoding.GetEncoding(Western);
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

    public static SepReader Open(TextReader text, char separator) =>
        Sep.New(separator)
            .Reader(options => options with { HasHeader = false, Unescape = true, DisableColCountCheck = true })
            .From(text);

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

        using var reader = Open(new StringReader(text), separator);
        while (reader.MoveNext())
        {
            yield return Cells(reader);
        }
    }

    public static string[] Cells(SepReader reader) =>
        Array.ConvertAll(reader.Current[..].ToStringsArray(), cell => cell.Trim());

    private static string? Decode(int codePage, ReadOnlySpan<byte> sample)
    {
        try
        {
            // Not flushed, since a sample may end inside a character.
            var decoder = Encoding
                .GetEncoding(codePage, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                .GetDecoder();
            var chars = new char[sample.Length + 1];
            return new string(chars, 0, decoder.GetChars(sample, chars, flush: false));
        }
        catch (DecoderFallbackException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"[\uAC00-\uD7A3\u3040-\u30FF\u4E00-\u9FFF]{2}")]
    private static partial Regex EastAsianWord();

    [GeneratedRegex(@"^\s*\d+\+?( +[-\d.,eE%+]+)+\s*$", RegexOptions.NonBacktracking)]
    private static partial Regex AlignedNumbers();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();
}
