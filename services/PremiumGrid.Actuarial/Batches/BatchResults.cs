using PremiumGrid.Actuarial.Legs;
using PremiumGrid.Actuarial.Premiums;
using PremiumGrid.Actuarial.Reserves;

namespace PremiumGrid.Actuarial.Batches;

/// <summary>A row's figures besides its premiums and reserve.</summary>
/// <param name="Sum">The first benefit's sum: as given, or as bought.</param>
/// <param name="Split">What the yearly premium pays for.</param>
/// <param name="SurrenderValue">At the time of the reserve; null if no time was given.</param>
/// <param name="PaidUpSum">At the time of the reserve; null if no time was given, or no benefit is left.</param>
public sealed record RowDetails(double Sum, PremiumSplit Split, double? SurrenderValue, double? PaidUpSum);

/// <summary>What a row has besides its three figures.</summary>
public sealed record RowNotes
{
    /// <summary>Why the row was refused; empty if it was priced.</summary>
    public IReadOnlyList<Problem> Problems { get; init; } = [];

    /// <summary>What a reader of its figures should know.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>Each stage's yearly premium; empty for a level premium.</summary>
    public IReadOnlyList<double> StagePremiums { get; init; } = [];

    /// <summary>Null unless the results were made with details.</summary>
    public RowDetails? Details { get; init; }
}

/// <summary>Holds a batch's answers. One can be filled again and again.</summary>
/// <param name="capacity">The most rows in a batch.</param>
/// <param name="withDetails">Whether every row gets <see cref="RowNotes.Details"/>.</param>
public sealed class BatchResults(int capacity, bool withDetails = false)
{
    private double[]? _reserves;
    private RowNotes?[]? _notes;

    /// <summary>The value of each row's benefits; not a number for a refused row.</summary>
    public double[] SinglePremiums { get; } = new double[capacity];

    /// <summary>Each row's yearly premium in the first stage; not a number for a refused row.</summary>
    public double[] AnnualPremiums { get; } = new double[capacity];

    /// <summary>Each row's reserve, when the rows have times; not a number for a refused row.</summary>
    public double[] Reserves => _reserves ??= new double[SinglePremiums.Length];

    /// <summary>Whether any row has notes.</summary>
    public bool HasNotes { get; private set; }

    internal bool WithDetails => withDetails;

    /// <summary>Null for a row that was priced at a level premium, with nothing more to say.</summary>
    /// <param name="row">From 0.</param>
    public RowNotes? NotesOn(int row) => _notes?[row];

    internal void Clear()
    {
        if (HasNotes)
        {
            Array.Clear(_notes!);
            HasNotes = false;
        }
    }

    internal void Set(
        int row,
        Contract contract,
        in Equation equation,
        ReadOnlySpan<double> stages,
        Linear sum,
        ValueFigures? value,
        IReadOnlyList<Warning> warnings)
    {
        SinglePremiums[row] = equation.SinglePremium;
        AnnualPremiums[row] = stages[0];
        if (value is { } figures)
        {
            Reserves[row] = figures.Reserve;
        }

        if (!withDetails && stages.Length == 1 && warnings.Count == 0)
        {
            return;
        }

        var details = withDetails
            ? new RowDetails(
                sum.At(equation.Unknown),
                equation.Split(stages[0], contract.Policy.Premium.ModalLoading),
                value?.SurrenderValue,
                value?.PaidUpSum)
            : null;
        var premiums = stages.Length > 1 ? stages.ToArray() : [];
        Note(row, new() { Warnings = warnings, StagePremiums = premiums, Details = details });
    }

    internal void Refuse(int row, RefusalException refusal)
    {
        SinglePremiums[row] = double.NaN;
        AnnualPremiums[row] = double.NaN;
        Reserves[row] = double.NaN;
        Note(row, new() { Problems = refusal.Problems });
    }

    private void Note(int row, RowNotes notes)
    {
        _notes ??= new RowNotes?[SinglePremiums.Length];
        _notes[row] = notes;
        HasNotes = true;
    }
}
