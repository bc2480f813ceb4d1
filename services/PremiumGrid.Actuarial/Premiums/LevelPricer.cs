using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PremiumGrid.Actuarial.Legs;
using PremiumGrid.Actuarial.Policies;
using PremiumGrid.Actuarial.Valuation;

namespace PremiumGrid.Actuarial.Premiums;

/// <summary>Policies that differ only in these numbers. An empty span keeps the example's value.</summary>
internal readonly ref struct LevelRows
{
    public ReadOnlySpan<int> FirstAges { get; init; }

    public ReadOnlySpan<int> SecondAges { get; init; }

    public ReadOnlySpan<int> TermYears { get; init; }

    public ReadOnlySpan<int> PayYears { get; init; }

    public ReadOnlySpan<double> Sums { get; init; }

    public Span<double> SinglePremiums { get; init; }

    public Span<double> AnnualPremiums { get; init; }
}

/// <summary>
/// Prices many net level policies like one already quoted, with that quote's own columns and weights. It checks and
/// resolves nothing itself: it stops at any row that is out of the ordinary or at an age it has not been shown.
/// </summary>
internal sealed class LevelPricer
{
    private const int Ages = Limits.MaxAge + 1;

    private readonly Start[] _first = new Start[Ages];
    private readonly (double Single, double Annual)[]?[] _unitRates = new (double, double)[Ages][];
    private readonly Start[] _second;
    private readonly JointRows[] _jointByGap;
    private readonly Vector256<double> _benefitWeights;
    private readonly Vector256<double> _premiumWeights;
    private readonly Status _status;
    private readonly bool _matures;
    private readonly (int First, int Second) _ages;
    private readonly PolicyYears _cover;
    private readonly int _payYears;
    private readonly double _sum;

    private LevelPricer(Quote example, ColumnValuer columns, (int, int) ages)
    {
        var (contract, benefit) = (example.Contract, example.Contract.Policy.Benefits[0]);
        var twoLives = contract.LifeCount == 2;
        _second = twoLives ? new Start[Ages] : [];
        _jointByGap = twoLives ? new JointRows[2 * Ages] : [];
        (_ages, _cover, _sum, _status) = (ages, benefit.Cover, benefit.FirstAmount, contract.PremiumStatus);
        _payYears = contract.Policy.Premium.PayYears ?? (benefit.DeferYears > 0 ? benefit.DeferYears : 0);
        foreach (ref readonly var leg in contract.Legs)
        {
            if (leg.Kind == LegKind.Endowment)
            {
                _matures = true;
            }
            else if (leg.Role == Role.Premium)
            {
                _premiumWeights = columns.Weights.For(leg, example.Basis.Method);
            }
            else
            {
                _benefitWeights = columns.Weights.For(leg, example.Basis.Method);
            }
        }
    }

    /// <summary>
    /// Null unless the quote is one level benefit for a net level premium, on columns that other ages share.
    /// </summary>
    public static LevelPricer? Like(Quote example, (int First, int Second) ages, bool jointColumnsAreShared)
    {
        var (contract, policy) = (example.Contract, example.Contract.Policy);
        var plain = policy.Benefits is [{ IsContingent: false, MaturitySum: null, SurvivorShare: 0, LifeIndexes: [] }]
            && policy.Premium is { GivenPremium: null, ModalLoading: null }
            && policy.Premium.Scale == PremiumScale.Level
            && policy.Expenses == Expenses.None
            && (contract.LifeCount == 1 || jointColumnsAreShared);
        foreach (ref readonly var leg in contract.Legs)
        {
            plain &= leg.Role is Role.Benefit or Role.Premium
                && leg.Status == contract.PremiumStatus
                && ColumnValuer.CanValue(leg, example.Basis.Method);
        }

        return plain && example.Basis.Columns is { } columns ? new LevelPricer(example, columns, ages) : null;
    }

    /// <summary>Takes the columns for some ages from the basis of a quote like the example.</summary>
    public void Learn(Basis basis, (int First, int Second) ages)
    {
        if (basis.Columns is not { } columns)
        {
            return;
        }

        _first[ages.First] = new(columns.First, basis.Lives[0].YearsGiven);
        if (columns.JointTable is { } joint)
        {
            _second[ages.Second] = new(columns.Second, basis.Lives[1].YearsGiven);
            _jointByGap[ages.Second - ages.First + Ages] = new(
                joint.Rows,
                basis.Lives[0].Age - ages.First - joint.FirstAge);
        }
    }

    /// <summary>Prices rows from one up to another, and gives the first that it could not.</summary>
    public int Run(in LevelRows rows, int from, int to)
    {
        var isPair = _second.Length > 0;
        return rows.PayYears.IsEmpty && (!isPair || rows.TermYears.IsEmpty)
            ? RunByKeys(rows, isPair ? rows.SecondAges : rows.TermYears, from, to)
            : RunEach(rows, from, to);
    }

    private int RunEach(in LevelRows rows, int from, int to) =>
        (_second.Length, ColumnValuer.IsLastSurvivor(_status)) switch
        {
            (0, _) => Run<OneLife>(rows, from, to),
            (_, true) => Run<LastSurvivor>(rows, from, to),
            _ => Run<JointLives>(rows, from, to),
        };

    /// <summary>
    /// When only the age, one other key (the second age, or a single life's term) and the sum vary, each age and key is
    /// valued once, and its rates for a sum of 1 are kept.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int RunByKeys(LevelRows rows, ReadOnlySpan<int> keys, int from, int to)
    {
        var unitRates = _unitRates;
        for (var row = from; row < to; row++)
        {
            var age = rows.FirstAges.IsEmpty ? _ages.First : rows.FirstAges[row];
            var key = keys.IsEmpty ? 0 : keys[row];
            var sum = rows.Sums.IsEmpty ? _sum : rows.Sums[row];
            if ((uint)age >= Ages || (uint)key >= Ages || !(sum > 0 && sum <= Limits.MaxAmount))
            {
                return row;
            }

            ref var unit = ref (unitRates[age] ??= new (double, double)[Ages])[key];
            if (unit.Single == 0 && !TryValueUnit(age, keys.IsEmpty ? keys : keys.Slice(row, 1), ref unit))
            {
                return row;
            }

            rows.SinglePremiums[row] = sum * unit.Single;
            rows.AnnualPremiums[row] = sum * unit.Annual;
        }

        return to;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryValueUnit(int age, ReadOnlySpan<int> key, ref (double Single, double Annual) unit)
    {
        var one = new LevelRows
        {
            FirstAges = [age],
            SecondAges = _second.Length > 0 ? key : default,
            TermYears = _second.Length > 0 ? default : key,
            Sums = [1],
            SinglePremiums = new(ref unit.Single),
            AnnualPremiums = new(ref unit.Annual),
        };
        return RunEach(one, 0, 1) == 1;
    }

    // Fully optimised at once: a command prices its whole file before tiered compilation would catch up.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Run<TStatus>(LevelRows rows, int from, int to)
        where TStatus : struct
    {
        var (first, second, jointByGap) = (_first, _second, _jointByGap);
        for (var row = from; row < to; row++)
        {
            var age = rows.FirstAges.IsEmpty ? _ages.First : rows.FirstAges[row];
            if ((uint)age >= (uint)first.Length || !TryReadTerms(rows, row, out var end, out var payYears, out var sum))
            {
                return row;
            }

            // An age not yet shown has no safe years.
            ref readonly var x = ref first[age];
            if (end > x.SafeYears)
            {
                return row;
            }

            double single, annuity;
            if (typeof(TStatus) == typeof(OneLife))
            {
                (single, annuity) = Value(x.Tails, end, payYears, sum);
            }
            else
            {
                var otherAge = rows.SecondAges.IsEmpty ? _ages.Second : rows.SecondAges[row];
                if ((uint)otherAge >= (uint)second.Length || end > second[otherAge].SafeYears
                    || jointByGap[otherAge - age + Ages] is not { Rows: not null } shared)
                {
                    return row;
                }

                var joint = new Tails(shared.Rows, age + shared.Offset);
                if (!joint.IsAccurate)
                {
                    return row;
                }

                (single, annuity) = typeof(TStatus) == typeof(JointLives)
                    ? Value(joint, end, payYears, sum)
                    : Value(new LastSurvivorTails(x.Tails, second[otherAge].Tails, joint), end, payYears, sum);
            }

            if (!(single > 0))
            {
                return row;
            }

            rows.SinglePremiums[row] = single;
            rows.AnnualPremiums[row] = single / annuity;
        }

        return to;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryReadTerms(in LevelRows rows, int row, out int end, out int payYears, out double sum)
    {
        var usual = true;
        end = _cover.To;
        if (!rows.TermYears.IsEmpty)
        {
            usual = (uint)(rows.TermYears[row] - 1) < Limits.MaxYears;
            end = _cover.From + rows.TermYears[row];
        }

        payYears = _payYears > 0 ? _payYears : end;
        if (!rows.PayYears.IsEmpty)
        {
            payYears = rows.PayYears[row];
            usual &= (uint)(payYears - 1) < Limits.MaxYears;
        }

        sum = rows.Sums.IsEmpty ? _sum : rows.Sums[row];
        return usual && payYears <= end && sum > 0 && sum <= Limits.MaxAmount;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Single, double Annuity) Value<TTails>(TTails tails, int end, int payYears, double sum)
        where TTails : struct, ITails
    {
        var (atIssue, atEnd) = (tails.At(0), tails.At(end));
        var single =
            sum * ColumnWeights.Apply(_benefitWeights, _cover.From == 0 ? atIssue : tails.At(_cover.From), atEnd);
        single += _matures ? sum * atEnd[ColumnWeights.D] : 0;
        return (single, ColumnWeights.Apply(_premiumWeights, atIssue, payYears == end ? atEnd : tails.At(payYears)));
    }

    /// <summary>
    /// A life's columns at one age, and the years of cover that do not reach an open table's closing year.
    /// </summary>
    private readonly record struct Start(Tails Tails, int SafeYears);

    /// <summary>Joint columns, and what to add to the first life's age to find its row.</summary>
    private readonly record struct JointRows(Vector256<double>[] Rows, int Offset);

    private struct OneLife;

    private struct JointLives;

    private struct LastSurvivor;
}
