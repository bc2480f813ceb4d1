using System.Globalization;
using PremiumGrid.Contracts.Tables.V1;
using PremiumGrid.Tables.Mortality;

namespace PremiumGrid.Tables.Bundled;

/// <summary>
/// The tables that every store starts with. The laws are kept as digits, so that their hashes never vary.
/// </summary>
internal static class BundledTables
{
    public static IEnumerable<Table> All() =>
    [
        Read("carlisle", "The Carlisle table (Milne, 1815)."),
        Read("seventeen-offices", "The combined experience of seventeen life offices (1843)."),
        Read("standard-select", "The sult, with the force multiplied by 0.9^(2-s) for two years after selection."),
        Read("sult", "The Standard Ultimate Life Table: Makeham's law with A = 0.00022, B = 2.7e-6, c = 1.124."),
    ];

    private static Table Read(string name, string description)
    {
        using var reader = new StreamReader(typeof(BundledTables).Assembly.GetManifestResourceStream(name)!);
        var isSurvivors = reader.ReadLine() == "age,lx";
        var rows = reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .ToArray();
        var request = new CreateTableRequest { Name = name, Description = description, FirstAge = (int)rows[0][0] };
        if (isSurvivors)
        {
            request.Survivors = new() { Lx = { rows.Select(row => row[1]) } };
        }
        else
        {
            var select = rows.Where(row => row.Length > 2)
                .Select(row => new SelectRow { Age = (int)row[0], Qx = { row[2..] } });
            request.Rates = new() { Qx = { rows.Select(row => row[1]) }, SelectRows = { select } };
        }

        return TableVersions.From(request);
    }
}
