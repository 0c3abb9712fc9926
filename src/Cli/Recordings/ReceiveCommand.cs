using System.CommandLine;
using System.Globalization;
using Zpdi.Cli.Arguments;
using Zpdi.Cli.Output;
using Zpdi.Receiver;
using Zpdi.Recordings;

namespace Zpdi.Cli.Recordings;

internal sealed class ReceiveCommand : IToolCommand
{
    private const string Payload = "payload.bin";
    private const string Lost = "lost.csv";
    private const string Constellation = "constellation.svg";
    private const int PlottedSymbols = 3000;

    public Command Create()
    {
        var name = new Option<string>("--receiver")
        {
            Description = $"One of these:\n{ReceiverCatalogue.Help(withOracle: false)}\n",
            HelpName = "NAME",
            DefaultValueFactory = _ => ReceiverCatalogue.Default,
        };
        var command = new Command("receive", "Gets a transmitted file back from a recording.") { name };
        var (pattern, source, modulation, output) = (new PatternArgument(command), new FrameSource(command), new ModulationOption(command), new OutputFolder(command));
        command.SetAction(parsed =>
        {
            var estimator = pattern.Load(parsed).LoadEstimator();

            // A wrong name is refused before any earlier result is replaced.
            _ = new FrameReceiver(estimator, modulation.Read(parsed), parsed.GetRequiredValue(name));
            using var recording = source.Open(parsed);
            var frames = source.Start(parsed, recording, estimator);
            var folder = output.Claim(parsed, Payload, Lost, FrameTable.Name, Constellation);
            using var payload = File.Create(Path.Combine(folder, Payload));
            using var table = new FrameTable(folder, source.SymbolRate(parsed, recording, estimator), decoded: true);
            var receiver = new PayloadReceiver(estimator, modulation.Read(parsed), parsed.GetRequiredValue(name), payload);
            var evm = ReceiveAll(frames, receiver, table, folder);
            File.WriteAllLines(Path.Combine(folder, Lost), receiver.Payload.LostFrames.Select(frame => frame.ToString(CultureInfo.InvariantCulture)).Prepend("sequence"));
            var exitCode = FrameSource.Conclude(parsed, frames);
            var sent = receiver.Payload.FrameCount
                ?? throw new InvalidDataException($"None of the {table.Count} frames passed its CRC. Check --modulation, --prefix-length and the SNR in {FrameTable.Name}.");
            var lost = receiver.Payload.LostFrames.Count();
            parsed.InvocationConfiguration.Output.WriteLine(FormattableString.Invariant(
                $"Received {sent - lost} of {sent} frames into {payload.Name}; {lost} lost{(lost > 0 ? $", listed in {Lost}" : "")}. EVM: {100 * evm:0.00}%."));
            if (lost > 0 && parsed.GetValue(name) != ReceiverCatalogue.Strongest)
            {
                parsed.InvocationConfiguration.Output.WriteLine($"--receiver {ReceiverCatalogue.Strongest} is slower, and may get more of them back.");
            }

            return exitCode;
        });
        return command;
    }

    /// <summary>Returns the RMS of the frames' EVM.</summary>
    private static double ReceiveAll(FrameReader frames, PayloadReceiver receiver, FrameTable table, string folder)
    {
        var (points, random) = (new (double, double)[PlottedSymbols], new Random(1));
        var (squares, measured) = (0.0, 0L);
        do
        {
            var sound = receiver.Add(frames.Samples);
            var evm = receiver.Evm;
            table.Add(frames, (evm, sound));
            if (double.IsFinite(evm))
            {
                squares += evm * evm;
                measured++;

                // Each frame takes its share of the plot from those before it.
                for (var left = (double)PlottedSymbols / measured; left > random.NextDouble(); left--)
                {
                    var symbol = receiver.Symbols[random.Next(receiver.Symbols.Length)];
                    points[measured == 1 ? (int)left - 1 : random.Next(PlottedSymbols)] = (symbol.Real, symbol.Imaginary);
                }
            }
        }
        while (frames.Next());

        var plot = new Plot("Equalized payload", "I", "Q");
        plot.AddScatter("symbols", points);
        File.WriteAllText(Path.Combine(folder, Constellation), plot.ToSvg());
        return Math.Sqrt(squares / measured);
    }
}
