using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using UtfUnknown;

namespace PremiumGrid.Files;

/// <summary>Finds an encoding by its name, or from a file's bytes.</summary>
public static partial class Encodings
{
    private const int Western = 1252;
    private const int Korean = 949;
    private const int MostSampleBytes = 1 << 18;

    /// <summary>Korean, Japanese and Chinese.</summary>
    private static readonly int[] DoubleByteCodePages = [Korean, 932, 936];

    static Encodings() => TextFile.AllowLegacyEncodings();

    /// <summary>From a name such as shift_jis, windows-1251 or cp1251; null if there is none such.</summary>
    public static Encoding? Find(string name)
    {
        var bare = name.Trim().ToLowerInvariant().Replace("-", "").Replace("_", "");
        var provider = CodePagesEncodingProvider.Instance;
        return bare switch
        {
            "utf8" or "utf8sig" or "utf8bom" => Encoding.UTF8,
            "utf16" or "utf16le" => Encoding.Unicode,
            "utf16be" => Encoding.BigEndianUnicode,
            "utf32" or "utf32le" => Encoding.UTF32,
            "latin1" or "iso88591" => Encoding.Latin1,
            "ascii" or "usascii" => Encoding.ASCII,
            _ when int.TryParse(CodePage().Match(bare).Groups[1].Value, out var page) => provider.GetEncoding(page),
            _ => provider.GetEncoding(name.Trim()) ?? provider.GetEncoding(name.Trim().Replace('_', '-')),
        };
    }

    /// <summary>The one that a byte-order mark declares.</summary>
    internal static Encoding? Declared(ReadOnlySpan<byte> start) => start switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>UTF-16 without a mark shows by its zeros.</summary>
    internal static Encoding? Wide(ReadOnlySpan<byte> start)
    {
        if (start.Count((byte)0) <= start.Length / 4)
        {
            return null;
        }

        return start.IndexOf((byte)0) % 2 == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode;
    }

    internal static bool IsUtf8(ReadOnlySpan<byte> sample) => Decode(Encoding.UTF8.CodePage, sample) is not null;

    /// <summary>Little of any other encoding is valid UTF-8, so a few stray bytes need not spoil the rest.</summary>
    internal static bool IsMostlyUtf8(ReadOnlySpan<byte> sample)
    {
        var text = Encoding.UTF8.GetString(sample);
        return text.Count(character => !char.IsAscii(character)) >= 4 * text.AsSpan().Count('\uFFFD')
            || Utf8.IsValid(sample);
    }

    /// <summary>
    /// The likeliest legacy encoding. From a few names the detector takes Western text for Czech and Korean for
    /// Chinese, so its guess is checked against what it gives.
    /// </summary>
    internal static Encoding Guess(ReadOnlySpan<byte> sample)
    {
        sample = sample[Math.Max(0, sample.IndexOfAnyExceptInRange((byte)0, (byte)127) - 20)..];
        sample = sample[..Math.Min(sample.Length, MostSampleBytes)];
        var western = Encoding.GetEncoding(Western);
        if (CharsetDetector.DetectFromBytes(sample.ToArray()).Detected?.Encoding is { } guess
            && Decode(guess.CodePage, sample) is { } text
            && !(guess.WebName.StartsWith("gb", StringComparison.OrdinalIgnoreCase) && IsKorean(sample))
            && (NonLatinWord().IsMatch(text) || SymbolInWord().IsMatch(western.GetString(sample))))
        {
            return guess;
        }

        foreach (var page in DoubleByteCodePages)
        {
            if (Decode(page, sample) is { } decoded && EastAsianWord().IsMatch(decoded))
            {
                return Encoding.GetEncoding(page);
            }
        }

        return western;
    }

    /// <summary>Chinese that is read as Korean has nearly as many ideographs as syllables.</summary>
    private static bool IsKorean(ReadOnlySpan<byte> sample) =>
        Decode(Korean, sample) is { } text
        && text.Count(letter => letter is >= '\uAC00' and <= '\uD7A3')
            > 5 * text.Count(letter => letter is (>= '\u4E00' and <= '\u9FFF') or (>= '\uF900' and <= '\uFAFF'));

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

    [GeneratedRegex("^(?:cp|windows|win)?([0-9]{3,5})$")]
    private static partial Regex CodePage();

    [GeneratedRegex(@"(?<!\p{L})[\p{L}-[\u0000-\u036F]]{2,}(?!\p{L})")]
    private static partial Regex NonLatinWord();

    /// <summary>As Wałęsa is when read as Western text: Wa³êsa.</summary>
    [GeneratedRegex(@"\p{L}[\u0080-\u009F¥³¹¼¾¿¯]\p{L}")]
    private static partial Regex SymbolInWord();

    [GeneratedRegex(@"[\uAC00-\uD7A3\u3040-\u30FF\u4E00-\u9FFF]{2}")]
    private static partial Regex EastAsianWord();
}
