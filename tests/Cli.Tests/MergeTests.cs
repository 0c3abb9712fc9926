using Zpdi.Simulator.Sweeps;

namespace Zpdi.Cli.Tests;

public sealed class MergeTests : IDisposable
{
    private readonly string root = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(root, recursive: true);

    [Fact]
    public void ShardsGiveTheFilesOfASingleRunAndNothingIsOverwritten()
    {
        string whole = Path.Combine(root, "whole"), joined = Path.Combine(root, "joined");
        Assert.Equal(0, Tool.Run("merge", Shard(0, 1), "--out", whole).ExitCode);
        Assert.Equal(0, Tool.Run("merge", Shard(2, 3), Shard(0, 3), Shard(1, 3), "--out", joined).ExitCode);
        Assert.All(["results.csv", "results.json"], name => Assert.Equal(File.ReadAllBytes(Path.Combine(whole, name)), File.ReadAllBytes(Path.Combine(joined, name))));
        Assert.Contains("Bit error rate", File.ReadAllText(Path.Combine(joined, "ber.svg")), StringComparison.Ordinal);

        Tool.Run("merge", Shard(0, 1), "--out", joined).AssertRefused("--overwrite");
        Tool.Run("merge", Shard(0, 3), "--out", joined).AssertRefused("missing: 1, 2");
    }

    [Theory]
    [InlineData("{\"formatVersion\":2}", "format version 2")]
    [InlineData("{\"formatVer", "not a sweep file")]
    public void AnUnreadableResultIsRefused(string text, string cause)
    {
        File.WriteAllText(Path.Combine(root, "results.json"), text);
        Tool.Run("merge", root, "--out", Path.Combine(root, "out")).AssertRefused(cause);
    }

    private string Shard(int index, int count)
    {
        var folder = Directory.CreateDirectory(Path.Combine(root, $"{index} of {count}")).FullName;
        var plan = new SweepPlan(["first", "second"], [0, 5, 10, 15], 100, new Dictionary<string, string>(), Shard: index, Shards: count);
        SweepFile.Save(new Sweep(plan, () => new Slope()).Run(), Path.Combine(folder, "results.json"));
        return folder;
    }

    private sealed class Slope : IFrameTrial
    {
        public void Run(long frame, double snrDb, Span<FrameScore> scores)
        {
            var level = Math.Pow(10, -snrDb / 10) * (1 + Math.Sin(frame));
            scores[0] = new FrameScore(4000, (int)(200 * level * level), 0);
            scores[1] = new FrameScore(4000, (int)(400 * level), level / 7);
        }
    }
}
