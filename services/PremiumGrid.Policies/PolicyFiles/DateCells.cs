using PremiumGrid.Contracts.Pricing.V1;
using PremiumGrid.Files;
using PremiumGrid.Policies.Rows;
using PremiumGrid.Policies.Vocabulary;

namespace PremiumGrid.Policies.PolicyFiles;

/// <summary>Reads the current row's dates. The rest of the file is looked at only when one needs it.</summary>
internal sealed class DateCells(RowSource rows, PolicyColumn?[] columns, DateOrder? order, FileWarnings warnings)
{
    private const string Remedy = "give --date-order day-first or month-first";

    private DateEvidence? _evidence;

    private DateEvidence Evidence => _evidence ??= new DateEvidence(rows, columns, warnings);

    public static bool IsDate(PolicyColumn? column) => column?.Kind == FieldKind.Date;

    /// <summary>Null if the cell is empty. A date in figures allocates nothing.</summary>
    /// <exception cref="InputException">It is no date, or could be either of two.</exception>
    public DateOnly? Read(int column)
    {
        var text = rows[column];
        if (text.IsEmpty)
        {
            return null;
        }

        var reading = Dates.Read(text, rows.DayZero);
        return reading.Form switch
        {
            DateForm.Certain => reading.DayFirst,
            DateForm.Ordered => InOrder(column, reading),
            DateForm.Serial => FromSerial(column, reading.DayFirst!.Value),
            DateForm.ShortYear => throw Refusal(column, "does not give its century; write the year with four digits"),
            _ => throw Refusal(column, "is not a date; give one such as 1980-04-03 or 3 Apr 1980"),
        };
    }

    private DateOnly InOrder(int column, DateReading reading)
    {
        // In a spreadsheet, a date left as text may show that its neighbours were misread.
        if (rows.Separator is null)
        {
            _ = Evidence;
        }

        if (order is { } given)
        {
            return reading.In(given) ?? throw Refusal(column, "is not a date in the order that --date-order gives");
        }

        if (!reading.IsAmbiguous)
        {
            return reading.DayFirst ?? reading.MonthFirst!.Value;
        }

        return (Evidence.DayFirst, Evidence.MonthFirst) switch
        {
            (not null, null) => reading.DayFirst!.Value,
            (null, not null) => reading.MonthFirst!.Value,
            (null, null) => throw Refusal(column, $"could be day or month first, and no other date tells; {Remedy}"),
            var (day, month) => throw Refusal(
                column,
                $"could be day or month first, and the file has both {day} and {month}; correct one, or {Remedy}"),
        };
    }

    private DateOnly FromSerial(int column, DateOnly date)
    {
        if (Evidence.SixDigits is { } other)
        {
            throw Refusal(column, $"could be a count of days, or a date like {other}; write it as YYYY-MM-DD");
        }

        if (warnings.IsFirst("serials"))
        {
            warnings.Add("a number in a column of dates is read as a spreadsheet's count of days: "
                + $"{rows[column]} on line {rows.Line} is {date:O}");
        }

        return date;
    }

    private InputException Refusal(int column, string why)
    {
        var text = rows[column];
        return new(columns[column]!.Name, $"'{(text.Length > 40 ? $"{text[..40]}…" : text)}' {why}");
    }
}
