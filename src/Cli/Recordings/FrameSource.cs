using System.CommandLine;
using Zpdi.Recordings;

namespace Zpdi.Cli.Recordings;

/// <summary>The flags that lead from a recording to its frames.</summary>
internal sealed class FrameSource
{
    private readonly SignalArguments signal;
    private readonly Option<long?> offset = new("--offset") { Description = "The sample at which the first prefix starts. Frames then lie back to back, and nothing is corrected.", HelpName = "N" };
    private readonly Option<int> channel = new("--channel-index") { Description = "Which channel of a SigMF recording to read, from 0.", HelpName = "N" };

    public FrameSource(Command command)
    {
        signal = new(command);
        command.Options.Add(offset);
        command.Options.Add(channel);
    }

    /// <summary>Names the recording's faults once its frames are saved, and returns the exit code.</summary>
    public static int Conclude(ParseResult parsed, FrameReader frames)
    {
        foreach (var problem in frames.Damage)
        {
            parsed.InvocationConfiguration.Error.WriteLine($"zpdi: {problem}");
        }

        return frames.Damage.Count == 0 ? Program.Done : Program.BadInput;
    }

    public RecordingReader Open(ParseResult parsed) => RecordingReader.Open(signal.Path(parsed), signal.Format(parsed), parsed.GetValue(channel));

    /// <summary>The frames, standing at the first.</summary>
    public FrameReader Start(ParseResult parsed, RecordingReader recording, IChannelEstimator estimator)
    {
        var frames = new FrameReader(recording, estimator, signal.Read(parsed), parsed.GetValue(offset));
        var cause = parsed.GetValue(offset) is null ? "the layout's pilots do not show. Check --samples-per-symbol." : "no whole frame follows --offset.";
        return frames.Next() ? frames : throw new InvalidDataException(string.Join(" ", [$"No frames were found in {recording.Position} samples: {cause}", .. frames.Damage]));
    }

    public int SamplesPerSymbol(ParseResult parsed) => signal.Read(parsed).SamplesPerSymbol;

    /// <summary>Symbols per second, if the recording or the layout tells.</summary>
    public double? SymbolRate(ParseResult parsed, RecordingReader recording, IChannelEstimator estimator) =>
        recording.SampleRateHz / SamplesPerSymbol(parsed) ?? estimator.Layout.Mobility?.SampleRateHz;
}
