using System.Globalization;
using System.Text.RegularExpressions;
using PremiumGrid.Cli.Policies;
using PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Cli.Portfolios;

/// <summary>A flag with several values. Axes are ordered by rank, so that ages and terms make the matrix.</summary>
internal sealed partial record GridAxis(string Name, int Rank, Axis Wire, int Count)
{
    private const int MostCells = 10_000_000;

    private static readonly (string Name, AxisField Field)[] Fields =
    [
        ("table", AxisField.Table), ("interest", AxisField.InterestRate), ("frequency", AxisField.Frequency),
        ("mortality_factor", AxisField.MortalityFactor), ("age_shift", AxisField.AgeShiftYears),
        ("flat_extra", AxisField.FlatExtraRate), ("sum", AxisField.Sum), ("age", AxisField.Age),
        ("term", AxisField.TermYears), ("pay_years", AxisField.PayYears),
    ];

    public LabelledAxis Labelled => new(Name, Count, Label);

    /// <summary>Null for a flag with one value, or one that cannot be an axis.</summary>
    public static GridAxis? Read(PolicyColumn column, string text)
    {
        var ofLife = column.Path.StartsWith("policy.lives", StringComparison.Ordinal);
        var stem = ofLife ? column.Name.TrimEnd("23456789".ToCharArray()) : column.Name;
        var rank = Array.FindIndex(Fields, field => field.Name == stem);
        var items = text.Split([',', '|'], StringSplitOptions.TrimEntries);
        if (rank < 0 || (items.Length == 1 && (stem == "table" || !text.Contains(".."))))
        {
            return null;
        }

        if (stem == "sum" && Thousands().IsMatch(text))
        {
            throw new InputException(
                stem,
                $"'{text}' may be one sum or several; leave out the commas, or list sums with |");
        }

        var axis = new Axis { Field = Fields[rank].Field, LifeIndex = stem == column.Name ? 0 : column.Name[^1] - '1' };
        if (stem == "table")
        {
            axis.Tables.Add(items);
            return new(column.Name, rank, axis, items.Length);
        }

        if (items.Length > 1)
        {
            axis.Values.Add(items.Select(Number));
            return new(column.Name, rank, axis, items.Length);
        }

        var bounds = text.Split(["..", ":"], StringSplitOptions.TrimEntries).Select(Number).ToArray();
        var (first, last, step) = (bounds[0], bounds[1], bounds.Length > 2 ? bounds[2] : 1);
        if (bounds.Length > 3 || (bounds.Length == 2 && column.IsRate) || first > last || step is < 1e-12 or > 1e15
            || Math.Max(-first, last) > 1e15 || (last - first) / step >= MostCells)
        {
            throw new InputException(
                column.Name,
                $"'{text}' is not allowed; give first..last:step, rising, for at most {MostCells:N0} cells");
        }

        axis.Range = new() { First = first, Last = last, Step = step };
        return new(column.Name, rank, axis, (int)(((decimal)last - (decimal)first) / (decimal)step) + 1);

        double Number(string item) => column.IsRate ? Input.Rate(column.Name, item) : Input.Number(column.Name, item);
    }

    public string Label(int index) => Wire switch
    {
        { Tables.Count: > 0 } => Wire.Tables[index],
        { Range: { } range } => ((double)((decimal)range.First + (index * (decimal)range.Step))).ToString(
            CultureInfo.InvariantCulture),
        _ => Wire.Values[index].ToString(CultureInfo.InvariantCulture),
    };

    [GeneratedRegex(@"^\d{1,3}(,\d{3})+$|,0")]
    private static partial Regex Thousands();
}
