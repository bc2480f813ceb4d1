using System.Text.RegularExpressions;
using ExcelNumberFormat;

namespace PremiumGrid.Files.Spreadsheets;

/// <summary>Excel keeps dates and percentages as plain numbers, which only their format tells apart.</summary>
internal static partial class NumberFormats
{
    /// <summary>A format that a file uses without spelling it out. Those above 26 are East Asian and Thai.</summary>
    public static CellKind Kind(uint builtIn) => builtIn switch
    {
        9 or 10 or 67 or 68 => CellKind.Percent,
        (>= 14 and <= 22) or (>= 27 and <= 36) or 45 or 47 or (>= 50 and <= 58) or (>= 71 and <= 81) => CellKind.Date,
        _ => CellKind.Number,
    };

    public static CellKind Kind(string code)
    {
        if (new NumberFormat(code).IsDateTimeFormat)
        {
            return CellKind.Date;
        }

        return IsPercent(code) ? CellKind.Percent : CellKind.Number;
    }

    public static bool IsPercent(string code) => code.Contains('%') && Literal().Replace(code, "").Contains('%');

    /// <summary>What a format only prints: a % in quotes does not multiply by 100.</summary>
    [GeneratedRegex("""
        "[^"]*"|[\\_*].|\[[^\]]*\]
        """)]
    private static partial Regex Literal();
}
