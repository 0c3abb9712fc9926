using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using Zpdi.Cli.Arguments;
using Zpdi.Cli.Layouts;
using Zpdi.Cli.Output;
using Zpdi.Design;
using Zpdi.Layouts;

namespace Zpdi.Cli.Checking;

internal sealed class CheckCommand : IToolCommand
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public Command Create()
    {
        var json = new Option<bool>("--json") { Description = "Print each pattern's name, diagnostics and facts as JSON." };
        var snr = new Option<string>("--snr") { Description = "The SNRs in dB to predict the MSE at.", DefaultValueFactory = _ => "0:10:30" };
        var command = new Command("check", "Judges a layout and draws its grid. With --channel, it also predicts the channel MSE.") { json, snr };
        var source = new PatternArgument(command);
        var channel = new ChannelOptions(command);
        command.SetAction(parsed =>
        {
            var output = parsed.InvocationConfiguration.Output;
            var snrs = SnrList.Parse(parsed.GetRequiredValue(snr));
            var patterns = source.LoadAll(parsed);
            if (parsed.GetValue(json))
            {
                output.WriteLine(JsonSerializer.Serialize(patterns.Select(Summary), Json));
            }
            else
            {
                var channels = patterns.Select(pattern => channel.IsGiven(parsed) && pattern.Layout is { } layout ? channel.Statistics(parsed, layout.Mobility) : null).ToList();
                foreach (var (pattern, statistics) in patterns.Zip(channels))
                {
                    output.WriteLine($"{pattern.Name}: {(pattern.HasErrors ? "has errors" : "usable")}");
                    source.WriteDiagnostics(parsed, pattern, output);
                    if (pattern.Verdict is { Facts: { } facts } verdict)
                    {
                        WriteFacts(verdict.Layout, facts, output);
                        GridPicture.Write(verdict, output);
                        if (statistics is not null && facts.NoiseGain is not null)
                        {
                            WriteBudget(verdict.Layout, statistics, snrs, output);
                        }
                    }

                    output.WriteLine();
                }
            }

            return patterns.Any(pattern => pattern.HasErrors) ? Program.LayoutErrors : Program.Done;
        });
        return command;
    }

    private static object Summary(Pattern pattern) => new
    {
        pattern.Name,
        Diagnostics = pattern.Diagnostics.Select(found => new { found.Id, Severity = found.Severity.ToString().ToLowerInvariant(), found.Message }),
        pattern.Verdict?.Facts,
    };

    private static void WriteFacts(PilotLayout layout, LayoutFacts facts, TextWriter output) => output.WriteLine($"""

          frame             {facts.FrameLength} cells, {facts.PayloadCells} of payload (overhead {1 - ((double)facts.PayloadCells / facts.FrameLength):0.0%})
          unknowns          {layout.Taps} taps x {layout.Basis.Order} functions, from {facts.Observations} samples; rank {facts.Rank}
          disjoint support  {(facts.DisjointSupport ? "yes" : "no")}
          leakage           {Table.Number(facts.Leakage)}
          taps              {(facts.Zppl ? "estimated apart (ZPPL)" : "coupled")}
          condition number  {Table.Number(facts.ConditionNumber)}
          noise gain        {Table.Number(facts.NoiseGain)}

        """);

    private static void WriteBudget(PilotLayout layout, ChannelStatistics statistics, double[] snrs, TextWriter output)
    {
        output.WriteLine();
        Table.Write(output, ["SNR (dB)", "predicted MSE", "noise", "mismatch", "leakage", "limited by"], snrs.Select(snr =>
        {
            var budget = ErrorBudget.Predict(layout, statistics, snr);
            (string Name, double Size)[] parts = [("noise", budget.Noise), ("mismatch", budget.Mismatch), ("leakage", budget.Leakage)];
            return (string[])[$"{snr}", Table.Number(budget.Total), .. parts.Select(part => Table.Number(part.Size)), parts.MaxBy(part => part.Size).Name];
        }));
    }
}
