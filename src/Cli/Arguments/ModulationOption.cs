using System.CommandLine;
using Zpdi.Receiver;

namespace Zpdi.Cli.Arguments;

internal sealed class ModulationOption
{
    private const string Names = "bpsk, qpsk, 16qam, 64qam or 256qam";
    private readonly Option<string> option = new("--modulation") { Description = $"One of {Names}.", HelpName = "NAME", DefaultValueFactory = _ => "qpsk" };

    public ModulationOption(Command command) => command.Options.Add(option);

    public Modulation Read(ParseResult parsed) => parsed.GetRequiredValue(option).ToLowerInvariant().Replace("-", "", StringComparison.Ordinal) switch
    {
        "bpsk" => Modulation.Bpsk,
        "qpsk" => Modulation.Qpsk,
        "16qam" or "qam16" => Modulation.Qam16,
        "64qam" or "qam64" => Modulation.Qam64,
        "256qam" or "qam256" => Modulation.Qam256,
        _ => throw new InvalidDataException($"--modulation: '{parsed.GetValue(option)}' is not {Names}."),
    };
}
