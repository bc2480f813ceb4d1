using System.Buffers;
using PremiumGrid.Contracts.Pricing.V1;
using PremiumGrid.Policies.Answers;

namespace PremiumGrid.Policies.PolicyFiles;

/// <summary>
/// A run of a file's rows: their ids, the batches that they were grouped into, and where each answer belongs.
/// </summary>
public sealed class Chunk
{
    public const int MostRows = 8192;

    private readonly ArrayBufferWriter<char> _ids = new();
    private readonly List<int> _idEnds = [0];

    /// <summary>One for each batch of its request.</summary>
    internal List<RowGroup> Groups { get; } = [];

    public int BatchCount => Groups.Count;

    /// <summary>The rows that could not be read.</summary>
    public List<(int Place, string Error)> Unread { get; } = [];

    /// <summary>What was doubtful in the rows that were read.</summary>
    public List<(int Place, string Warning)> Warnings { get; } = [];

    public int Count => _idEnds.Count - 1;

    public int AddRow(ReadOnlySpan<char> id)
    {
        _ids.Write(id);
        _idEnds.Add(_ids.WrittenCount);
        return Count - 1;
    }

    /// <summary>Puts the answers for some rows of one of its batches in their places.</summary>
    public void Unpack(int batch, PricedRows rows, Answer[] answers)
    {
        var (places, firstRow) = (Groups[batch].Places, rows.FirstRow);
        Answer.Unpack(rows, answers, row => places[firstRow + row]);
    }

    /// <summary>Ends the chunk.</summary>
    public PriceBatchesRequest ToRequest() => new() { Batches = { Groups.Select(group => group.ToBatch()) } };

    /// <summary>Writes every row in the file's order, and gives the number refused.</summary>
    public int Write(CsvWriter csv, AnswerColumns columns, Answer[] answers)
    {
        Unread.ForEach(row => answers[row.Place] = new() { Error = row.Error });
        foreach (var (place, warning) in Warnings)
        {
            ref var answer = ref answers[place];
            answer.Warning = string.IsNullOrEmpty(answer.Warning) ? warning : $"{warning}; {answer.Warning}";
        }

        var refused = 0;
        for (var row = 0; row < Count; row++)
        {
            csv.Text(_ids.WrittenSpan[_idEnds[row].._idEnds[row + 1]]);
            columns.Write(csv, answers[row]);
            refused += answers[row].Error is null ? 0 : 1;
        }

        return refused;
    }
}
