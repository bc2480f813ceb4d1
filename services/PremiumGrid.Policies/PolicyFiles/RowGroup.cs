using System.Buffers;
using Google.Protobuf;
using PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Policies.PolicyFiles;

/// <summary>The rows of a chunk that share a template, which is the first row's whole request.</summary>
internal sealed class RowGroup(Batch batch, PackedColumn[] columns)
{
    private const int FirstRoom = 16;

    /// <summary>Row after row. It is borrowed, since a large book would otherwise keep the collector busy.</summary>
    private double[] _values = ArrayPool<double>.Shared.Rent(FirstRoom * columns.Length);

    /// <summary>The place in the chunk of each of its rows.</summary>
    public List<int> Places { get; } = [];

    public void Add(int place, ReadOnlySpan<double> values)
    {
        var used = Places.Count * columns.Length;
        if (used + values.Length > _values.Length)
        {
            var larger = ArrayPool<double>.Shared.Rent(2 * _values.Length);
            _values.CopyTo(larger, 0);
            ArrayPool<double>.Shared.Return(_values);
            _values = larger;
        }

        values.CopyTo(_values.AsSpan(used));
        Places.Add(place);
    }

    /// <summary>Ends the group. One row needs only the template.</summary>
    public Batch ToBatch()
    {
        for (var i = 0; Places.Count > 1 && i < columns.Length; i++)
        {
            batch.Columns.Add(ColumnAt(i));
        }

        ArrayPool<double>.Shared.Return(_values);
        _values = [];
        return batch;
    }

    private Column ColumnAt(int index)
    {
        var column = new Column { Field = columns[index].PathIn(batch.Template) };
        var isDate = columns[index].IsDate;
        UnsafeCollectionOperations.SetCount(column.Dates, isDate ? Places.Count : 0);
        UnsafeCollectionOperations.SetCount(column.Numbers, isDate ? 0 : Places.Count);
        var dates = UnsafeCollectionOperations.AsSpan(column.Dates);
        for (var row = 0; row < dates.Length; row++)
        {
            dates[row] = (int)_values[(row * columns.Length) + index];
        }

        var numbers = UnsafeCollectionOperations.AsSpan(column.Numbers);
        for (var row = 0; row < numbers.Length; row++)
        {
            numbers[row] = _values[(row * columns.Length) + index];
        }

        return column;
    }
}
