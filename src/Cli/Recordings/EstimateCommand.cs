using System.CommandLine;
using System.Runtime.InteropServices;
using Zpdi.Cli.Arguments;
using Zpdi.Cli.Output;
using Zpdi.Design.Export;
using Zpdi.Recordings;

namespace Zpdi.Cli.Recordings;

internal sealed class EstimateCommand : IToolCommand
{
    private const string Coefficients = "coefficients.npy";

    public string Example => "Rail.cs air.sigmf-meta --out channel";

    public Command Create()
    {
        var command = new Command("estimate", "Estimates the channel in each frame of a recording, whatever its payload.");
        var (pattern, source, output) = (new PatternArgument(command), new FrameSource(command), new OutputFolder(command));
        command.SetAction(parsed =>
        {
            var estimator = pattern.Load(parsed).LoadEstimator();
            using var recording = source.Open(parsed, estimator);
            var frames = source.Start(parsed, recording, estimator);
            var count = output.Write(parsed, [Coefficients, FrameTable.Name, ChannelPlots.Taps, ChannelPlots.DelayDoppler], folder =>
            {
                using var table = new FrameTable(folder, frames.SymbolRateHz, decoded: false);
                EstimateAll(frames, estimator, table, folder).Save(folder, frames.SamplesPerSymbol);
                return table.Count;
            });
            parsed.InvocationConfiguration.Output.WriteLine($"Estimated {count} frames into {output.FullPath(parsed)}.");
            return FrameSource.Conclude(parsed, frames);
        });
        return command;
    }

    private static ChannelPlots EstimateAll(FrameReader frames, IChannelEstimator estimator, FrameTable table, string folder)
    {
        using var array = File.Create(Path.Combine(folder, Coefficients), 1 << 16);
        var (plots, coefficients) = (new ChannelPlots(estimator), new float[2 * estimator.Taps * estimator.Order]);
        array.Position = Npy.HeaderLength;
        do
        {
            estimator.Estimate(frames.Samples, coefficients);
            array.Write(MemoryMarshal.AsBytes(coefficients.AsSpan()));
            table.Add(frames);
            plots.Add(frames.Start, coefficients);
        }
        while (frames.Next());

        array.Position = 0;
        array.Write(Npy.Header("<c8", table.Count, estimator.Taps, estimator.Order));
        return plots;
    }
}
