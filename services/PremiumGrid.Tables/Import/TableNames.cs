using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Tables.Import;

/// <summary>Names the tables of one file, each differently.</summary>
internal sealed partial class TableNames(ImportTablesRequest request, string fileName, bool areSeveral)
{
    private const int LongestPart = 45;
    private const int LongestName = 100;

    private readonly HashSet<string> _listed = [];
    private readonly HashSet<string> _renamed = [];
    private readonly ILookup<string, string> _earlier =
        request.EarlierVersions.ToLookup(version => version.Split('@')[0]);

    /// <summary>The file's own name, when a table's cannot hold its letters; otherwise empty.</summary>
    public string LostWords => Stem.Any(letter => char.IsLetter(letter) && letter > 'ɏ') ? Stem : "";

    private string Stem => Path.GetFileNameWithoutExtension(fileName);

    /// <summary>The name that the table is listed under, and that name with any of the user's in front.</summary>
    public (string Listed, string Given) Next(Candidate candidate)
    {
        var stem = candidate.Name is { } own ? Slug(own, LongestName) : FromFileName();
        var label = areSeveral ? Slug(candidate.Label, LongestPart) : "";
        var listed = Unique(stem.Length > 0 ? stem : "table", label, _listed);
        return (listed, request.Name.Length > 0 ? Unique(request.Name.ToLowerInvariant(), label, _renamed) : listed);
    }

    /// <summary>The name, numbered if an earlier file of the import gave it to a different table.</summary>
    public string Unclaimed(string name, string hash)
    {
        var free = name;
        for (var n = 2; IsClaimed(free) || (free != name && (_listed.Contains(free) || _renamed.Contains(free))); n++)
        {
            var suffix = $"-{n}";
            free = name[..Math.Min(name.Length, LongestName - suffix.Length)] + suffix;
        }

        _listed.Add(free);
        return free;

        bool IsClaimed(string wanted) => _earlier[wanted].Any(version => version != $"{wanted}@{hash}");
    }

    private static string Unique(string stem, string label, HashSet<string> taken)
    {
        var wanted = label.Length > 0 ? $"{stem}-{label}" : stem;
        return Enumerable.Range(1, taken.Count + 1).Select(n => n == 1 ? wanted : $"{wanted}-{n}").First(taken.Add);
    }

    private static string Slug(string text, int longest)
    {
        var slug = NotInName()
            .Replace(text.ToLowerInvariant().Replace("ä", "ae").Replace("ö", "oe").Replace("ü", "ue"), "-")
            .TrimStart('-', '_', '.');
        return slug[..Math.Min(slug.Length, longest)].TrimEnd('-', '.');
    }

    /// <summary>Files named only in another script are told apart by a hash of the name.</summary>
    private string FromFileName()
    {
        var english = Labels.SexesInEnglish(Stem);
        var slug = Slug(english, LongestPart);
        var hasOwnWords = Slug(Stem, LongestPart).Any(char.IsAsciiLetterOrDigit);
        if (hasOwnWords || !english.Any(letter => char.IsLetter(letter) && !char.IsAscii(letter)))
        {
            return slug;
        }

        var hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Stem)))[..6];
        return $"{(slug.Length > 0 ? slug : "table")}-{hash}";
    }

    [GeneratedRegex("[^a-z0-9_.]+")]
    private static partial Regex NotInName();
}
