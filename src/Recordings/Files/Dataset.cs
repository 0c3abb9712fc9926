namespace Zpdi.Recordings;

/// <summary>How the samples lie in a stream of bytes.</summary>
internal sealed record Dataset(SampleFormat Format)
{
    public int Channels { get; init; } = 1;

    public double? SampleRateHz { get; init; }

    /// <summary>The bytes up to the end of the last sample; null reads to the end of the stream.</summary>
    public long? Bytes { get; init; }

    public long TrailingBytes { get; init; }

    /// <summary>The fewest samples that the metadata implies.</summary>
    public long PromisedSamples { get; init; }

    /// <summary>Bytes that are not samples, each run placed before a sample; ascending.</summary>
    public IReadOnlyList<(long Sample, long Bytes)> Headers { get; init; } = [];

    public string? Sha512 { get; init; }

    /// <summary>The data file's name, where it is not the metadata's own.</summary>
    public string? FileName { get; init; }
}
