using PremiumGrid.Actuarial;
using PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Tables.Import;

/// <summary>A table seen in a file. Reading it adds to its notes, or refuses it.</summary>
/// <param name="Label">Tells it from the file's other tables.</param>
/// <param name="Description">What the file says of it.</param>
/// <param name="Read">Gives its content, without a name.</param>
internal sealed record Candidate(string Label, string Description, Func<List<string>, CreateTableRequest> Read)
{
    /// <summary>The name that the file gives it.</summary>
    public string? Name { get; init; }

    public static RefusalException Refuse(FormattableString cause) => new("content", cause);
}
