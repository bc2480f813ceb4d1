using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;

namespace PremiumGrid.Hosting;

/// <summary>The status of a bad request.</summary>
public static class Refusal
{
    /// <summary>Keeps a status within the size that gRPC clients allow for trailers.</summary>
    public const int MostReported = 12;

    private const int LongestMessage = 600;

    /// <summary>INVALID_ARGUMENT, with a <see cref="BadRequest"/> that names each field.</summary>
    public static RpcException Of(params IEnumerable<(string Field, string Description)> problems)
    {
        var details = new BadRequest();
        details.FieldViolations.Add(
            problems.Take(MostReported)
                .Select(problem => new BadRequest.Types.FieldViolation
                {
                    Field = problem.Field,
                    Description = problem.Description,
                }));
        var message = string.Join("; ", details.FieldViolations.Select(each => $"{each.Field}: {each.Description}"));
        return new Google.Rpc.Status
        {
            Code = (int)Code.InvalidArgument,
            Message = message.Length > LongestMessage ? $"{message[..LongestMessage]}…" : message,
            Details = { Any.Pack(details) },
        }.ToRpcException();
    }
}
