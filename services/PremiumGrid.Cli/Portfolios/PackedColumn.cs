using Google.Protobuf.Reflection;
using PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Cli.Portfolios;

/// <summary>A column of a policy file whose cells can travel as an array: one number, or a date.</summary>
internal sealed class PackedColumn
{
    private const string PremiumsInForce = "valuation.stage_premiums";

    private readonly PolicyColumn _column;
    private readonly bool _isWhole;

    private PackedColumn(PolicyColumn column, bool isDate, bool isWhole)
    {
        _column = column;
        IsDate = isDate;
        _isWhole = isWhole;
    }

    public bool IsDate { get; }

    /// <summary>Null for a column that must stay in the template.</summary>
    public static PackedColumn? Of(PolicyColumn? column)
    {
        if (column is { Name: "step" or "first_premium" or "step_ratio" } or { Path: PremiumsInForce })
        {
            return new(column, isDate: false, isWhole: false);
        }

        // Where another basis's expenses go depends on whether it keeps the priced ones.
        if (column is null || (column.Path.Contains(".expenses.") && !column.Path.StartsWith("policy.", StringComparison.Ordinal)))
        {
            return null;
        }

        return FieldAt(column.Path) switch
        {
            { IsRepeated: false, FieldType: FieldType.Double } => new(column, isDate: false, isWhole: false),
            { IsRepeated: false, FieldType: FieldType.Int32 } => new(column, isDate: false, isWhole: true),
            _ => DateCells.IsDate(column) ? new(column, isDate: true, isWhole: false) : null,
        };
    }

    /// <summary>
    /// Reads a cell that is not empty, a date as its digits. False leaves it to the template, whose reader says what is
    /// wrong with it, or takes it as a list.
    /// </summary>
    /// <exception cref="InputException">The cell could be read in two ways.</exception>
    public bool TryRead(PolicyRows rows, int place, out double value)
    {
        if (!IsDate)
        {
            return rows.Numbers.TryRead(place, out value) && (!_isWhole || value == (int)value);
        }

        var (year, month, day) = rows.Dates.Read(place)!.Value;
        value = (year * 10_000) + (month * 100) + day;
        return true;
    }

    /// <summary>The field that it sets in requests like this one.</summary>
    public string PathIn(QuoteRequest template)
    {
        if (_column.Path != PolicyColumns.Scale)
        {
            return _column.Path == PremiumsInForce ? $"{PremiumsInForce}[0]" : _column.Path;
        }

        var pattern = Premium.Descriptor.FindFieldByNumber((int)template.Policy.Premium.PatternCase);
        return $"policy.premium.{pattern.Name}.{(_column.Name == "step" ? "step_amount" : _column.Name)}";
    }

    private static FieldDescriptor? FieldAt(string path)
    {
        FieldDescriptor? field = null;
        foreach (var name in path.Split('.').Select(step => step.Split('[')[0]))
        {
            field = (field?.MessageType ?? QuoteRequest.Descriptor).FindFieldByName(name);
        }

        return field;
    }
}
