using System.CommandLine;
using Zpdi.Cli.Arguments;
using Zpdi.Receiver;
using Zpdi.Recordings;

namespace Zpdi.Cli.Recordings;

/// <summary>The flags that lead from a recording to its frames.</summary>
internal sealed class FrameSource
{
    private readonly SignalArguments signal;
    private readonly ModulationOption modulation;

    private readonly Option<long?> offset = new("--offset")
    {
        Description = "The sample at which the first prefix starts. Frames then lie back to back, and are not followed.",
        HelpName = "N",
    };

    private readonly Option<int?> channel = new("--channel-index") { Description = "Which channel or antenna to read, from 0.", HelpName = "N" };
    private readonly Option<string> rate = new("--recording-rate") { Description = "The radio's sample rate, if the recording does not state it.", HelpName = "HZ" };
    private readonly Option<string> carrierOffset = new("--carrier-offset") { Description = "A known carrier offset, which is taken out first.", HelpName = "HZ" };
    private readonly Option<bool> swap = new("--swap-iq") { Description = "The radio has I and Q the other way round." };
    private readonly Option<bool> removeDc = new("--remove-dc") { Description = "Take out the radio's DC with --offset too." };

    public FrameSource(Command command)
    {
        (signal, modulation) = (new(command), new(command));
        Array.ForEach<Option>([offset, channel, rate, carrierOffset, swap, removeDc], command.Options.Add);
    }

    /// <summary>Names the recording's faults once its frames are saved, and returns the exit code.</summary>
    public static int Conclude(ParseResult parsed, FrameReader frames)
    {
        foreach (var line in frames.Warnings.Select(doubt => $"warning: {doubt}").Concat(frames.Damage.Select(problem => $"zpdi: {problem}")))
        {
            parsed.InvocationConfiguration.Error.WriteLine(line);
        }

        return frames.Damage.Count == 0 ? Program.Done : Program.BadInput;
    }

    public Modulation Modulation(ParseResult parsed) => modulation.Read(parsed);

    public RecordingReader Open(ParseResult parsed, IChannelEstimator estimator)
    {
        var recording = OpenQuietly(parsed, estimator);
        if (recording.Channels > 1 && parsed.GetValue(channel) is null)
        {
            parsed.InvocationConfiguration.Error.WriteLine($"warning: the recording has {recording.Channels} channels, and the first is read. {channel.Name} picks another.");
        }

        return recording;
    }

    /// <summary>The frames, standing at the first.</summary>
    public FrameReader Start(ParseResult parsed, RecordingReader recording, IChannelEstimator estimator)
    {
        var frames = new FrameReader(recording, estimator, Options(parsed), parsed.GetValue(offset));
        var cause = parsed.GetValue(offset) is null
            ? $"the layout's pilots do not show. Check --samples-per-symbol, {rate.Name}, {swap.Name}, {carrierOffset.Name} and the level."
            : "no whole frame follows --offset.";
        return frames.Next() ? frames : throw new InvalidDataException(string.Join(" ", [$"No frames were found in {recording.Position} samples: {cause}", .. frames.Damage]));
    }

    /// <summary>Reads a file's first frames again as other radios would have recorded them, and names the flag with which one passes its CRC.</summary>
    public string? Advice(ParseResult parsed, IChannelEstimator estimator)
    {
        if (new FileInfo(signal.Path(parsed)) is not { Exists: true, Length: > 0 })
        {
            return null;
        }

        var options = Options(parsed);
        T Reread<T>(SignalOptions changed, Func<Retrial, T> attempt)
        {
            using var recording = OpenQuietly(parsed, estimator);
            return attempt(new(new(recording, estimator, changed, parsed.GetValue(offset)), estimator, options.Modulation));
        }

        return Reread(options with { SwapIq = !options.SwapIq }, retrial => retrial.AnyIsSound())
            ? $"I and Q are the other way round: {(options.SwapIq ? "leave out" : "pass")} {swap.Name}."
            : Reread(options, retrial => retrial.SoundCarrierOffsetHz()) is { } hertz
            ? FormattableString.Invariant($"The carrier is further off than the pilots can show: pass {carrierOffset.Name} {hertz:0}.")
            : null;
    }

    private RecordingReader OpenQuietly(ParseResult parsed, IChannelEstimator estimator)
    {
        var options = signal.Read(parsed);
        var frameSamples = (long)options.SamplesPerSymbol * options.TimelineOf(LayoutFits.Of(estimator).Frame).Duration;
        return RecordingReader.Open(signal.Path(parsed), signal.Format(parsed), parsed.GetValue(channel) ?? 0, frameSamples);
    }

    private SignalOptions Options(ParseResult parsed) => signal.Read(parsed) with
    {
        Modulation = Modulation(parsed),
        RecordingRateHz = parsed.GetValue(rate) is null ? null : Quantity.SampleRate.Read(parsed, rate, declared: null),
        CarrierOffsetHz = parsed.GetValue(carrierOffset) is { } text ? Quantity.Hertz.Parse(carrierOffset.Name, text) : 0,
        SwapIq = parsed.GetValue(swap),
        RemoveDc = parsed.GetValue(removeDc) ? true : null,
    };
}
