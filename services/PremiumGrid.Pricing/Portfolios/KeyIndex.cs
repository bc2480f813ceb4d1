using System.Runtime.CompilerServices;

namespace PremiumGrid.Pricing.Portfolios;

/// <summary>
/// Numbers the distinct rows of some columns: 0, 1, 2…. A dictionary would need each row copied out to be its key, and
/// would take several times as long as pricing it.
/// </summary>
internal sealed class KeyIndex(int width)
{
    public const int Unknown = -1;

    /// <summary>Differs in each process, so that nobody can choose rows that all fall in one slot.</summary>
    private static readonly ulong Multiplier = (ulong)Random.Shared.NextInt64() | 1;

    /// <summary>A key's number plus 1, or 0 for an empty slot. At most a quarter are full.</summary>
    private int[] _slots = new int[64];
    private long[] _keys = new long[16 * width];
    private int _count;

    /// <summary>Gives the number of each row, or <see cref="Unknown"/>. True when all are known.</summary>
    // Fully optimised at once: a command prices its whole file before tiered compilation would catch up.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool FindAll(double[][] columns, Span<int> numbers)
    {
        var missing = 0;
        for (var row = 0; row < numbers.Length; row++)
        {
            numbers[row] = Find(columns, row);
            missing |= numbers[row];
        }

        return missing >= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(double[][] columns, int row)
    {
        var hash = 0UL;
        foreach (var column in columns)
        {
            hash = Mix(hash, BitConverter.DoubleToInt64Bits(column[row]));
        }

        for (var slot = SlotOf(hash); ; slot = (slot + 1) & (_slots.Length - 1))
        {
            var number = _slots[slot] - 1;
            if (number == Unknown || Matches(columns, row, number))
            {
                return number;
            }
        }
    }

    /// <summary>Numbers a row that is not known yet.</summary>
    public int Add(double[][] columns, int row)
    {
        if (4 * (_count + 1) > _slots.Length)
        {
            _slots = new int[2 * _slots.Length];
            Array.Resize(ref _keys, _slots.Length / 4 * width);
            for (var number = 0; number < _count; number++)
            {
                Place(number);
            }
        }

        for (var i = 0; i < width; i++)
        {
            _keys[(_count * width) + i] = BitConverter.DoubleToInt64Bits(columns[i][row]);
        }

        Place(_count);
        return _count++;
    }

    /// <summary>A round number differs from another only in its highest bits, so those are folded down first.</summary>
    private static ulong Mix(ulong hash, long bits)
    {
        hash ^= (ulong)bits;
        return (hash ^ (hash >> 32)) * Multiplier;
    }

    private int SlotOf(ulong hash)
    {
        var scrambled = (hash ^ (hash >> 29)) * 0x9E3779B97F4A7C15;
        return (int)(scrambled >> 32) & (_slots.Length - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Matches(double[][] columns, int row, int number)
    {
        var at = number * columns.Length;
        foreach (var column in columns)
        {
            if (_keys[at++] != BitConverter.DoubleToInt64Bits(column[row]))
            {
                return false;
            }
        }

        return true;
    }

    private void Place(int number)
    {
        var hash = 0UL;
        foreach (var bits in _keys.AsSpan(number * width, width))
        {
            hash = Mix(hash, bits);
        }

        var slot = SlotOf(hash);
        while (_slots[slot] != 0)
        {
            slot = (slot + 1) & (_slots.Length - 1);
        }

        _slots[slot] = number + 1;
    }
}
