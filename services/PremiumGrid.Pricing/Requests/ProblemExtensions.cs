using Grpc.Core;
using PremiumGrid.Actuarial;
using PremiumGrid.Hosting;
using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Pricing.Requests;

/// <summary>Reports problems: as the call's status, or as one row's data.</summary>
internal static class ProblemExtensions
{
    /// <summary>Keeps a status within the size that gRPC clients allow for trailers.</summary>
    private const int MostReported = 12;

    public static RpcException ToRpcException(this IEnumerable<Problem> problems) =>
        Refusal.Of(problems.Take(MostReported).Select(problem => (problem.Field, problem.Description)));

    public static Wire.FieldError[] ToFieldErrors(this RefusalException refusal) =>
    [
        .. Field.InRequest(refusal).Take(MostReported)
            .Select(problem => new Wire.FieldError { Field = problem.Field, Description = problem.Description }),
    ];
}
