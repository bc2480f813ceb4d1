using System.CommandLine;
using System.Text;
using PremiumGrid.Files;

namespace PremiumGrid.Cli.Commands;

/// <summary>The flags that say how to read a policy file.</summary>
internal static class PolicyFileFlags
{
    private static readonly Option<string> DecimalMark =
        Flags.Text("decimal-mark", "point or comma, where the file's own numbers do not tell.")
            .AcceptOnlyFromAmong("point", "comma");

    private static readonly Option<string> Order =
        Flags.Text("date-order", "How to read 03/04/1980, where the file's own dates do not tell.")
            .AcceptOnlyFromAmong("day-first", "month-first");

    private static readonly Option<string> EncodingName =
        Flags.Text("encoding", "A text file's encoding, such as windows-1251 or shift_jis. Default: guessed.");

    private static readonly Option<string> Sheet =
        Flags.Text("sheet", "The sheet to read, where several have policies.");

    private static readonly Option<string[]> Ignore = new("--ignore")
    {
        Description = "Pass over the column with this heading, without a warning. May be repeated.",
        HelpName = "heading",
    };

    public static Option[] All { get; } = [DecimalMark, Order, EncodingName, Sheet, Ignore];

    public static PolicyFileOptions Read(ParseResult parsed) => new()
    {
        DecimalMark = parsed.GetValue(DecimalMark) switch
        {
            "point" => '.',
            "comma" => ',',
            _ => null,
        },
        DateOrder = parsed.GetValue(Order) switch
        {
            "day-first" => DateOrder.DayFirst,
            "month-first" => DateOrder.MonthFirst,
            _ => null,
        },
        Encoding = parsed.GetValue(EncodingName) is { } name ? FindEncoding(name) : null,
        Sheet = parsed.GetValue(Sheet),
        Ignored = parsed.GetValue(Ignore) ?? [],
    };

    private static Encoding FindEncoding(string name) => Encodings.Find(name) ?? throw new InputException(
        "encoding",
        $"'{name}' is not known; give one such as utf-8, windows-1252, windows-1251, shift_jis or gbk");
}
