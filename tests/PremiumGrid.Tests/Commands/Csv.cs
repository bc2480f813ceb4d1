using System.Globalization;
using nietras.SeparatedValues;

namespace PremiumGrid.Tests.Commands;

internal static class Csv
{
    public static List<Dictionary<string, string>> Parse(string text)
    {
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromText(text);
        var rows = new List<Dictionary<string, string>>();
        while (reader.MoveNext())
        {
            rows.Add(reader.Header.ColNames.ToDictionary(name => name, name => reader.Current[name].ToString()));
        }

        return rows;
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
