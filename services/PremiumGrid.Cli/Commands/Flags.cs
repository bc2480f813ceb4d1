using System.CommandLine;

namespace PremiumGrid.Cli.Commands;

/// <summary>
/// The flags that the table commands and convert share. Each is text, so that it is read as a cell would be.
/// </summary>
internal static class Flags
{
    public static Option<string> Table { get; } = Text("table", "A table's name, or name@hash.", required: true);

    public static Option<string> Table2 { get; } = Text("table2", "The second life's table. Default: the first's.");

    public static Option<string> Interest { get; } =
        Text("interest", "Effective yearly rate, such as 3%.", required: true);

    public static Option<string> IssueYear { get; } =
        Text("issue-year", "On a generational table, the year in which the lives have these ages.");

    public static Option<string> Text(string name, string help, bool required = false) =>
        new($"--{name}") { Description = help, Required = required };

    public static T? Read<T>(this ParseResult parsed, Option<string> flag, Func<string, string, T> read)
        where T : struct => parsed.GetValue(flag) is { } text ? read(flag.Name[2..], text.Trim()) : null;

    /// <summary>Puts the table service's "path: description" in terms of flags.</summary>
    public static string Translate(string message)
    {
        var path = message[..message.IndexOf(':')];
        var name = path.Split('.')[^1]
            .Replace("second_", "")
            .Replace("_rate", "")
            .Replace("age_gap_years", "age2")
            .Replace('_', '-');
        return name + (path.Contains("second_") || path.Contains("[1]") ? "2" : "") + message[path.Length..];
    }
}
