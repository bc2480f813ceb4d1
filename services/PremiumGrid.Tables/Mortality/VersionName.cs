using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using PremiumGrid.Contracts.Tables.V1;
using PremiumGrid.Hosting;

namespace PremiumGrid.Tables.Mortality;

/// <summary>
/// name@hash, of the rates as given and the closing rule. Stored versions are named by it, so it can never change.
/// </summary>
internal static class VersionName
{
    private const int HashDigits = 16;

    public static string Of(Table table)
    {
        var rates = table.Rates;
        string[] lines =
        [
            $"{(int)table.Kind} {(int)table.End} {table.FirstAge} {rates.FirstYear}",
            Bits(rates.Qx),
            .. rates.SelectRows.OrderBy(row => row.Age).Select(row => $"{row.Age} {row.FirstDuration} {Bits(row.Qx)}"),
            .. rates.ScaleRows.Select(row => Bits(row.Rates)),
            .. rates.Years.Select(year =>
                $"{(int)rates.YearKey} {year.Year} {year.FirstAge} {Bits(year.GivenRates())}"),
        ];
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines)));
        return $"{table.Name}@{Convert.ToHexStringLower(hash)[..HashDigits]}";
    }

    private static string Bits(IEnumerable<double> values) => string.Join(
        ' ',
        values.Select(value =>
            BitConverter.DoubleToInt64Bits(value == 0 ? 0 : value).ToString("x", CultureInfo.InvariantCulture)));
}
