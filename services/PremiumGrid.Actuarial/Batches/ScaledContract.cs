using PremiumGrid.Actuarial.Legs;

namespace PremiumGrid.Actuarial.Batches;

/// <summary>
/// A contract for any row's amounts of money. Each leg's amount is a constant plus a multiple of each of them. The
/// multiples are not written out a second time: they are read off the contract itself, compiled once for each amount
/// with that one huge and the others next to nothing.
/// </summary>
internal sealed class ScaledContract
{
    /// <summary>Far too small to show in any figure, yet not 0, for which a leg would be left out.</summary>
    private static readonly double Trace = Math.ScaleB(1, -200);

    /// <summary>A power of two, so that dividing by it is exact.</summary>
    private static readonly double Huge = Math.ScaleB(1, 48);

    /// <summary>Anything below this came from a trace.</summary>
    private static readonly double Nothing = Math.ScaleB(1, -100);

    private readonly Linear[] _constants;
    private readonly Term[] _terms;

    private ScaledContract(Contract contract, Linear[] constants, Term[] terms)
    {
        Contract = contract;
        _constants = constants;
        _terms = terms;
    }

    /// <summary>For its legs, stages and terms; its own amounts mean nothing.</summary>
    public Contract Contract { get; }

    /// <summary>The number of figures that <see cref="At"/> gives.</summary>
    public int Length => _constants.Length;

    public long Bytes => (Length * 120L) + (_terms.Length * 24L) + Contract.ShapeBytes + 600;

    /// <summary>
    /// Null when some amount does more than scale the legs, as the sum does under a yearly step in money.
    /// </summary>
    /// <param name="count">The number of amounts.</param>
    /// <param name="zeros">A bit for each amount that is 0 in all the rows that will use it.</param>
    /// <param name="compile">Gives the contract for some amounts.</param>
    /// <exception cref="RefusalException">The contract is refused whatever its amounts.</exception>
    public static ScaledContract? Probe(int count, ulong zeros, Func<double[], Contract> compile)
    {
        double[] traces = [.. Enumerable.Range(0, count).Select(i => ((zeros >> i) & 1) == 1 ? 0 : Trace)];
        var contract = compile(traces);
        var constants = Array.ConvertAll(contract.Amounts(), Cleaned);
        var terms = new List<Term>();
        for (var source = 0; source < count; source++)
        {
            if (traces[source] == 0)
            {
                continue;
            }

            double[] amounts = [.. traces];
            amounts[source] = Huge;
            var probe = compile(amounts);
            if (!probe.HasLegsOf(contract))
            {
                return null;
            }

            foreach (var (target, amount) in probe.Amounts().Index())
            {
                var multiple = Cleaned((amount + (constants[target] * -1)) * (1 / Huge));
                if (!multiple.IsZero)
                {
                    terms.Add(new(target, source, multiple));
                }
            }
        }

        return new(contract, constants, [.. terms]);
    }

    /// <summary>Gives what <see cref="Contract.Amounts"/> would for a row.</summary>
    public void At(ReadOnlySpan<double> row, Span<Linear> amounts)
    {
        _constants.CopyTo(amounts);
        foreach (ref readonly var term in _terms.AsSpan())
        {
            amounts[term.Target] += term.Multiple * row[term.Source];
        }
    }

    /// <summary>
    /// The known parts that come from 1 of a row's amount, or from none of them if it is null, beside the multiples of
    /// the unknown. Those must not depend on the row, which holds whenever the unknown is a premium.
    /// </summary>
    public void PartFrom(int? source, Span<Linear> amounts)
    {
        _constants.CopyTo(amounts);
        for (var i = 0; source is not null && i < Length; i++)
        {
            amounts[i] = amounts[i] with { Fixed = 0 };
        }

        foreach (ref readonly var term in _terms.AsSpan())
        {
            if (term.Source == source)
            {
                amounts[term.Target] += term.Multiple;
            }
        }
    }

    private static Linear Cleaned(Linear amount) => new(Cleaned(amount.Fixed), Cleaned(amount.Multiple));

    private static double Cleaned(double value) => Math.Abs(value) < Nothing ? 0 : value;

    private readonly record struct Term(int Target, int Source, Linear Multiple);
}
