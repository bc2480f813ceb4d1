using PremiumGrid.Files;
using PremiumGrid.Policies.Vocabulary;

namespace PremiumGrid.Policies.PolicyFiles;

/// <summary>What each column of a policy file is, by its heading.</summary>
internal sealed class PolicyHeader
{
    private const int MostTitleRows = 30;

    private readonly string?[] _named;

    /// <exception cref="InvalidDataException">A column is there twice, or is misspelt.</exception>
    public PolicyHeader(string[] headings, IReadOnlyList<string> ignored, FileWarnings warnings)
    {
        _named = Array.ConvertAll(headings, Headings.Name);
        var passed = ignored.SelectMany(heading => Matching(heading, headings, warnings)).ToHashSet();
        var names = Names([.. headings.Select((heading, i) => passed.Contains(i) ? "" : heading)]);
        Id = Array.IndexOf(names, Headings.Id);
        Columns = Array.ConvertAll(names, name => name is null ? null : PolicyColumns.Find(name));
        var present = names.OfType<string>().ToHashSet();
        var misspelt = new List<(string Heading, string Name)>();
        var unknown = new List<string>();
        foreach (var i in Enumerable.Range(0, headings.Length).Where(i => names[i] is null && !passed.Contains(i)))
        {
            var heading = headings[i];
            if (heading.Length == 0)
            {
                Doubts.Add((i, Unheaded(i)));
            }
            else if (_named[i] is { } name)
            {
                Doubts.Add((i, $"the column '{heading}' is ignored, since the file also has {name}"));
            }
            else if (Resemblance.Of(heading, present) is not { } like)
            {
                unknown.Add($"'{heading}'");
            }
            else if (like.IsMisspelling)
            {
                misspelt.Add((heading, like.Name));
            }
            else
            {
                Doubts.Add((i, $"the column '{heading}' is ignored; if it means {like.Name}, rename it"));
            }
        }

        RefuseAny(misspelt);
        if (unknown.Count > 0)
        {
            warnings.Add(unknown is [var one]
                ? $"the column {one} is not known and is ignored"
                : $"the columns {string.Join(", ", unknown.Distinct())} are not known and are ignored");
        }
    }

    /// <summary>Null for the id, and for each column that is ignored.</summary>
    public PolicyColumn?[] Columns { get; }

    /// <summary>−1 if there is none.</summary>
    public int Id { get; }

    /// <summary>The ignored columns that may have been meant to count, and what to say when one has a value.</summary>
    public List<(int Column, string Warning)> Doubts { get; } = [];

    /// <summary>Moves past any titles to the header, and gives its cells; null if none is near the top.</summary>
    public static string[]? Find(RowSource rows)
    {
        for (var row = 0; row <= MostTitleRows && rows.MoveNext(); row++)
        {
            if (rows.ToArray() is var cells && Headings.IsHeader(cells))
            {
                rows.Width = cells.Length;
                return cells;
            }
        }

        return null;
    }

    public static string Unheaded(int column) => $"column {RowSource.Letter(column)} has no heading, and is ignored";

    /// <summary>Whether another header names the same columns in the same places.</summary>
    public bool IsRepeatedBy(string[] headings) => headings.Select(Headings.Name).SequenceEqual(_named);

    /// <summary>The columns with just this heading; failing that, those that differ in case and separators.</summary>
    private static List<int> Matching(string ignored, string[] headings, FileWarnings warnings)
    {
        var all = Enumerable.Range(0, headings.Length).ToList();
        var exact = all.FindAll(i => headings[i] == ignored.Trim());
        var found = exact.Count > 0 ? exact : all.FindAll(i => Headings.Key(headings[i]) == Headings.Key(ignored));
        if (found.Count == 0)
        {
            warnings.Add($"--ignore '{ignored}' has no effect: the file has no such heading");
        }

        return found;
    }

    /// <summary>Of two headings for one column, one with its own words is read before one without.</summary>
    private static string?[] Names(string[] headings)
    {
        var names = new string?[headings.Length];
        foreach (var rivals in Enumerable.Range(0, headings.Length).GroupBy(i => Headings.Name(headings[i])))
        {
            if (rivals.Key is not { } name)
            {
                continue;
            }

            var closest = rivals.Where(i => Headings.IsWordForWord(headings[i], name)).ToList();
            if ((closest.Count > 0 ? closest : [.. rivals]) is not [var only])
            {
                throw new InvalidDataException($"the column {name} is there twice; remove one");
            }

            names[only] = name;
        }

        return names;
    }

    private static void RefuseAny(List<(string Heading, string Name)> misspelt)
    {
        if (misspelt.Count > 0)
        {
            var faults = misspelt.Select(each => $"the column '{each.Heading}' looks like {each.Name} misspelt");
            var flags = misspelt.Select(each =>
                each.Heading.All(letter => char.IsLetterOrDigit(letter) || letter == '_')
                    ? $"--ignore {each.Heading}"
                    : $"--ignore \"{each.Heading}\"");
            throw new InvalidDataException(
                $"{string.Join(", and ", faults)}; correct the heading, or go on with {string.Join(' ', flags)}");
        }
    }
}
