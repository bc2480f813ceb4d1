using System.Globalization;
using PremiumGrid.Policies.Vocabulary;

namespace PremiumGrid.Policies.Rows;

/// <summary>Writes values as a user would type them in a cell or a flag.</summary>
public static class CellText
{
    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>
    /// The fraction's own digits with the point moved, so that 0.011 is 1.1% and reads back the same.
    /// </summary>
    public static string Percent(double fraction) => Math.Abs(fraction) is >= 1e-9 and <= 1e15
        ? FormattableString.Invariant(
            $"{100 * decimal.Parse(Number(fraction), NumberStyles.Float, CultureInfo.InvariantCulture):G29}%")
        : $"{Number(100 * fraction)}%";

    /// <summary>Such as whole-life for PLAN_WHOLE_LIFE.</summary>
    public static string Word(Enum value) => Declare.Word(value);
}
