namespace Zpdi.Simulator.Sweeps;

/// <summary>A trial whose parts have versions. A sweep stores them with its counts, so that a later change of one can be told.</summary>
public interface IVersionedTrial : IFrameTrial
{
    /// <summary>The version of each part that decides the scores, by the part's name.</summary>
    IReadOnlyDictionary<string, int> Versions { get; }
}
