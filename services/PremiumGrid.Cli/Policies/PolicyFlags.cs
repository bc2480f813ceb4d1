using System.CommandLine;

namespace PremiumGrid.Cli.Policies;

/// <summary>A policy column as a flag. Its value is text, so that it is read as a cell would be.</summary>
internal sealed class PolicyFlag : Option<string>
{
    public PolicyFlag(PolicyColumn column)
        : base($"--{column.Name.Replace('_', '-')}")
    {
        Column = column;
        Description = column.Help;
        Arity = column.IsSwitch ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne;
    }

    public PolicyColumn Column { get; }
}

/// <summary>The policy columns as a command's flags.</summary>
internal sealed class PolicyFlags
{
    private readonly List<PolicyFlag> _flags;

    /// <summary>Adds every column, and those of later lives and benefits that the arguments name.</summary>
    public PolicyFlags(Command command, string[] args)
    {
        var named = args.Where(arg => arg.StartsWith("--", StringComparison.Ordinal))
            .Select(arg => arg[2..].Split('=')[0].Replace('-', '_'));
        var names = PolicyColumns.All.Select(column => column.Name).Union(named);
        _flags = [.. names.Select(PolicyColumns.Find).OfType<PolicyColumn>().Select(column => new PolicyFlag(column))];
        _flags.ForEach(command.Add);
    }

    public List<(PolicyColumn Column, string Text)> Given(ParseResult parsed) =>
    [
        .. _flags.Where(flag => parsed.GetResult(flag) is not null)
            .Select(flag => (flag.Column, Text: (parsed.GetValue(flag) ?? "true").Trim()))
            .Where(cell => cell.Text.Length > 0),
    ];
}
