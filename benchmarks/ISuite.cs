namespace Zpdi.Benchmarks;

/// <summary>A set of measurements that can be run by name.</summary>
internal interface ISuite
{
    string Name { get; }

    void Run(string[] args);
}
