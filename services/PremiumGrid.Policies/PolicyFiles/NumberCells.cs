using System.Buffers;
using PremiumGrid.Contracts.Pricing.V1;
using PremiumGrid.Files;
using PremiumGrid.Policies.Rows;
using PremiumGrid.Policies.Vocabulary;

namespace PremiumGrid.Policies.PolicyFiles;

/// <summary>Reads the current row's numbers by the file's decimal mark, with any grouping and currency sign.</summary>
internal sealed class NumberCells
{
    private const int SampleCharacters = 1 << 16;

    private static readonly SearchValues<char> Figures = SearchValues.Create("0123456789.,");

    private readonly RowSource _rows;
    private readonly PolicyColumn?[] _columns;
    private readonly FileWarnings _warnings;
    private readonly int[] _numeric;
    private readonly int[] _money;
    private readonly bool _isMarkGiven;

    /// <summary>Null when the start of the file does not tell.</summary>
    private readonly char? _mark;

    /// <summary>What the whole file tells, looked for only when a number could be either of two.</summary>
    private readonly Lazy<char?> _lateMark;

    private Money _fileCurrency = Money.Read("");

    public NumberCells(RowSource rows, PolicyColumn?[] columns, char? mark, FileWarnings warnings)
    {
        _rows = rows;
        _columns = columns;
        _warnings = warnings;
        _numeric = [.. Enumerable.Range(0, columns.Length).Where(i => columns[i]?.IsNumeric == true)];
        _money = Array.FindAll(_numeric, i => columns[i] is { IsMoney: true } or { Kind: FieldKind.Stage });
        _isMarkGiven = mark is not null;
        _mark = mark ?? (rows.Separator is null ? null : MarkAtStart());
        _lateMark = new(() => AgreedMark(_numeric) ?? MarkOfOtherColumns());
    }

    /// <summary>
    /// Reads a cell that holds one number; false if it is empty or holds anything else. Digits with a decimal mark
    /// allocate nothing.
    /// </summary>
    public bool TryRead(int column, out double value)
    {
        var text = _rows[column];
        return Numbers.TryDigits(text, _rows.Kind(column) == CellKind.Text ? _mark : '.', out value)
            || (!text.IsEmpty && Input.TryNumber(Plain(column), _columns[column]!.IsRate, out value));
    }

    /// <summary>
    /// A cell's numbers with decimal points and no grouping. What is not a number is left for the reader to name.
    /// </summary>
    public string Plain(int column)
    {
        var cell = _rows[column].ToString();
        if (_rows.Kind(column) != CellKind.Text)
        {
            return cell;
        }

        var items = cell.Split('|', StringSplitOptions.TrimEntries)
            .Select(item => string.Join(':', item.Split(':').Select(part => Plain(column, part))));
        return string.Join('|', items);
    }

    /// <summary>Nothing is converted, so one policy's amounts must be in one currency.</summary>
    public void CheckCurrencies()
    {
        Money? seen = null;
        foreach (var column in _money)
        {
            if (!_rows[column].ContainsAnyExcept(Figures))
            {
                continue;
            }

            foreach (var money in Parts(_rows, column).Select(Money.Read).Where(money => money.Sign.Length > 0))
            {
                seen = Shared(seen ?? money, money) ?? throw new InputException(
                    _columns[column]!.Name,
                    $"it is in {money.Sign} and another amount in {seen!.Value.Sign}; give a policy one currency");
            }
        }

        if (seen is not { } ofRow)
        {
            return;
        }

        if (Shared(_fileCurrency, ofRow) is { } shared)
        {
            _fileCurrency = shared;
        }
        else if (_warnings.IsFirst("currencies"))
        {
            _warnings.Add($"the file has amounts in {_fileCurrency.Sign} and, on line {_rows.Line}, in {ofRow.Sign}; "
                + "nothing is converted, so each row's results are in its own currency");
        }
    }

    private static Money? Shared(Money first, Money second) =>
        (first.Currencies & second.Currencies) is not 0 and var both
            ? (first.Sign.Length > 0 ? first : second) with { Currencies = both }
            : null;

    private static string[] Parts(RowSource rows, int column) =>
        rows[column].ToString().Split(['|', ':'], StringSplitOptions.TrimEntries);

    /// <summary>The typed numbers of a row that have a point or a comma.</summary>
    private static IEnumerable<string> Telling(RowSource row, IEnumerable<int> columns) => columns
        .Where(column => row.Kind(column) == CellKind.Text && row[column].ContainsAny('.', ','))
        .SelectMany(column => Parts(row, column))
        .Select(part => Money.Read(part).Amount)
        .Where(part => part.AsSpan().ContainsAny('.', ','));

    private string Plain(int column, string text)
    {
        var money = _money.Contains(column) ? Money.Read(text) : new(text, "", Money.AnyCurrency);
        var plain = Numbers.Plain(money.Amount, _mark);
        if (!Numbers.DependsOnMark(money.Amount))
        {
            return plain ?? text;
        }

        if (plain is null && _mark is null && _lateMark.Value is { } late)
        {
            plain = Numbers.Plain(money.Amount, late);
        }

        // Money is hardly ever written to three places, so €100.000 is a hundred only if the user says so.
        var isDoubtful = money.Sign.Length > 0 && !_isMarkGiven && plain is [.., '.', _, _, _]
            && Numbers.Plain(money.Amount, null) is null;
        return plain is not null && !isDoubtful
            ? plain
            : throw new InputException(
                _columns[column]!.Name,
                $"the file does not settle what the comma or point in '{text}' means; set --decimal-mark");
    }

    /// <summary>What most of a text file's first numbers use; failing that, a point if commas part its cells.</summary>
    private char? MarkAtStart()
    {
        var telling = new HashSet<string>();
        var read = 0;
        foreach (var row in PolicyRows.Ahead(_rows).TakeWhile(_ => read < SampleCharacters))
        {
            telling.UnionWith(Telling(row, _numeric));
            read += Enumerable.Range(0, row.Count).Sum(column => row[column].Length + 1);
        }

        return Numbers.DetectMark(telling) ?? (_rows.Separator == ',' ? '.' : null);
    }

    /// <summary>The mark of every number in these columns that tells; null if none does, or if they differ.</summary>
    private char? AgreedMark(int[] columns)
    {
        var marks = PolicyRows.Ahead(_rows)
            .SelectMany(row => Telling(row, columns))
            .Select(number => Numbers.DetectMark([number]))
            .OfType<char>();
        return marks.Distinct().Take(2).ToList() is [var only] ? only : null;
    }

    /// <summary>A spreadsheet has few numbers typed as text, so those of the user's own columns count too.</summary>
    private char? MarkOfOtherColumns() =>
        _rows.Separator is null ? AgreedMark([.. Enumerable.Range(0, _columns.Length)]) : null;
}
