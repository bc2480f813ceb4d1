using System.Text;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;
using PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Hosting;

/// <summary>The status of a bad request.</summary>
public static class Refusal
{
    /// <summary>The most errors in one status or one row.</summary>
    public const int MostReported = 12;

    /// <summary>Many gRPC clients allow 8 KiB of trailers, and a call's other headers need some of that.</summary>
    private const int MostTrailerBytes = 7000;

    private const int LongestMessage = 600;

    /// <summary>Even in a script of three bytes to a character, one error this long fits a status.</summary>
    private const int LongestShortened = 250;

    /// <summary>INVALID_ARGUMENT, with a <see cref="BadRequest"/> that names each field.</summary>
    public static RpcException Of(params IEnumerable<(string Field, string Description)> problems) =>
        Of(problems.Select(problem => new FieldError { Field = problem.Field, Description = problem.Description }));

    /// <summary>The same, with any phrases. Errors that would not fit are left for the caller's next try.</summary>
    public static RpcException Of(IEnumerable<FieldError> errors)
    {
        var reported = errors.Take(MostReported).ToArray();
        for (var count = reported.Length; count > 0; count--)
        {
            var status = StatusOf(reported[..count]);
            if (TrailerBytes(status) <= MostTrailerBytes)
            {
                return status.ToRpcException();
            }
        }

        var shortened = new FieldError
        {
            Field = Shorten(reported[0].Field, LongestShortened / 2),
            Description = Shorten(reported[0].Description, LongestShortened),
        };
        return StatusOf([shortened]).ToRpcException();
    }

    /// <summary>What a refused call said of each field; empty for any other failure.</summary>
    public static IReadOnlyList<FieldError> FieldErrors(this RpcException failure)
    {
        var status = failure.GetRpcStatus();
        var phrases = status?.GetDetail<BadRequestPhrases>()?.Phrases;
        return
        [
            .. (status?.GetDetail<BadRequest>()?.FieldViolations ?? []).Select((violation, i) => new FieldError
            {
                Field = violation.Field,
                Description = violation.Description,
                Phrase = phrases?.ElementAtOrDefault(i),
            }),
        ];
    }

    private static Google.Rpc.Status StatusOf(FieldError[] errors)
    {
        var violations = errors.Select(error =>
            new BadRequest.Types.FieldViolation { Field = error.Field, Description = error.Description });
        var message = string.Join("; ", errors.Select(error => $"{error.Field}: {error.Description}"));
        var status = new Google.Rpc.Status
        {
            Code = (int)Code.InvalidArgument,
            Message = Shorten(message, LongestMessage),
            Details = { Any.Pack(new BadRequest { FieldViolations = { violations } }) },
        };
        if (errors.Any(error => error.Phrase is not null))
        {
            var phrases = errors.Select(error => error.Phrase ?? new());
            status.Details.Add(Any.Pack(new BadRequestPhrases { Phrases = { phrases } }));
        }

        return status;
    }

    /// <summary>The status travels in base 64, and its message again with each unusual byte as %XX.</summary>
    private static int TrailerBytes(Google.Rpc.Status status) =>
        (status.CalculateSize() * 4 / 3)
        + Encoding.UTF8.GetBytes(status.Message).Sum(each => each is < (byte)' ' or > (byte)'~' or (byte)'%' ? 3 : 1);

    private static string Shorten(string text, int length) => text.Length > length ? $"{text[..length]}…" : text;
}
