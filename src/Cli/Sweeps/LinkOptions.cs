using System.CommandLine;
using Zpdi.Cli.Arguments;
using Zpdi.Layouts;
using Zpdi.Simulator.Links;

namespace Zpdi.Cli.Sweeps;

/// <summary>The flags that describe a simulated link.</summary>
internal sealed class LinkOptions
{
    private readonly ChannelOptions channel;
    private readonly ModulationOption modulation;
    private readonly Option<string> receivers = new("--receivers") { Description = "A comma list of perfect, zpdi, ce-bem, raviteja, zpdi-ddN, liuN, genie, wiener, zpdi-ep and perfect-ep.", HelpName = "LIST", DefaultValueFactory = _ => "perfect,zpdi" };
    private readonly Option<bool> estimateNoise = new("--estimate-noise") { Description = "The receivers estimate the noise, instead of being told it." };
    private readonly Option<double?> stopThreshold = new("--stop-threshold") { Description = "End refinement once the channel's mean squared change is at most this.", HelpName = "EPSILON" };
    private readonly Option<double> wienerSpeed = new("--wiener-speed-factor") { Description = "Tune wiener to this multiple of the true speed.", HelpName = "X", DefaultValueFactory = _ => 1 };

    public LinkOptions(Command command)
    {
        (channel, modulation) = (new(command), new(command));
        Array.ForEach<Option>([receivers, estimateNoise, stopThreshold, wienerSpeed], command.Options.Add);
    }

    /// <summary>The link, and its settings by name for the record.</summary>
    public (LinkSettings Link, Dictionary<string, string> Named) Read(ParseResult parsed, PilotLayout layout, ulong seed)
    {
        Dictionary<string, string> named = [];
        var names = parsed.GetRequiredValue(receivers).ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var link = new LinkSettings(channel.Channel(parsed, layout.Mobility, named), [.. names.Distinct()])
        {
            Modulation = modulation.Read(parsed),
            Seed = seed,
            EstimateNoise = parsed.GetValue(estimateNoise),
            StopThreshold = parsed.GetValue(stopThreshold) is { } threshold ? NotNegative(stopThreshold, threshold) : null,
            WienerSpeedFactor = NotNegative(wienerSpeed, parsed.GetValue(wienerSpeed)),
        };
        return (link, Describe(layout, link, named));
    }

    public static Dictionary<string, string> Describe(PilotLayout layout, LinkSettings link, Dictionary<string, string> channel) => new(channel)
    {
        ["modulation"] = $"{link.Modulation}",
        ["seed"] = $"{link.Seed}",
        ["estimate-noise"] = $"{link.EstimateNoise}",
        ["stop-threshold"] = link.StopThreshold is { } threshold ? $"{threshold}" : "none",
        ["wiener-speed-factor"] = $"{link.WienerSpeedFactor}",
        ["taps"] = $"{layout.Taps}",
        ["waveform"] = $"{layout.Waveform}",
        ["prefix"] = $"{layout.EffectivePrefix}",
        ["basis"] = $"{layout.Basis}",
        ["pilots"] = string.Join("; ", layout.Pilots),
        ["nulls"] = string.Join("; ", layout.Nulls),
        ["estimator"] = layout.Wiener is null ? "least squares" : $"{layout.Wiener}, {layout.Mobility}",
    };

    private static double NotNegative(Option option, double value) => double.IsFinite(value) && value >= 0
        ? value
        : throw new InvalidDataException($"{option.Name} is {value}; it must be a finite number, 0 or more.");
}
