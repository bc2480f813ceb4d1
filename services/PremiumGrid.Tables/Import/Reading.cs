using PremiumGrid.Contracts.Tables.V1;
using PremiumGrid.Tables.Review;

namespace PremiumGrid.Tables.Import;

/// <summary>What the user said of a table, and what was assumed and suspected while it was read.</summary>
internal sealed class Reading(ImportTablesRequest options)
{
    public ImportTablesRequest Options => options;

    public List<string> Notes { get; } = [];

    public List<Suspicion> Suspicions { get; } = [];

    /// <summary>Whether the file is our own export, whose figures are taken just as they stand.</summary>
    public bool IsOurs { get; set; }

    /// <summary>Whether the user named the column and what it holds. No doubt then refuses it.</summary>
    public bool IsBelieved => IsOurs || options.ColumnContent != ColumnContent.Unspecified;

    /// <summary>The doubts that the user accepted, by name or by an option that answers them.</summary>
    public IEnumerable<DoubtKind> Accepted =>
    [
        .. options.AcceptedDoubts,
        .. options.ColumnContent == default ? [] : (DoubtKind[])[DoubtKind.Shape, DoubtKind.FewAges],
        .. options is { HasPer: true, Per: 1 } ? [DoubtKind.Unit] : (DoubtKind[])[],
    ];

    public void Note(string note)
    {
        if (!Notes.Contains(note))
        {
            Notes.Add(note);
        }
    }

    public void Suspect(Suspicion? suspicion)
    {
        if (suspicion is not null)
        {
            Suspicions.Add(suspicion);
        }
    }
}
