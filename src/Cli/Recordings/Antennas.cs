using Zpdi.Recordings;

namespace Zpdi.Cli.Recordings;

/// <summary>Some channels of a recording, each with a reader of its own.</summary>
internal sealed class Antennas : IDisposable
{
    private readonly List<RecordingReader> readers;

    /// <summary>Takes the first channel's reader, and opens those after it.</summary>
    public Antennas(RecordingReader first, int count, Func<int, RecordingReader> open)
    {
        readers = [first];
        try
        {
            readers.AddRange(Enumerable.Range(1, count - 1).Select(open));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public IReadOnlyList<RecordingReader> Readers => readers;

    public void Dispose() => readers.ForEach(reader => reader.Dispose());
}
