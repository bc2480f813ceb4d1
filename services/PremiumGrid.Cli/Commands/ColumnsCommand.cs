using System.CommandLine;
using Grpc.Core;
using PremiumGrid.Cli.Connection;
using PremiumGrid.Cli.Output;
using PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Cli.Commands;

internal static class ColumnsCommand
{
    private const string Help = """
        Show commutation columns, for one life or two.
          premiumgrid columns --table seventeen-offices --interest 3% --davies
          premiumgrid columns --table carlisle --interest 3% --age 52 --age2 47
        """;

    private static readonly Option<string> Age = Flags.Text(
        "age",
        "The age to start from; on a select table, the age at selection.");
    private static readonly Option<string> Age2 = Flags.Text("age2", "The second life's age, for joint-life columns.");
    private static readonly Option<bool> Davies = new("--davies")
    {
        Description = "Start N and S a year later, as Davies did.",
    };

    public static Command Create()
    {
        var command = new Command("columns", Help)
        {
            Flags.Table,
            Flags.Interest,
            Age,
            Flags.Table2,
            Age2,
            Flags.IssueYear,
            Davies,
            Sheet.FormatOption,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var (age, age2) = (parsed.Read(Age, Input.Whole), parsed.Read(Age2, Input.Whole));
            if ((age2 is not null && age is null) || (age2 is null && parsed.GetValue(Flags.Table2) is not null))
            {
                throw new InputException(age2 is null ? "age2" : "age", "is required for joint-life columns");
            }

            await using var services = await Services.ConnectAsync(parsed);
            var key = new ColumnKey
            {
                InterestRate = parsed.Read(Flags.Interest, Input.Rate) ?? 0,
                AgeGapYears = (age2 - age) ?? 0,
            };
            var table = parsed.GetRequiredValue(Flags.Table);
            var year = parsed.Read(Flags.IssueYear, Input.Whole);
            key.Lives.Add(await LifeAsync(services, "age", table, age, year));
            if (age2 is not null)
            {
                key.Lives.Add(await LifeAsync(services, "age2", parsed.GetValue(Flags.Table2) ?? table, age2, year));
            }

            if (year is not null && !key.Lives.Any(life => life.HasFirstYear))
            {
                throw new InputException("issue-year", "is for a generational table; leave it out");
            }

            try
            {
                var request = new BuildColumnSetRequest { Key = key, Davies = parsed.GetValue(Davies) };
                Write(parsed, await services.Tables.BuildColumnSetAsync(request, cancellationToken: cancellation), age);
                return 0;
            }
            catch (RpcException error)
            {
                return Failure.Report(error, Flags.Describe);
            }
        });
        return command;
    }

    private static async Task<ColumnLife> LifeAsync(Services services, string flag, string name, int? age, int? year)
    {
        var table = await services.Tables.GetTableAsync(new() { Name = name });
        var life = new ColumnLife { Tables = { new ColumnTable { Table = table.Version } } };
        TableReport.Doubts(table, "");
        if (table.Kind == TableKind.Generational)
        {
            var why = $"is required, since {table.Name} is generational";
            life.FirstAge = age ?? throw new InputException(flag, why);
            life.FirstYear = year ?? throw new InputException("issue-year", why);
        }
        else if (table.Kind == TableKind.Select && age is { } selected)
        {
            (life.FirstAge, life.SelectionAge) = (selected, selected);
        }
        else if (age < table.FirstAge || age > table.LastAge)
        {
            throw new InputException(flag, $"{age} is outside {table.Name}; give {table.FirstAge} to {table.LastAge}");
        }

        return life;
    }

    private static void Write(ParseResult parsed, ColumnSet set, int? age)
    {
        var (one, two) = (set.SingleLife, set.JointLife);
        string[] header = two is null
            ? ["age", "lx", "dx", "qx", "Dx", "Nx", "Sx", "Cx", "Mx", "Rx"]
            : ["age", "age2", "Dxy", "Nxy", "Cxy", "Mxy", "C1xy", "M1xy", "C1yx", "M1yx", "Cboth", "Mboth"];
        IList<double>[] columns = two is null
            ? [one.Lx, one.Dx, one.Qx, one.D, one.N, one.S, one.C, one.M, one.R]
            : [two.D, two.N, two.C, two.M, two.CFirst, two.MFirst, two.CSecond, two.MSecond, two.CBoth, two.MBoth];
        Sheet.Write(
            parsed,
            set,
            header,
            Enumerable.Range(set.FirstAge, columns[0].Count)
                .Where(x => !(x < age))
                .Select(x =>
                {
                    object?[] ages = two is null ? [x] : [x, x + set.Key.AgeGapYears];
                    return (object?[])[.. ages, .. columns.Select(column => column[x - set.FirstAge])];
                }));
    }
}
