using System.CommandLine;
using System.Text;
using Zpdi.Cli.Arguments;
using Zpdi.Cli.Output;
using Zpdi.Design;
using Zpdi.Design.Export;

namespace Zpdi.Cli.Exporting;

internal sealed class ExportCommand : IToolCommand
{
    public string Example => "Rail.cs --format c --out modem";

    public Command Create()
    {
        var format = new Option<string>("--format")
        {
            Description = "c: a header and a source file. npy: the weights, the basis and the cell map. cells: the grid as a cell file.",
            Required = true,
        };
        var command = new Command("export", "Writes a layout's estimator as C, its matrices for NumPy, or its cells as CSV.")
        {
            format.AcceptOnlyFromAmong("c", "npy", "cells"),
        };
        var layout = new PatternArgument(command);
        var output = new OutputFolder(command);
        command.SetAction(parsed =>
        {
            // A grid that leaks can be written out too, to be mended there.
            var pattern = layout.Load(parsed, needsEstimator: parsed.GetValue(format) != "cells");
            var files = parsed.GetValue(format) switch
            {
                "c" => CFiles(pattern.Verdict!, pattern.Name),
                "npy" => NpyFiles(pattern.Verdict!, pattern.Name),
                _ => [($"{pattern.Name}.cells.csv", stream => stream.Write(Encoding.UTF8.GetBytes(CellFile.Write(pattern.Layout!))))],
            };
            output.Write(parsed, [.. files.Select(file => file.Name)], folder =>
            {
                foreach (var (name, write) in files)
                {
                    using var stream = File.Create(Path.Combine(folder, name));
                    write(stream);
                }
            });
            Array.ForEach(files, file => parsed.InvocationConfiguration.Output.WriteLine(Path.Combine(output.FullPath(parsed), file.Name)));
            return Program.Done;
        });
        return command;
    }

    private static (string Name, Action<Stream> Write)[] CFiles(Verdict verdict, string name)
    {
        var printer = new CPrinter(verdict, name);
        return [($"{name}.h", stream => stream.Write(Encoding.UTF8.GetBytes(printer.Header()))), ($"{name}.c", stream => stream.Write(Encoding.UTF8.GetBytes(printer.Source())))];
    }

    private static (string Name, Action<Stream> Write)[] NpyFiles(Verdict verdict, string name)
    {
        var printer = new NpyPrinter(verdict);
        return [($"{name}.weights.npy", printer.WriteWeights), ($"{name}.basis.npy", printer.WriteBasis), ($"{name}.cells.npy", printer.WriteCells)];
    }
}
