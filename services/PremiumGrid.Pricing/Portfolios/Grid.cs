using PremiumGrid.Actuarial;
using PremiumGrid.Pricing.Requests;
using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Pricing.Portfolios;

/// <summary>A checked grid, which gives any run of its cells as batches.</summary>
internal sealed class Grid
{
    private const int MaxCells = 10_000_000;

    private readonly Wire.PriceGridRequest _request;
    private readonly double[][] _values;

    /// <exception cref="Grpc.Core.RpcException">An axis is bad, or there are too many cells.</exception>
    public Grid(Wire.PriceGridRequest request)
    {
        _request = request;
        var problems = new Problems();
        try
        {
            problems.Required("template.policy", request.Template?.Policy, "give the policy that the cells share");
            problems.Length("axes", request.Axes.Count, 1, 16);
            problems.ThrowIfAny();
            _values = [.. request.Axes.Select((axis, i) => Values(axis, problems.In("axes", i)))];
            var cells = _values.Aggregate(1.0, (product, values) => product * values.Length);
            if (cells > MaxCells)
            {
                problems.In(null).Add("axes", $"they make {cells:N0} cells; a grid is limited to {MaxCells:N0}");
            }

            if (request.Axes.DistinctBy(axis => (axis.Field, axis.LifeIndex)).Count() < request.Axes.Count)
            {
                problems.In(null).Add("axes", $"two of them vary the same field; give each once");
            }

            problems.ThrowIfAny();
            CellCount = (int)cells;
        }
        catch (RefusalException refusal)
        {
            throw refusal.Problems.ToRpcException();
        }
    }

    public int CellCount { get; }

    /// <summary>Each cell's batch and row. Cells share a batch when they differ only in what an array can hold.</summary>
    public (BatchPricer Batch, int Row)[] Cells(int first, int count)
    {
        var batches = new Dictionary<long, (Wire.Batch Batch, List<int> Cells)>();
        var at = new int[_values.Length];
        for (var cell = 0; cell < count; cell++)
        {
            var (rest, key) = (first + cell, 0L);
            for (var i = at.Length - 1; i >= 0; i--)
            {
                (rest, at[i]) = Math.DivRem(rest, _values[i].Length);
                key = IsPacked(_request.Axes[i].Field) ? key : (key * _values[i].Length) + at[i];
            }

            if (!batches.TryGetValue(key, out var group))
            {
                batches[key] = group = (new() { Template = _request.Template.Clone(), FullQuotes = _request.FullQuotes }, []);
            }

            group.Cells.Add(cell);
            for (var i = 0; i < at.Length; i++)
            {
                Apply(group.Batch, _request.Axes[i], _values[i][at[i]]);
            }
        }

        var cells = new (BatchPricer, int)[count];
        foreach (var (batch, members) in batches.Values)
        {
            var pricer = new BatchPricer(batch, 0, members.Count);
            foreach (var (row, cell) in members.Index())
            {
                cells[cell] = (pricer, row);
            }
        }

        return cells;
    }

    private static bool IsPacked(Wire.AxisField field) => field is Wire.AxisField.Age or Wire.AxisField.TermYears
        or Wire.AxisField.PayYears or Wire.AxisField.Sum or Wire.AxisField.InterestRate;

    private static void Apply(Wire.Batch batch, Wire.Axis axis, double value)
    {
        var policy = batch.Template.Policy;
        switch (axis.Field)
        {
            case Wire.AxisField.Age:
                while (batch.Ages.Count <= axis.LifeIndex)
                {
                    batch.Ages.Add(new Wire.AgeColumn());
                }

                batch.Ages[axis.LifeIndex].Values.Add((int)value);
                break;
            case Wire.AxisField.TermYears:
                batch.TermYears.Add((int)value);
                break;
            case Wire.AxisField.PayYears:
                batch.PayYears.Add((int)value);
                break;
            case Wire.AxisField.Sum:
                batch.Sums.Add(value);
                break;
            case Wire.AxisField.InterestRate:
                batch.InterestRates.Add(value);
                break;
            case Wire.AxisField.Table:
                policy.LifeAt(axis.LifeIndex).Table = axis.Tables[(int)value];
                break;
            case Wire.AxisField.Frequency:
                (policy.Premium ??= new()).Frequency = (int)value;
                break;
            case Wire.AxisField.MortalityFactor:
                policy.LifeAt(axis.LifeIndex).MortalityFactor = value;
                break;
            case Wire.AxisField.AgeShiftYears:
                policy.LifeAt(axis.LifeIndex).AgeShiftYears = (int)value;
                break;
            default:
                policy.LifeAt(axis.LifeIndex).FlatExtraRate = value;
                break;
        }
    }

    /// <summary>An axis's values; for tables, their positions.</summary>
    private static double[] Values(Wire.Axis axis, Problems problems)
    {
        var isTable = axis.Field == Wire.AxisField.Table;
        var ofPolicy = axis.Field is Wire.AxisField.TermYears or Wire.AxisField.PayYears or Wire.AxisField.Sum
            or Wire.AxisField.InterestRate or Wire.AxisField.Frequency;
        problems.Whole("life_index", axis.LifeIndex, 0, ofPolicy ? 0 : Limits.MaxLives - 1);
        if (axis.Field == Wire.AxisField.Unspecified || !Enum.IsDefined(axis.Field))
        {
            problems.Add("field", $"is required; give what the axis varies, such as AXIS_FIELD_AGE");
        }

        var forms = Math.Sign(axis.Values.Count) + Math.Sign(axis.Tables.Count) + (axis.Range is null ? 0 : 1);
        if (forms != 1 || isTable != (axis.Tables.Count > 0))
        {
            problems.Add("values", $"give tables for a table axis, and either values or a range for any other");
            return [];
        }

        double[] listed = isTable ? [.. Enumerable.Range(0, axis.Tables.Count).Select(i => (double)i)] : [.. axis.Values];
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
        if (!(range.HasFirst && range.HasLast && range.First <= range.Last && step is >= 1e-12 and <= Limits.MaxAmount
            && Math.Max(-range.First, range.Last) <= Limits.MaxAmount && (range.Last - range.First) / step < MaxCells))
        {
            var given = FormattableString.Invariant($"{range.First} to {range.Last} by {step}");
            problems.Add("range", $"{given} is not allowed; give first, then last, for at most {MaxCells:N0} cells");
            return [];
        }

        var (first, by) = ((decimal)range.First, (decimal)step);
        return [.. Enumerable.Range(0, (int)(((decimal)range.Last - first) / by) + 1).Select(k => (double)(first + (k * by)))];
    }
}
