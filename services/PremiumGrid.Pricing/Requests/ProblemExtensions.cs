using Grpc.Core;
using PremiumGrid.Actuarial;
using PremiumGrid.Hosting;
using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Pricing.Requests;

/// <summary>Reports problems: as the call's status, or as one row's data.</summary>
internal static class ProblemExtensions
{
    public static RpcException ToRpcException(this IEnumerable<Problem> problems) =>
        Refusal.Of(problems.Select(problem => (problem.Field, problem.Description)));

    public static Wire.FieldError[] ToFieldErrors(this RefusalException refusal) =>
    [
        .. Field.InRequest(refusal).Take(Refusal.MostReported)
            .Select(problem => new Wire.FieldError { Field = problem.Field, Description = problem.Description }),
    ];
}
