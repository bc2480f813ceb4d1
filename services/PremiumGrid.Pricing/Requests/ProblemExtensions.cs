using PremiumGrid.Actuarial;
using PremiumGrid.Hosting;
using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Pricing.Requests;

/// <summary>Reports problems as one row's data.</summary>
internal static class ProblemExtensions
{
    public static Wire.FieldError[] ToFieldErrors(this RefusalException refusal) =>
        [.. Field.InRequest(refusal).Take(Refusal.MostReported).Select(problem => problem.ToWire())];
}
