using System.Globalization;
using System.Text.RegularExpressions;
using Zpdi.Layouts;

namespace Zpdi.Compiler.Tests;

public partial class SnapshotTests
{
    private static readonly PilotLayout Small = new(2, new Otfs(4, 2), new GceBasis(2, 2), [new(1, 1, Guard: 1)]);

    static SnapshotTests() => VerifySourceGenerators.Initialize();

    [Fact]
    public Task Code() => Verify(Build.Of(Sources.Declare(Small)).Driver).UseDirectory("Snapshots").UseFileName("Small").DisableDiff().ScrubLinesWithReplace(line =>
        LastBits().Replace(line, number => (Math.Round(double.Parse(number.Value, CultureInfo.InvariantCulture), 12) + 0.0).ToString(CultureInfo.InvariantCulture)));

    [Fact]
    public void The_snapshotted_code_compiles_and_agrees_with_the_brute_force()
    {
        string snapshot = Directory.GetFiles(Path.Combine(TestData.RepositoryRoot, "tests", "Compiler.Tests", "Snapshots"), "Small*.verified.cs").Single();

        new BruteForce(Small).Check(Build.EstimatorOf(Build.Load(Build.Compile(Build.Modern, Sources.Declare(Small), File.ReadAllText(snapshot)), "Link")), new(1));
    }

    [Fact]
    public Task Diagnostics() => Verify(string.Join("\n", ReferenceCase.All.SelectMany(reference => Build.Quick(reference.Source).Diagnostics
            .Select(found => $"{reference.Name}: {found.Severity} {found.Id} at `{Build.Squiggled(found)}`\n    {Build.Message(found)}"))))
        .UseDirectory("Snapshots").UseFileName("Diagnostics").DisableDiff();

    /// <summary>Numbers whose last digits depend on the platform's sine and cosine.</summary>
    [GeneratedRegex(@"-?\d\.(\d+E-1\d|\d{13,})")]
    private static partial Regex LastBits();
}
