using System.CommandLine;

namespace PremiumGrid.Cli.Policies;

/// <summary>The policy columns as a command's flags.</summary>
internal sealed class PolicyFlags
{
    private readonly List<(PolicyColumn Column, Option<string> Option)> _flags = [];

    /// <summary>Adds every column, and those of later lives and benefits that the arguments name.</summary>
    public PolicyFlags(Command command, string[] args)
    {
        var named = args.Where(arg => arg.StartsWith("--", StringComparison.Ordinal))
            .Select(arg => arg[2..].Split('=')[0].Replace('-', '_'));
        foreach (var column in PolicyColumns
                .All.Select(each => each.Name)
                .Union(named)
                .Select(PolicyColumns.Find)
                .OfType<PolicyColumn>())
        {
            var isSwitch = RequestBuilder.IsSwitch(column);
            var option = new Option<string>($"--{column.Name.Replace('_', '-')}")
            {
                Description = column.Help,
                HelpName = isSwitch ? "true" : "value",
                Arity = isSwitch ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
            };
            command.Add(option);
            _flags.Add((column, option));
        }
    }

    public List<(PolicyColumn Column, string Text)> Given(ParseResult parsed) =>
    [
        .. _flags.Where(flag => parsed.GetResult(flag.Option) is not null)
            .Select(flag => (flag.Column, (parsed.GetValue(flag.Option) ?? "true").Trim()))
            .Where(cell => cell.Item2.Length > 0),
    ];
}
