using System.CommandLine;
using Zpdi.Cli.Arguments;
using Zpdi.Recordings;

namespace Zpdi.Cli.Recordings;

internal sealed class TransmitCommand : IToolCommand
{
    public Command Create()
    {
        var data = new Option<string>("--payload") { Description = "The file to send.", HelpName = "DATA", Required = true };
        var level = new Option<string>("--level") { Description = "The payload's mean power relative to full scale.", HelpName = "DB", DefaultValueFactory = _ => "-18" };
        var command = new Command("transmit", "Writes a file as an I/Q recording of frames.") { data, level };
        var (pattern, signal, modulation) = (new PatternArgument(command), new SignalArguments(command), new ModulationOption(command));
        command.SetAction(parsed =>
        {
            var (layout, options) = (pattern.Load(parsed).Layout!, signal.Read(parsed));
            var transmitter = new Transmitter(layout, modulation.Read(parsed), options, Quantity.Decibels.Parse(level.Name, parsed.GetRequiredValue(level)));
            using var payload = File.OpenRead(parsed.GetRequiredValue(data));
            if (!payload.CanSeek || signal.Path(parsed) == "-")
            {
                throw new InvalidDataException("transmit needs files, not pipes, for the payload and the recording.");
            }

            using var recording = new RecordingWriter(signal.Path(parsed), signal.Format(parsed), layout.Mobility?.SampleRateHz * options.SamplesPerSymbol);
            var frames = transmitter.Send(payload, recording);
            recording.Complete();
            parsed.InvocationConfiguration.Output.WriteLine(FormattableString.Invariant(
                $"Sent {payload.Length} bytes in {frames} frames, from sample {transmitter.Offset}. Peak-to-average power: {recording.PeakToAveragePowerDb:0.0} dB."));
            return Program.Done;
        });
        return command;
    }
}
