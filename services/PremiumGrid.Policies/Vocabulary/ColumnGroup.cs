using PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Policies.Vocabulary;

/// <summary>Columns that are shown together: in the command's help, the page's form and the manual.</summary>
/// <param name="Name">For programs.</param>
/// <param name="Title">For people. A group that repeats has the title of one member.</param>
/// <param name="Path">The part of the quote request that an error names when it is about the whole group.</param>
/// <param name="Fields">Its columns, and the selectors by which a form chooses among them.</param>
public sealed record ColumnGroup(string Name, string Title, string Path, IReadOnlyList<PolicyColumn> Fields)
{
    /// <summary>How many times a policy may have the group.</summary>
    public int MaxCount { get; init; } = 1;

    /// <summary>Whether most quotes leave all of it empty.</summary>
    public bool IsAdvanced { get; init; }

    public IEnumerable<PolicyColumn> Columns => Fields.Where(each => each.Kind != FieldKind.Selector);

    /// <summary>One of the group's columns, for the life or benefit at an index from 0.</summary>
    internal PolicyColumn Numbered(PolicyColumn column, int index)
    {
        if (MaxCount == 1)
        {
            return column;
        }

        var placed = column with { Path = column.Path.Replace("#", $"{index}") };
        return index == 0 ? placed : placed with
        {
            Name = $"{column.Name}{index + 1}",
            Label = $"{column.Label} ({Title.ToLowerInvariant()} {index + 1})",
            Index = index,

            // A grid varies any life, but only the first benefit.
            Axis = Name == Conditions.Lives ? column.Axis : null,
        };
    }
}
