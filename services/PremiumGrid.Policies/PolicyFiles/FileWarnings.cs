using System.Collections.Concurrent;

namespace PremiumGrid.Policies.PolicyFiles;

/// <summary>Warnings about a whole file, in order. Another thread may list them while rows are still read.</summary>
internal sealed class FileWarnings
{
    private readonly ConcurrentQueue<string> _all = new();
    private readonly HashSet<string> _topics = [];

    public IReadOnlyCollection<string> All => _all;

    public void Add(string warning) => _all.Enqueue(warning);

    /// <summary>True once for each topic, so that what many rows share is said once.</summary>
    public bool IsFirst(string topic) => _topics.Add(topic);
}
