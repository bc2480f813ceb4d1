using System.Diagnostics;

namespace PremiumGrid.TestSupport;

/// <summary>What a run of the real <c>premiumgrid</c> executable gave.</summary>
public sealed record Command(int ExitCode, string Output, string Error)
{
    /// <summary>The root of the checkout that the tests were built in.</summary>
    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    /// <summary>Runs it as a client of a stack.</summary>
    public static Task<Command> RunAsync(TestStack stack, params string[] arguments) =>
        RunAsync(new Dictionary<string, string?> { ["PREMIUMGRID_SERVER"] = stack.GrpcAddress.ToString() }, arguments);

    public static async Task<Command> RunAsync(IReadOnlyDictionary<string, string?> environment, params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "premiumgrid.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
        };
        start.Environment.Remove("PREMIUMGRID_SERVER");
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        using var process = Process.Start(start)!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return new(process.ExitCode, await output, await error);
    }

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "PremiumGrid.sln")) ? folder : FindRepository(Path.GetDirectoryName(folder)!);
}
