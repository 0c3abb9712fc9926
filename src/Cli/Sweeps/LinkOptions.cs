using System.CommandLine;
using Zpdi.Cli.Arguments;
using Zpdi.Layouts;
using Zpdi.Receiver;
using Zpdi.Simulator.Links;
using Zpdi.Simulator.Sweeps;

namespace Zpdi.Cli.Sweeps;

/// <summary>The flags that describe a simulated link.</summary>
internal sealed class LinkOptions
{
    private readonly ChannelOptions channel;
    private readonly ModulationOption modulation;

    private readonly Option<string> receivers = new("--receivers")
    {
        Description = $"A comma list of these:\n{ReceiverCatalogue.Help(withOracle: true)}\n",
        HelpName = "LIST",
        DefaultValueFactory = _ => $"perfect,{ReceiverCatalogue.Default}",
    };

    private readonly Option<bool> estimateNoise = new("--estimate-noise")
    {
        Description = "The receivers estimate the noise, instead of being told it.",
    };

    private readonly Option<string> stopThreshold = new("--stop-threshold")
    {
        Description = "End refinement once the channel's mean squared change is at most this.",
        HelpName = "EPSILON",
    };

    private readonly Option<string> wienerSpeed = new("--wiener-speed-factor")
    {
        Description = "Tune wiener to this multiple of the true speed.",
        HelpName = "X",
        DefaultValueFactory = _ => "1",
    };

    public LinkOptions(Command command)
    {
        (channel, modulation) = (new(command), new(command));
        Array.ForEach<Option>([receivers, estimateNoise, stopThreshold, wienerSpeed], command.Options.Add);
    }

    /// <summary>The link, its channel, and its settings by name for the record.</summary>
    public (LinkSettings Link, ChosenChannel Channel, Dictionary<string, string> Named) Read(ParseResult parsed, PilotLayout layout, ulong seed)
    {
        var chosen = channel.Read(parsed, layout);
        var names = CommaList.Items(parsed.GetRequiredValue(receivers).ToLowerInvariant());
        var link = new LinkSettings(chosen.ToSimulate(layout.Taps), [.. names.Distinct()])
        {
            Modulation = modulation.Read(parsed),
            Seed = seed,
            EstimateNoise = parsed.GetValue(estimateNoise),
            StopThreshold = parsed.GetValue(stopThreshold) is { } threshold ? NotNegative(stopThreshold, threshold) : null,
            WienerSpeedFactor = NotNegative(wienerSpeed, parsed.GetRequiredValue(wienerSpeed)),
        };
        return (link, chosen, LinkDescription.Of(layout, link, chosen.Settings(layout.Taps)));
    }

    private static double NotNegative(Option option, string text) => Quantity.Plain.Parse(option.Name, text) is var value && value >= 0
        ? value
        : throw new InvalidDataException($"{option.Name} is {value}; it must be 0 or more.");
}
