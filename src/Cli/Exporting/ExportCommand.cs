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
        var format = new Option<string>("--format") { Description = "c: a header and a source file. npy: the weights, the basis and the cell map.", Required = true };
        var command = new Command("export", "Writes a layout's estimator as C, or its matrices for NumPy.") { format.AcceptOnlyFromAmong("c", "npy") };
        var layout = new PatternArgument(command);
        var output = new OutputFolder(command);
        command.SetAction(parsed =>
        {
            var pattern = layout.Load(parsed);
            var files = parsed.GetValue(format) == "c" ? CFiles(pattern.Verdict!, pattern.Name) : NpyFiles(pattern.Verdict!, pattern.Name);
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
