using PremiumGrid.Actuarial.Legs;
using PremiumGrid.Actuarial.Policies;
using PremiumGrid.Actuarial.Valuation;

namespace PremiumGrid.Actuarial.Working;

/// <summary>Writes a leg in the international actuarial notation, on one line.</summary>
internal static class Notation
{
    /// <summary>Such as A(31), A¹(40:20), 5|ä(12)(60:65:10) or 20E(last of 40, 45).</summary>
    public static string Symbol(in Leg leg, Basis basis)
    {
        var lives = Lives(leg, basis);
        if (leg.Kind == LegKind.Endowment)
        {
            return $"{leg.Years.To}E({lives})";
        }

        var deferral = leg.Years.From > 0 ? $"{leg.Years.From}|" : "";
        var length = leg.Years.To - leg.Years.From;
        var term = leg.Years.To == PolicyYears.ForLife ? "" : $":{length}⌉";
        var frequency = leg.Frequency > 1 ? $"⁽{Superscript(leg.Frequency)}⁾" : "";
        var varying = leg.Shape is null && leg.Kind != LegKind.InstalmentRefund ? "" : "varying ";
        var annuity = leg.InArrears ? "a" : "ä";
        if (leg.IsCertain)
        {
            return $"{varying}{leg.Years.From}E({lives}) × {annuity}{frequency}({length}⌉)";
        }

        var assurance = leg.Timing == DeathTiming.Immediate ? "Ā" : "A";
        var temporary = term.Length > 0 && leg.Cause == Leg.AnyCause ? "¹" : "";
        return leg.PaysOnDeath
            ? $"{varying}{deferral}{assurance}{temporary}({lives}{term})"
            : $"{varying}{deferral}{annuity}{frequency}({lives}{term})";
    }

    private static string Lives(Leg leg, Basis basis)
    {
        var (required, group, minAlive) = leg.Status;
        var parts = Ages(required).ToList();
        if (minAlive > 0)
        {
            var rule = minAlive == 1 ? "last" : $"at least {minAlive}";
            parts.Add($"{{{rule} of {string.Join(", ", Ages(group))}}}");
        }

        return string.Join(':', parts);

        IEnumerable<string> Ages(int lives) => Enumerable.Range(0, basis.Lives.Length)
            .Where(life => ((lives >> life) & 1) == 1)
            .Select(life => $"{basis.Lives[life].Age}{(life == leg.Cause ? "¹" : "")}");
    }

    private static string Superscript(int number) =>
        string.Concat($"{number}".Select(digit => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));
}
