using System.Globalization;
using PremiumGrid.Actuarial;
using PremiumGrid.Policies.Vocabulary;
using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Pricing.Portfolios;

/// <summary>One dimension of a grid, with its values listed.</summary>
internal sealed class GridAxis
{
    private readonly Wire.Axis _axis;

    /// <summary>For tables, their positions.</summary>
    private readonly double[] _values;

    public GridAxis(Wire.Axis axis, Problems problems) => (_axis, _values) = (axis, Values(axis, problems));

    public int Count => _values.Length;

    /// <summary>A short name for a heading, such as age2.</summary>
    public string Name => PolicyColumns.OfAxis(_axis.Field, _axis.LifeIndex)!.Name;

    public string Label(int index) =>
        _axis.Tables.Count > 0 ? _axis.Tables[index] : _values[index].ToString(CultureInfo.InvariantCulture);

    /// <summary>Its value in each cell, when it moves on after every so many.</summary>
    public RowColumn ToColumn(int cellsInStep)
    {
        var path = PolicyColumns.OfAxis(_axis.Field, _axis.LifeIndex)!.Path;
        return new(FieldPath.Parse(path)!, Read, _axis.Tables.Count > 0 ? _axis.Tables : null);

        void Read(int firstCell, Span<double> cells)
        {
            var (step, within) = Math.DivRem(firstCell, cellsInStep);
            var index = step % _values.Length;
            foreach (ref var cell in cells)
            {
                cell = _values[index];
                if (++within == cellsInStep)
                {
                    within = 0;
                    index = index + 1 == _values.Length ? 0 : index + 1;
                }
            }
        }
    }

    private static double[] Values(Wire.Axis axis, Problems problems)
    {
        var isTable = axis.Field == Wire.AxisField.Table;
        if (PolicyColumns.OfAxis(axis.Field, 0) is { } column)
        {
            var lives = column.Path.StartsWith("policy.lives", StringComparison.Ordinal) ? Limits.MaxLives : 1;
            problems.Whole("life_index", axis.LifeIndex, 0, lives - 1);
        }
        else
        {
            problems.Add("field", $"is required; give what the axis varies, such as AXIS_FIELD_AGE");
        }

        var forms = Math.Sign(axis.Values.Count) + Math.Sign(axis.Tables.Count) + (axis.Range is null ? 0 : 1);
        if (forms != 1 || isTable != (axis.Tables.Count > 0))
        {
            problems.Add("values", $"give tables for a table axis, and either values or a range for any other");
            return [];
        }

        double[] listed = isTable
            ? [.. Enumerable.Range(0, axis.Tables.Count).Select(i => (double)i)]
            : [.. axis.Values];
        var values = axis.Range is { } range ? Expand(range, problems) : listed;
        var whole = axis.Field is Wire.AxisField.Age or Wire.AxisField.TermYears or Wire.AxisField.PayYears
            or Wire.AxisField.Frequency or Wire.AxisField.AgeShiftYears;
        if (whole && Array.FindIndex(values, value => value != (int)value) is >= 0 and var odd)
        {
            problems.Add("values", $"{values[odd]} is not a whole number; this field takes only those");
        }

        return values;
    }

    private static double[] Expand(Wire.AxisRange range, Problems problems)
    {
        var step = range.HasStep ? range.Step : 1;
        if (!(
                range.HasFirst
                && range.HasLast
                && range.First <= range.Last
                && step is >= 1e-12 and <= Limits.MaxAmount
                && Math.Max(-range.First, range.Last) <= Limits.MaxAmount
                && (range.Last - range.First) / step < Grid.MaxCells))
        {
            var given = FormattableString.Invariant($"{range.First} to {range.Last} by {step}");
            problems.Add(
                "range",
                $"{given} is not allowed; give first, then last, for at most {Grid.MaxCells:N0} cells");
            return [];
        }

        var (first, by) = ((decimal)range.First, (decimal)step);
        return
        [
            .. Enumerable.Range(0, (int)(((decimal)range.Last - first) / by) + 1)
                .Select(k => (double)(first + (k * by))),
        ];
    }
}
