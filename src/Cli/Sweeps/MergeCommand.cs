using System.CommandLine;
using Zpdi.Cli.Output;
using Zpdi.Simulator.Sweeps;

namespace Zpdi.Cli.Sweeps;

internal sealed class MergeCommand : IToolCommand
{
    public Command Create()
    {
        var shards = new Argument<string[]>("DIR") { Description = "The shards' folders, in any order.", Arity = ArgumentArity.OneOrMore };
        var command = new Command("merge", "Joins the shards of a sweep to the counts of a single run.") { shards };
        var output = new OutputFolder(command);
        command.SetAction(parsed =>
        {
            var merged = SweepResult.Merge([.. parsed.GetRequiredValue(shards).Select(folder => SweepFile.Load(Path.Combine(folder, SweepReport.Json)))]);
            SweepReport.Write(merged, output.Claim(parsed, SweepReport.Files));
            SweepReport.WarnOfChanges(merged, parsed.InvocationConfiguration.Error, "Run those shards again to have one version throughout.");
            SweepReport.Print(merged, parsed.InvocationConfiguration.Output);
            return Program.Done;
        });
        return command;
    }
}
