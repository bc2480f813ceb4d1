using System.Buffers;
using PremiumGrid.Cli.Output;
using PremiumGrid.Cli.Policies;
using PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Cli.Portfolios;

/// <summary>
/// Reads a file of policies in chunks. Rows that differ only in ages, terms and amounts share a batch.
/// </summary>
internal sealed class PolicyFile
{
    /// <summary>With a packed cell's mark in a template's text, keeps a chunk's request well under 4 MiB.</summary>
    private const int MostTemplateText = 200_000;
    private const char PackedMark = '#';

    private readonly PolicyRows _rows;
    private readonly PolicyColumn?[] _columns;
    private readonly Action<Batch, double>?[] _packers;
    private readonly double[] _packed;
    private readonly ArrayBufferWriter<char> _key = new();
    private long _count;

    public PolicyFile(PolicyRows rows)
    {
        _rows = rows;
        _columns = rows.Columns;
        Output = new AnswerColumns([.. _columns.OfType<PolicyColumn>()]);
        _packers = Array.ConvertAll(_columns, Packer);
        _packed = new double[_columns.Length];
    }

    public AnswerColumns Output { get; }

    /// <summary>Null at the end of the file.</summary>
    public Chunk? ReadChunk()
    {
        var (chunk, templateText) = (new Chunk(), 0);
        var batches = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
        while (chunk.Count < Chunk.MostRows && templateText < MostTemplateText && _rows.MoveNext())
        {
            var id = _rows.Id;
            _count++;
            var place = chunk.AddRow(id.IsEmpty ? $"{_count}" : id);
            try
            {
                _rows.Check();
                ReadKey();

                // A batch with no arrays has one row, so a row that packs nothing cannot join another.
                if (!batches.TryGetValue(_key.WrittenSpan, out var index) || Array.TrueForAll(_packed, double.IsNaN))
                {
                    chunk.Request.Batches.Add(
                        new Batch { Template = Template(), FullQuotes = Output.NeedsFullQuotes });
                    chunk.Places.Add([]);
                    batches[_key.WrittenSpan] = index = chunk.Places.Count - 1;
                    templateText += _key.WrittenCount;
                }

                chunk.Places[index].Add(place);
                if (_rows.Warning is { } warning)
                {
                    chunk.Warnings.Add((place, warning));
                }

                for (var i = 0; i < _packed.Length; i++)
                {
                    if (!double.IsNaN(_packed[i]))
                    {
                        _packers[i]!(chunk.Request.Batches[index], _packed[i]);
                    }
                }
            }
            catch (InputException error)
            {
                chunk.Unread.Add((place, error.Message));
            }
        }

        return chunk.Count > 0 ? chunk : null;
    }

    private static Action<Batch, double>? Packer(PolicyColumn? column) => column?.Name switch
    {
        "age" => (batch, age) => Ages(batch, 0).Values.Add((int)age),
        "age2" => (batch, age) => Ages(batch, 1).Values.Add((int)age),
        "term" => (batch, years) => batch.TermYears.Add((int)years),
        "pay_years" => (batch, years) => batch.PayYears.Add((int)years),
        "sum" => (batch, sum) => batch.Sums.Add(sum),
        "duration" => (batch, years) => batch.DurationYears.Add(years),
        _ => null,
    };

    private static AgeColumn Ages(Batch batch, int life)
    {
        while (batch.Ages.Count <= life)
        {
            batch.Ages.Add(new AgeColumn());
        }

        return batch.Ages[life];
    }

    /// <summary>
    /// Reads the packed cells, and joins the text of the others. One that is not a plain number stays text.
    /// </summary>
    private void ReadKey()
    {
        _key.ResetWrittenCount();
        for (var i = 0; i < _columns.Length; i++)
        {
            var isPacked = _packers[i] is not null
                && _rows.Numbers.TryRead(i, out _packed[i])
                && (_packed[i] == (int)_packed[i] || _columns[i]!.Name is "sum" or "duration");
            _packed[i] = isPacked ? _packed[i] : double.NaN;

            // Each cell's kind and length go before it, so that no two different rows have one key.
            var text = isPacked || _columns[i] is null ? [] : _rows.Cells[i];
            var span = _key.GetSpan(text.Length + 2);
            span[0] = isPacked ? PackedMark : (char)(text.IsEmpty ? 0 : _rows.Cells.Kind(i));
            span[1] = (char)text.Length;
            text.CopyTo(span[2..]);
            _key.Advance(text.Length + 2);
        }
    }

    private QuoteRequest Template()
    {
        var cells = new List<(PolicyColumn, string)>();
        for (var i = 0; i < _columns.Length; i++)
        {
            if (_columns[i] is { } column && !_rows.Cells[i].IsEmpty)
            {
                cells.Add((column, _rows.Text(i)));
            }
        }

        return RequestBuilder.Build(cells);
    }
}
