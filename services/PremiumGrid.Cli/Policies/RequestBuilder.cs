using System.Collections;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Cli.Policies;

/// <summary>Makes a quote request from cells, by setting the field that each column names.</summary>
internal static class RequestBuilder
{
    /// <exception cref="InputException">A cell cannot be read, or contradicts another.</exception>
    public static QuoteRequest Build(IReadOnlyList<(PolicyColumn Column, string Text)> cells)
    {
        var request = new QuoteRequest
        {
            Policy = new()
            {
                Lives = { new Life() },
                Benefits = { new Benefit() },
                Basis = new(),
            },
        };
        var scale = new Dictionary<string, string>();
        foreach (var (column, text) in cells)
        {
            if (column.Path == PolicyColumns.Scale)
            {
                scale[column.Name] = text;
            }
            else
            {
                Set(request, WithExpensesKept(column, cells), text);
            }
        }

        if (scale.Count > 0)
        {
            ScaleReader.Read(scale, request.Policy.Premium ??= new());
        }

        return request;
    }

    /// <summary>Whether the column is a yes or a no, so that its flag needs no value.</summary>
    public static bool IsSwitch(PolicyColumn column) =>
        column.Name.TrimEnd("0123456789".ToCharArray())
            is "stop_at_first_death"
                or "ultimate"
                or "share_improvement"
                or "valuation_keep_expenses"
                or "experience_keep_expenses"
                or "return_premiums"
                or "schedule"
                or "every_state"
                or "cash_flows"
                or "risk";

    /// <summary>An enum's value as users write it: whole-life for PLAN_WHOLE_LIFE.</summary>
    public static string Word(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static T Choice<T>(string name, string text)
        where T : struct, Enum => (T)Choice(typeof(T), name, text);

    /// <summary>Where a basis keeps the priced expenses, its own are sent as changes to them.</summary>
    private static PolicyColumn WithExpensesKept(PolicyColumn column, IReadOnlyList<(PolicyColumn Column, string Text)> cells)
    {
        var path = column.Path.Replace(".expenses.", ".expense_changes.");
        var isKept = path != column.Path && cells.Any(cell =>
            path.StartsWith($"{cell.Column.Path}.", StringComparison.Ordinal)
            && cell.Column.Path.EndsWith(".expense_changes", StringComparison.Ordinal)
            && Input.Flag(cell.Column.Name, cell.Text));
        return isKept ? column with { Path = path } : column;
    }

    private static void Set(IMessage message, PolicyColumn column, string text)
    {
        var steps = column.Path.Split('.');
        foreach (var step in steps[..^1])
        {
            message = Enter(message, step.Split('[', ']'), column);
        }

        var field = Claim(message, steps[^1], column);
        if (field.IsRepeated)
        {
            foreach (var item in text.Split('|', StringSplitOptions.TrimEntries))
            {
                ((IList)field.Accessor.GetValue(message)).Add(Read(field, column, item));
            }
        }
        else if (field.FieldType != FieldType.Message)
        {
            field.Accessor.SetValue(message, Read(field, column, text));
        }
        else if (Input.Flag(column.Name, text))
        {
            Enter(message, [field.Name], column);
        }
    }

    private static IMessage Enter(IMessage message, string[] step, PolicyColumn column)
    {
        var field = Claim(message, step[0], column);
        if (field.Accessor.GetValue(message) is IList list)
        {
            var index = Input.Whole(column.Name, step[1]);
            while (list.Count <= index)
            {
                list.Add(field.MessageType.Parser.ParseFrom([]));
            }

            return (IMessage)list[index]!;
        }

        if (!field.Accessor.HasValue(message))
        {
            field.Accessor.SetValue(message, field.MessageType.Parser.ParseFrom([]));
        }

        return (IMessage)field.Accessor.GetValue(message);
    }

    /// <summary>Setting one field of a oneof would silently clear another.</summary>
    private static FieldDescriptor Claim(IMessage message, string name, PolicyColumn column)
    {
        var field = message.Descriptor.FindFieldByName(name);
        return field.RealContainingOneof?.Accessor.GetCaseFieldDescriptor(message) is { } other && other != field
            ? throw new InputException(column.Name, $"contradicts {other.Name}; give one or the other")
            : field;
    }

    private static object Read(FieldDescriptor field, PolicyColumn column, string text) => field.FieldType switch
    {
        FieldType.Int32 when field.Name.EndsWith("_indexes", StringComparison.Ordinal) => LifeIndex(column.Name, text),
        FieldType.Int32 => Input.Whole(column.Name, text),
        FieldType.Double => column.IsRate ? Input.Rate(column.Name, text) : Input.Number(column.Name, text),
        FieldType.Bool => Input.Flag(column.Name, text),
        FieldType.Enum => Choice(field.EnumType.ClrType, column.Name, text),
        FieldType.Message => text.Split(':') is [var table, var weight]
            ? new TableShare { Table = table.Trim(), Weight = Input.Rate(column.Name, weight.Trim()) }
            : throw new InputException(column.Name, $"'{text}' is not a table and a weight; give one such as sult:60%"),
        _ => text,
    };

    private static int LifeIndex(string name, string text) => Input.Whole(name, text) is >= 1 and var number
        ? number - 1
        : throw new InputException(name, $"{text} is not a life; they are numbered from 1");

    private static Enum Choice(Type type, string name, string text)
    {
        var choices = Enum.GetValuesAsUnderlyingType(type).Cast<int>().Skip(1)
            .Select(number => (Enum)Enum.ToObject(type, number)).ToDictionary(Word);
        var word = text.ToLowerInvariant().Replace('_', '-').Replace(' ', '-');
        if (choices.TryGetValue(word, out var choice))
        {
            return choice;
        }

        var (nearest, all) = (Input.Nearest(word, choices.Keys), string.Join(", ", choices.Keys));
        throw new InputException(name, $"'{text}' is not known; the nearest is {nearest} (of {all})");
    }
}
