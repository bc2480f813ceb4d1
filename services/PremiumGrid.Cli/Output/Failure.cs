using System.CommandLine;
using Grpc.Core;
using PremiumGrid.Contracts.Pricing.V1;
using PremiumGrid.Hosting;

namespace PremiumGrid.Cli.Output;

/// <summary>Says on standard error what went wrong, and gives the exit code.</summary>
internal static class Failure
{
    public const int Refused = 1;
    public const int NotDone = 2;

    public static int Report(string message, int exitCode)
    {
        Console.Error.WriteLine(Sheet.Printable(message));
        return exitCode;
    }

    /// <summary>
    /// Reports a failed call. <paramref name="describe"/> puts each refused field in the user's terms.
    /// </summary>
    public static int Report(RpcException error, Func<FieldError, string> describe)
    {
        var refused = error.FieldErrors();
        if (refused.Count == 0)
        {
            return error.StatusCode == StatusCode.NotFound
                ? Report(error.Status.Detail, Refused)
                : Report($"the call failed ({error.StatusCode}): {error.Status.Detail}", NotDone);
        }

        foreach (var field in refused)
        {
            Report(describe(field), Refused);
        }

        return Refused;
    }

    public static int Usage(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var known = command.Options.Select(option => option.Name).Concat(command.Subcommands.Select(sub => sub.Name));
        var message = parsed.UnmatchedTokens is [var token, ..] && Input.Nearest(token, known) is { } nearest
            ? $"'{token}' is not known; the nearest is {nearest}."
            : string.Join(' ', parsed.Errors.Select(error => error.Message));
        return Report($"{message} See --help.", NotDone);
    }
}
