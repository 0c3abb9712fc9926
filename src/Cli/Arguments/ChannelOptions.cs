using System.CommandLine;
using Zpdi.Design;
using Zpdi.Layouts;
using Zpdi.Simulator.Channels;
using Zpdi.Simulator.Sweeps;

namespace Zpdi.Cli.Arguments;

/// <summary>The flags that describe a channel. The physical ones default to the layout's <c>Mobility</c>.</summary>
internal sealed class ChannelOptions
{
    private const string Awgn = "awgn", ExactBem = "exact-bem";

    private readonly Option<string> channel = new("--channel") { Description = $"A delay profile ({string.Join(", ", DelayProfile.Names)}), a CSV file of one, {Awgn} or {ExactBem}.", HelpName = "NAME", DefaultValueFactory = _ => "TDL-B" };
    private readonly Option<string> delaySpread = new("--delay-spread") { Description = "The RMS delay spread of a normalized profile.", HelpName = "TIME", DefaultValueFactory = _ => "300ns" };
    private readonly Option<string> speed = new("--speed") { Description = "In km/h, or with a unit: m/s, mph." };
    private readonly Option<string> carrier = new("--carrier") { Description = "The carrier frequency, such as 4GHz.", HelpName = "HZ" };
    private readonly Option<string> sampleRate = new("--sample-rate") { Description = "The rate of the frame's samples, such as 1.92MHz.", HelpName = "HZ" };
    private readonly Option<bool> bandLimited = new("--band-limited") { Description = "Keep path delays that fall between samples, instead of rounding them." };

    public ChannelOptions(Command command) => Array.ForEach(All, command.Options.Add);

    private Option[] All => [channel, delaySpread, speed, carrier, sampleRate, bandLimited];

    public bool IsGiven(ParseResult parsed) => All.Any(option => parsed.GetResult(option) is { Implicit: false });

    public Mobility Mobility(ParseResult parsed, Mobility? declared) => new(
        Read(parsed, speed, Quantity.Kmh, declared?.SpeedKmh, mayBeZero: true),
        Read(parsed, carrier, Quantity.Hertz, declared?.CarrierHz),
        Read(parsed, sampleRate, Quantity.Hertz, declared?.SampleRateHz));

    public ChannelStatistics Statistics(ParseResult parsed, Mobility? declared) => Name(parsed) switch
    {
        Awgn => new(0, [new ChannelPath(0, [1], LineOfSightDoppler: 0)]),
        ExactBem => throw new InvalidDataException($"--channel: {ExactBem} can only be simulated."),
        var name => Profile(name).ToStatistics(Mobility(parsed, declared), DelaySpread(parsed), parsed.GetValue(bandLimited)),
    };

    /// <summary>The channel to simulate. Every value that shapes it is added to <paramref name="settings"/>.</summary>
    public LinkChannel Channel(ParseResult parsed, Mobility? declared, IDictionary<string, string> settings)
    {
        var name = Name(parsed);
        if (name is Awgn or ExactBem)
        {
            // These two use no physical flag, but a bad one is still a mistake.
            _ = (Mobility(parsed, new(0, 1, 1)), DelaySpread(parsed));
            settings["channel"] = name;
            return name == Awgn ? LinkChannel.Awgn : LinkChannel.ExactBem;
        }

        var (profile, mobility) = (Profile(name), Mobility(parsed, declared));
        var statistics = profile.ToStatistics(mobility, DelaySpread(parsed), parsed.GetValue(bandLimited));
        settings["channel"] = profile.Name;
        settings["delay-spread"] = profile.IsNormalized ? $"{DelaySpread(parsed)}" : "the profile's own";
        LinkDescription.AddMotion(settings, mobility);
        settings["band-limited"] = $"{parsed.GetValue(bandLimited)}";
        if (DelayProfile.Named(name) is null)
        {
            // A file can change under the same name.
            settings["paths"] = string.Join("; ", statistics.Paths.Select(path =>
                $"tap {path.FirstTap}: {string.Join(' ', path.Gains.Select(gain => $"{gain:G6}"))}{(path.LineOfSightDoppler is { } share ? $" LOS {share}" : "")}"));
        }

        return LinkChannel.Fading(statistics);
    }

    private static DelayProfile Profile(string name) => DelayProfile.Named(name) ?? (File.Exists(name)
        ? DelayProfile.ReadCsv(name)
        : throw new InvalidDataException($"--channel: '{name}' is neither a file nor one of {string.Join(", ", DelayProfile.Names)}, {Awgn}, {ExactBem}."));

    private static double Read(ParseResult parsed, Option<string> option, Quantity quantity, double? declared, bool mayBeZero = false)
    {
        var value = parsed.GetValue(option) is { } text
            ? quantity.Parse(option.Name, text)
            : declared ?? throw new InvalidDataException($"{option.Name} is needed, as no [Mobility] gives it.");
        return value > 0 || (value == 0 && mayBeZero) ? value : throw new InvalidDataException($"{option.Name} is {value}; it must be {(mayBeZero ? "0 or more" : "above 0")}.");
    }

    private double DelaySpread(ParseResult parsed) => Read(parsed, delaySpread, Quantity.Seconds, null, mayBeZero: true);

    private string Name(ParseResult parsed) => parsed.GetRequiredValue(channel) is var name && name.ToLowerInvariant() is (Awgn or ExactBem) and var known ? known : name;
}
