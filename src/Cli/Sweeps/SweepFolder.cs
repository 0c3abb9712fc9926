using Zpdi.Cli.Output;
using Zpdi.Simulator.Sweeps;

namespace Zpdi.Cli.Sweeps;

/// <summary>A sweep's folder. It holds a checkpoint until the last result file is written, so a run can be broken off anywhere.</summary>
internal sealed class SweepFolder(string path, bool overwrite)
{
    private string Checkpoint => Path.Combine(path, "checkpoint.json");

    public bool HoldsResultsOf(SweepPlan plan) => !File.Exists(Checkpoint) && Holds(Path.Combine(path, SweepReport.Json), plan);

    public SweepResult Run(SweepPlan plan, Func<IFrameTrial> createTrial, int threads, TextWriter log)
    {
        if (!overwrite && !File.Exists(Checkpoint))
        {
            OutputFolder.RefuseExisting(path, SweepReport.Files);
        }

        Directory.CreateDirectory(path);
        using var onlyWriter = new FileStream(Path.Combine(path, ".lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        if (Holds(Checkpoint, plan))
        {
            log.WriteLine($"Resuming from '{Checkpoint}'.");
        }
        else if (overwrite)
        {
            File.Delete(Checkpoint);
        }

        SweepResult result;
        using (var interruption = new Interruption())
        using (var progress = new ProgressLine(log))
        {
            result = new Sweep(plan, createTrial) { Threads = threads, CheckpointPath = Checkpoint, Progress = progress.Show }.Run(interruption.Token);
        }

        SweepReport.Write(result, path);
        File.Delete(Checkpoint);
        return result;
    }

    private bool Holds(string file, SweepPlan plan)
    {
        try
        {
            return File.Exists(file) && SweepFile.Load(file).Plan.DifferenceFrom(plan) is null;
        }
        catch (InvalidDataException) when (overwrite)
        {
            return false;
        }
    }
}
