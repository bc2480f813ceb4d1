using System.Text.RegularExpressions;

namespace PremiumGrid.Tables.Import.Sheets;

/// <summary>
/// Puts together a table that is printed in panels side by side, each going on where the last stopped.
/// </summary>
internal static partial class Panels
{
    /// <summary>With a few ages missing it is still one table, and is refused for the gap.</summary>
    private const int WidestGap = 3;

    /// <summary>The blocks are in order of column, then of row.</summary>
    public static List<AgeBlock> Join(List<AgeBlock> blocks)
    {
        var (joined, used) = (new List<AgeBlock>(), new HashSet<AgeBlock>(ReferenceEqualityComparer.Instance));
        foreach (var block in blocks.Where(block => !used.Contains(block)))
        {
            var panels = blocks
                .Where(other => other.AgeColumn > block.AgeColumn && AreLevel(block, other) && !used.Contains(other))
                .Where(other => other.Rows[0].Age != block.Rows[0].Age || other.Key == block.Key)
                .TakeWhile(other => other.Rows[0].Age != block.Rows[0].Age)
                .Where(other => AreAlike(block, other))
                .ToList();
            while (panels.Count > 0 && !GoOn(RowsOf(block, panels)))
            {
                panels.RemoveAt(panels.Count - 1);
            }

            used.UnionWith(panels);
            joined.Add(panels.Count == 0 ? block : block with
            {
                Rows = RowsOf(block, panels),
                Notes = [.. block.Notes, .. panels.SelectMany(panel => panel.Notes), $"joined {panels.Count + 1} panels"],
            });
        }

        return joined;
    }

    private static bool AreLevel(AgeBlock left, AgeBlock right) =>
        left.Rows[0].Row <= right.Rows[^1].Row && right.Rows[0].Row <= left.Rows[^1].Row;

    /// <summary>Whether the right has the left's columns, and no heading, label or title that the left lacks.</summary>
    private static bool AreAlike(AgeBlock left, AgeBlock right)
    {
        var shift = right.AgeColumn - left.AgeColumn;
        var columns = left.FigureColumns();
        return columns.Length > 0
            && !columns.Select(column => column + shift).Except(right.FigureColumns()).Any()
            && Extra(left, right).All(column => column > columns[^1] + shift && !MayBeRates(right, column))
            && right.Tags.TrueForAll(tag => left.Tags.Exists(own => own.Value == tag.Value) || IsBeyond(tag))
            && (left.OwnTitle.Contains(right.OwnTitle, StringComparison.OrdinalIgnoreCase)
                || Headings.NamesContinuation(right.OwnTitle))
            && columns.All(column => !Plain(right, column + shift).Except(Plain(left, column)).Any());

        // A column that only the last panel has, and that names no kind of life, is a remark on the whole sheet.
        bool IsBeyond((int Column, string Heading, string Value) tag) =>
            tag.Column > columns[^1] + shift && left.Tags.Count == 0 && !Labels.NamesKindOfLife(tag.Value);

        static IEnumerable<string> Plain(AgeBlock block, int column) => block.Headings(column, spanning: false)
            .Where(heading => !Headings.NamesContinuation(heading))
            .Select(heading => RepeatSuffix().Replace(heading, "").ToUpperInvariant());
    }

    /// <summary>The last panel may have the sheet's other columns to its right.</summary>
    private static IEnumerable<int> Extra(AgeBlock left, AgeBlock right) =>
        right.FigureColumns().Except(left.FigureColumns().Select(column => column + right.AgeColumn - left.AgeColumn));

    private static bool MayBeRates(AgeBlock block, int column) =>
        SheetColumn.All(block, new()).Exists(each =>
            each.Index == column && (each.Meaning <= Meaning.CapitalL || each.IsUnnamedMortality()));

    /// <summary>In order of age. A row that ends one panel and is repeated to start the next is taken once.</summary>
    private static List<AgeRow> RowsOf(AgeBlock first, List<AgeBlock> others)
    {
        var columns = first.FigureColumns();
        var later = others.SelectMany(panel => panel.Rows, (panel, at) => at with
        {
            Shift = panel.AgeColumn - first.AgeColumn,
        });
        return
        [
            .. first.Rows.Concat(later)
                .DistinctBy(at => (at.Age, string.Join('\n', columns.Select(c => first.Grid[at.Row, c + at.Shift]))))
                .OrderBy(at => at.Age),
        ];
    }

    private static bool GoOn(List<AgeRow> rows) =>
        rows.Zip(rows.Skip(1)).All(pair => pair.Second.Age - pair.First.Age is >= 1 and <= WidestGap + 1);

    /// <summary>What pandas and R add to a heading that is there twice.</summary>
    [GeneratedRegex(@"(?<=\p{L})\.+[0-9]+$")]
    private static partial Regex RepeatSuffix();
}
