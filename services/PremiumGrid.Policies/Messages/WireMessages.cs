using Grpc.Core;
using PremiumGrid.Actuarial;
using PremiumGrid.Hosting;
using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Policies.Messages;

/// <summary>Writes the engine's problems and warnings for the API: as plain text, and in parts.</summary>
public static class WireMessages
{
    /// <summary>The status of a call. Each problem's field must be its path in the call's request.</summary>
    public static RpcException ToRpcException(this IEnumerable<Problem> problems) =>
        Refusal.Of(problems.Select(ToWire));

    public static Wire.FieldError ToWire(this Problem problem) => new()
    {
        Field = problem.Field,
        Description = problem.Description,
        Phrase = Write(problem.Phrase, problem.Field),
    };

    /// <summary>A warning, about the field at this path in the request.</summary>
    public static Wire.Warning ToWire(this Actuarial.Premiums.Warning warning, string path) => new()
    {
        Kind = (Wire.WarningKind)(warning.Kind + 1),
        Message = warning.Message,
        Field = path,
        Phrase = Write(warning.Phrase, path),
    };

    private static Wire.Phrase? Write(Phrase phrase, string path) =>
        phrase.IsOnlyText ? null : new() { Parts = { phrase.Parts.Select(part => Write(part, path)) } };

    private static Wire.PhrasePart Write(Part part, string path) => part.Kind switch
    {
        PartKind.Field => new() { Field = part.Text },
        PartKind.Sibling => new() { Field = path[..(path.LastIndexOf('.') + 1)] + part.Text },
        PartKind.Value => new() { Value = part.Number },
        PartKind.SuggestedRate => new() { SuggestedRate = part.Number },
        PartKind.Choice => new() { EnumValue = part.Text },
        _ => new() { Text = part.Text },
    };
}
