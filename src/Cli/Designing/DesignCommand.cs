using System.CommandLine;
using System.Globalization;
using Zpdi.Cli.Arguments;
using Zpdi.Cli.Output;
using Zpdi.Design;
using Zpdi.Design.Export;
using Zpdi.Layouts;

namespace Zpdi.Cli.Designing;

internal sealed class DesignCommand : IToolCommand
{
    private const string PlotFile = "overhead.svg", LayoutFile = "Designed.cs";
    private const int RunnersUp = 5;

    private static readonly string WaveformNames = string.Join(", ", WaveformKind.All.Select(kind => kind.Name));

    public Command Create()
    {
        var waveform = new Option<string>("--waveform") { Description = $"One of {WaveformNames}.", DefaultValueFactory = _ => WaveformKind.All[0].Name };
        var size = new Option<string>("--size") { Description = "Delay by Doppler bins for OTFS, such as 128x16; otherwise the samples.", Required = true };
        var snr = new Option<string>("--snr") { Description = "Es/N0 in dB.", Required = true };
        var overhead = new Option<string>("--max-overhead") { Description = "The share of cells for pilots and guards, such as 0.055 or 5.5%.", DefaultValueFactory = _ => "10%" };
        var command = new Command("design", "Searches for the layout with the least channel error.") { waveform, size, snr, overhead };
        var channel = new ChannelOptions(command);
        var output = new OutputFolder(command);
        Option folder = command.Options.Single(option => option.Name == "--out");
        folder.Required = false;
        command.SetAction(parsed =>
        {
            Mobility mobility = channel.Mobility(parsed, null);
            string share = parsed.GetRequiredValue(overhead);
            IReadOnlyList<Candidate> found = Search(() => new(
                ReadWaveform(parsed.GetRequiredValue(waveform), parsed.GetRequiredValue(size), mobility), channel.Statistics(parsed, null),
                Number(snr.Name, parsed.GetRequiredValue(snr), -100, 100),
                share.EndsWith('%') ? Number(overhead.Name, share[..^1], 0, 100) / 100 : Number(overhead.Name, share, 0, 1)));
            string? path = parsed.GetResult(folder) is null ? null : output.Claim(parsed, PlotFile, LayoutFile);
            PilotLayout best = found[0].Layout with { Mobility = mobility };
            string declaration = Declare(best);
            Print(parsed.InvocationConfiguration.Output, declaration, found);
            foreach (string caution in Cautions(best, found[0].Error))
            {
                parsed.InvocationConfiguration.Output.WriteLine(caution);
            }

            if (path is not null)
            {
                File.WriteAllText(Path.Combine(path, LayoutFile), declaration);
                File.WriteAllText(Path.Combine(path, PlotFile), Draw(found));
            }

            return Program.Done;
        });
        return command;
    }

    private static IReadOnlyList<Candidate> Search(Func<SearchGoal> goal)
    {
        try
        {
            return LayoutSearch.Run(goal());
        }
        catch (ArgumentException refusal)
        {
            throw new InvalidDataException(refusal.Message, refusal);
        }
    }

    private static Waveform ReadWaveform(string name, string size, Mobility mobility)
    {
        int[] sizes = [.. size.Split('x', 'X', '×').Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out int value) && value > 0
            ? value
            : throw new InvalidDataException($"--size: '{size}' is not a size such as 128x16 or 256."))];
        WaveformKind? kind = WaveformKind.All.FirstOrDefault(known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return kind?.OfSize(sizes, mobility.NormalizedDoppler) ?? throw new InvalidDataException(
            $"--waveform {name} with --size {size}: give one of {WaveformNames}, with two sizes if it has a Doppler axis, and otherwise one.");
    }

    private static double Number(string flag, string text, double least, double most) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= least && value <= most
            ? value
            : throw new InvalidDataException($"{flag}: '{text}' is not a number from {least} to {most}.");

    private static string Declare(PilotLayout layout) =>
        $"using Zpdi;\n\n{string.Join("\n", DeclarationText.Attributes(layout))}\npublic sealed partial class Designed {{ }}\n";

    private static void Print(TextWriter output, string declaration, IReadOnlyList<Candidate> found)
    {
        output.WriteLine(declaration);
        output.WriteLine($"The best of {found.Count} layouts that fit, by predicted error summed over the taps:");
        Table.Write(output, ["pilots and basis", "taps", "overhead", "MSE", "noise", "mismatch", "leakage"], found.Take(1 + RunnersUp).Select(candidate => new[]
        {
            string.Join(" ", DeclarationText.Attributes(candidate.Layout).Skip(2)), $"{candidate.Layout.Taps}", $"{100 * candidate.Overhead:F1}%",
            $"{candidate.Error.Total:0.00e0}", $"{candidate.Error.Noise:0.00e0}", $"{candidate.Error.Mismatch:0.00e0}", $"{candidate.Error.Leakage:0.00e0}",
        }));
    }

    private static IEnumerable<string> Cautions(PilotLayout layout, ErrorBudget error)
    {
        // Given room, the search would have traded some of this mismatch for noise.
        if (error.Mismatch > 2 * error.Noise)
        {
            yield return "Mismatch, not noise, limits even the best of them: the overhead limit leaves too few taps or pilots for this channel, or the waveform cannot follow it.";
        }

        foreach (Finding warning in Verdict.Of(layout).Findings.Where(finding => finding.Severity == Severity.Warning))
        {
            yield return $"warning {warning}";
        }
    }

    private static string Draw(IReadOnlyList<Candidate> found)
    {
        var plot = new Plot("The least error within an overhead", "Overhead (%)", "Channel MSE, summed over the taps", logarithmic: true);
        foreach (IGrouping<string, Candidate> basis in found.GroupBy(candidate => candidate.Layout.Basis.GetType().Name.Replace("Basis", "", StringComparison.Ordinal)))
        {
            IEnumerable<Candidate> unbeaten = basis.Where(candidate => !basis.Any(other => other.Overhead <= candidate.Overhead && other.ChannelError < candidate.ChannelError));
            plot.AddLine(basis.Key, unbeaten.OrderBy(candidate => candidate.Overhead).Select(candidate => (100 * candidate.Overhead, candidate.ChannelError)));
        }

        return plot.ToSvg();
    }
}
