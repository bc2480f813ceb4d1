using PremiumGrid.Actuarial.Valuation;

namespace PremiumGrid.Actuarial.Batches;

/// <summary>
/// A pricer's policies and bases, and the cells that rows have made of them. When the cells outgrow their allowance
/// they are all dropped, and made again as rows need them.
/// </summary>
internal sealed class CellCache(IReadOnlyList<RowAmount> amounts, long mostBytes)
{
    private const int EntryBytes = 50;

    private readonly Dictionary<(int Policy, int Lives, ulong Zeros), Form?> _forms = [];
    private readonly Dictionary<Key, Cell?> _cells = [];
    private readonly Dictionary<int, LegValues> _legValues = [];

    public List<BatchPolicy> Policies { get; } = [];

    public List<(Basis Pricing, Basis? Valuation)> Bases { get; } = [];

    /// <summary>An estimate of what the cells hold.</summary>
    public long Bytes { get; private set; }

    /// <summary>Null when the cell's rows must each be quoted alone.</summary>
    /// <param name="policy">Its number.</param>
    /// <param name="basis">Its number.</param>
    /// <param name="zeros">A bit for each of the row's amounts that is 0, since that leaves out a leg.</param>
    public Cell? Find(int policy, int basis, ulong zeros)
    {
        var key = new Key(policy, basis, zeros);
        if (_cells.TryGetValue(key, out var cell))
        {
            return cell;
        }

        if (Bytes > mostBytes)
        {
            _forms.Clear();
            _cells.Clear();
            _legValues.Clear();
            Bytes = 0;
        }

        var pricing = Bases[basis].Pricing;
        cell = FormOf(policy, pricing.Lives.Length, zeros) is { } form ? Cell.Of(form, pricing, amounts.Count) : null;
        Bytes += EntryBytes + (cell?.Bytes ?? 0);
        _cells[key] = cell;
        return cell;
    }

    /// <summary>Null when the cell's reserves must each be found by a single quote.</summary>
    public CellReserves? ReservesOf(Cell cell, int basis)
    {
        var (pricing, valuation) = Bases[basis];
        if (cell.Reserves is not null)
        {
            return cell.Reserves;
        }

        if (cell.Form.Valued is not { } form || (valuation ?? pricing).Lives.Length != pricing.Lives.Length)
        {
            return null;
        }

        if (!_legValues.TryGetValue(basis, out var values))
        {
            values = new(valuation ?? pricing);
            _legValues[basis] = values;
            Bytes += values.Bytes;
        }

        var before = values.Bytes;
        try
        {
            cell.Reserves = new(form, values, isOtherBasis: valuation is not null);
        }
        catch (RefusalException)
        {
            return null;
        }
        finally
        {
            Bytes += values.Bytes - before + (cell.Reserves?.Bytes ?? 0);
        }

        return cell.Reserves;
    }

    private Form? FormOf(int policy, int lives, ulong zeros)
    {
        if (!_forms.TryGetValue((policy, lives, zeros), out var form))
        {
            form = Form.Of(Policies[policy], amounts, zeros, lives);
            _forms[(policy, lives, zeros)] = form;

            // Allowing for the legs as they are valued, too.
            Bytes += EntryBytes + (3 * (form?.Priced.Bytes ?? 0));
        }

        return form;
    }

    private readonly record struct Key(int Policy, int Basis, ulong Zeros)
    {
        public override int GetHashCode() => (Policy * 1_000_003) + Basis + ((int)Zeros * 7_368_787);
    }
}
