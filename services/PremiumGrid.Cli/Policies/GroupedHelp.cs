using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Cli.Policies;

/// <summary>A command's usual help, and then any policy flags: the common ones first, and the rest by group.</summary>
internal sealed class GroupedHelp(HelpAction usual) : SynchronousCommandLineAction
{
    private const int WidestLine = 120;
    private const int NarrowestHelp = 30;

    private const string HowToWrite = "A rate is 3% or 0.03. A date is YYYY-MM-DD. A list has | between its values, so "
        + "put it in quotes. For a later life or benefit, add its number: --age2, --table3, --plan2, --sum2.";

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        var option = root.Options.OfType<HelpOption>().Single();
        option.Action = new GroupedHelp((HelpAction)option.Action!);
    }

    public override int Invoke(ParseResult parseResult)
    {
        var flags = parseResult.CommandResult.Command.Options.OfType<PolicyFlag>().ToList();
        flags.ForEach(flag => flag.Hidden = true);
        var exitCode = usual.Invoke(parseResult);
        if (flags.Count == 0)
        {
            return exitCode;
        }

        var output = parseResult.InvocationConfiguration.Output;
        var byProminence = flags.Where(flag => flag.Column.Index == 0)
            .ToLookup(flag => flag.Column.Prominence == FieldProminence.Common);
        Write(output, "Common options", [.. byProminence[true]]);
        output.WriteLine(string.Join(output.NewLine, Wrap(HowToWrite, LineWidth())) + output.NewLine);
        foreach (var group in PolicyColumns.Groups)
        {
            var names = group.Columns.Select(column => column.Name).ToHashSet();
            Write(output, group.Title, [.. byProminence[false].Where(flag => names.Contains(flag.Column.Name))]);
        }

        return exitCode;
    }

    private static int LineWidth() =>
        Console.IsOutputRedirected ? WidestLine : Math.Min(Console.WindowWidth, WidestLine);

    private static void Write(TextWriter output, string title, PolicyFlag[] flags)
    {
        var indent = flags.Select(flag => Usage(flag).Length).DefaultIfEmpty().Max() + 2;
        output.WriteLine($"{title}:");
        foreach (var flag in flags)
        {
            foreach (var (i, line) in Wrap(ColumnText.Meaning(flag.Column), LineWidth() - indent).Index())
            {
                output.WriteLine((i == 0 ? Usage(flag) : "").PadRight(indent) + line);
            }
        }

        output.WriteLine();
    }

    private static string Usage(PolicyFlag flag) => flag.Column.IsSwitch
        ? $"  {flag.Name}"
        : $"  {flag.Name} <{ColumnText.ValueName(flag.Column)}{(flag.Column.IsList ? "|..." : "")}>";

    private static IEnumerable<string> Wrap(string text, int width)
    {
        var line = "";
        foreach (var word in text.Split(' '))
        {
            if (line.Length > 0 && line.Length + 1 + word.Length > Math.Max(width, NarrowestHelp))
            {
                yield return line;
                line = "";
            }

            line = line.Length == 0 ? word : $"{line} {word}";
        }

        yield return line;
    }
}
