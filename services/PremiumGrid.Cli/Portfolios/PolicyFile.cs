using System.Buffers;
using nietras.SeparatedValues;
using PremiumGrid.Cli.Output;
using PremiumGrid.Cli.Policies;
using PremiumGrid.Contracts.Pricing.V1;
using PremiumGrid.Files;

namespace PremiumGrid.Cli.Portfolios;

/// <summary>
/// Reads a file of policies in chunks. Rows that differ only in ages, terms and amounts share a batch.
/// </summary>
internal sealed class PolicyFile : IDisposable
{
    /// <summary>With a packed cell's mark in a template's text, keeps a chunk's request well under 4 MiB.</summary>
    private const int MostTemplateText = 200_000;
    private const char PackedMark = '\u0001';

    private readonly PolicyRows _rows;
    private readonly PolicyColumn?[] _columns;
    private readonly Action<Batch, double>?[] _packers;
    private readonly double[] _packed;
    private readonly int _id;
    private readonly ArrayBufferWriter<char> _key = new();
    private long _count;

    /// <exception cref="InvalidDataException">The header cannot be used.</exception>
    public PolicyFile(string path, char? decimalMark)
    {
        _rows = new PolicyRows(path, decimalMark);
        var names = _rows.Names;
        _id = Array.IndexOf(names, "id");
        _columns = Array.ConvertAll(names, PolicyColumns.Find);
        if (names.Where(name => name.Length > 0).CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key is
            { } twice)
        {
            throw new InvalidDataException($"{path}: the column {twice} is there twice; remove one");
        }

        foreach (var name in names.Where((name, i) => _columns[i] is null && i != _id && name.Length > 0))
        {
            var nearest = Input.Nearest(name, PolicyColumns.All.Select(column => column.Name).Append("id"));
            Failure.Report($"warning: the column '{name}' is not known and is ignored; the nearest is {nearest}", 0);
        }

        Output = new AnswerColumns([.. _columns.OfType<PolicyColumn>()]);
        _packers = Array.ConvertAll(_columns, Packer);
        _packed = new double[names.Length];
    }

    public AnswerColumns Output { get; }

    /// <summary>Null at the end of the file.</summary>
    public Chunk? ReadChunk()
    {
        var (chunk, templateText) = (new Chunk(), 0);
        var batches = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
        while (chunk.Count < Chunk.MostRows && templateText < MostTemplateText && _rows.MoveNext())
        {
            var row = _rows.Reader.Current;
            var id = _id >= 0 && _id < row.ColCount ? row[_id].Span : [];
            _count++;
            var place = chunk.AddRow(id.IsEmpty ? $"{_count}" : id);
            try
            {
                ReadKey(row);
                if (!batches.TryGetValue(_key.WrittenSpan, out var index))
                {
                    chunk.Request.Batches.Add(
                        new Batch { Template = Template(row), FullQuotes = Output.NeedsFullQuotes });
                    chunk.Places.Add([]);
                    batches[_key.WrittenSpan] = index = chunk.Places.Count - 1;
                    templateText += _key.WrittenCount;
                }

                chunk.Places[index].Add(place);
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

    public void Dispose() => _rows.Dispose();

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
    private void ReadKey(SepReader.Row row)
    {
        if (row.ColCount != _columns.Length)
        {
            throw new InputException(
                $"line {row.LineNumberFrom}",
                $"it has {row.ColCount} cells and the header {_columns.Length}; check its commas and quotes");
        }

        _key.ResetWrittenCount();
        for (var i = 0; i < _columns.Length; i++)
        {
            var text = _columns[i] is null ? [] : row[i].Span.Trim();
            var isWhole = _packers[i] is not null && _columns[i]!.Name is not ("sum" or "duration");
            _packed[i] = _packers[i] switch
            {
                not null when Input.TryWhole(text, out var whole) => whole,
                not null
                    when !isWhole && _rows.DecimalMark == '.' && Input.TryNumber(text, isRate: false, out var number) =>
                    number,
                _ => double.NaN,
            };

            // Each cell's length goes before it, so that no two different rows have one key.
            text = double.IsNaN(_packed[i]) ? text : [];
            var span = _key.GetSpan(text.Length + 2);
            (span[0], span[1]) = (double.IsNaN(_packed[i]) ? '\0' : PackedMark, (char)text.Length);
            text.CopyTo(span[2..]);
            _key.Advance(text.Length + 2);
        }
    }

    /// <summary>
    /// A cell's numbers with decimal points and no grouping. What is not a number is left for the reader to name.
    /// </summary>
    private string Plain(PolicyColumn column, string cell)
    {
        var items = cell.Split('|', StringSplitOptions.TrimEntries);
        return string.Join('|', items.Select(item => string.Join(':', item.Split(':').Select(Number))));

        string Number(string text)
        {
            const string Remedy = "set --decimal-mark";
            var plain = Numbers.Plain(text, _rows.DecimalMark);
            if (plain is null && Numbers.DependsOnMark(text))
            {
                throw new InputException(
                    column.Name, $"the file does not settle what the comma or point in '{text}' means; {Remedy}");
            }

            return plain ?? text;
        }
    }

    private QuoteRequest Template(SepReader.Row row)
    {
        var cells = new List<(PolicyColumn, string)>();
        for (var i = 0; i < _columns.Length; i++)
        {
            if (_columns[i] is { } column && row[i].Span.Trim() is { Length: > 0 } text)
            {
                cells.Add(
                    text.Length <= MostTemplateText / 10
                        ? (column, column.IsNumeric ? Plain(column, text.ToString()) : text.ToString())
                        : throw new InputException(
                            column.Name,
                            $"it has {text.Length} characters; check the row's quotes"));
            }
        }

        return RequestBuilder.Build(cells);
    }
}
