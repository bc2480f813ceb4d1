using System.CommandLine;
using PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Cli.Commands;

/// <summary>
/// The flags that the table commands and convert share. Each is text, so that it is read as a cell would be.
/// </summary>
internal static class Flags
{
    /// <summary>The flag behind each field of these commands' requests.</summary>
    private static readonly Dictionary<string, PolicyColumn> ByPath = new(
    [
        .. Sets("interest", FieldKind.Rate, "interest_rate", "key.interest_rate"),
        .. Sets("other-interest", FieldKind.Rate, "other_interest_rate"),
        .. Sets("table", FieldKind.Table, "key.lives[0].table", "key.lives[0].tables"),
        .. Sets("table2", FieldKind.Table, "second_table", "key.lives[1].table", "key.lives[1].tables"),
        .. Sets("age", FieldKind.WholeNumber, "key.lives[0].age", "key.lives[0].first_age"),
        .. Sets("age2", FieldKind.WholeNumber, "second_age", "key.lives[1].age", "key.age_gap_years"),
        .. Sets("issue-year", FieldKind.WholeNumber, "issue_year"),
        .. Sets("issue-year", FieldKind.WholeNumber, "key.lives[0].first_year", "key.lives[1].first_year"),
        .. Sets("holds", FieldKind.Choice, "column_content"),
        .. Sets("year-key", FieldKind.Choice, "year_key"),
        .. Sets("single-premium", FieldKind.Number, "single_premium"),
        .. Sets("annuity-due", FieldKind.Number, "annuity_due"),
        .. Sets("annual-premium", FieldKind.Number, "annual_premium"),
    ]);

    private static readonly Wording InFlags = new(ByPath.GetValueOrDefault);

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

    /// <summary>Puts an error of the table service, or of a conversion, in terms of flags.</summary>
    public static string Describe(FieldError error) => InFlags.Describe(error);

    private static IEnumerable<KeyValuePair<string, PolicyColumn>> Sets(
        string flag,
        FieldKind kind,
        params string[] paths) =>
        paths.Select(path => KeyValuePair.Create(path, new PolicyColumn(flag, path, kind, flag, Help: "")));
}
