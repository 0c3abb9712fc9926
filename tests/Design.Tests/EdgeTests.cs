using Zpdi.Layouts;

namespace Zpdi.Design.Tests;

public class EdgeTests
{
    [Fact]
    public void Frames_of_a_few_cells_agree_with_the_brute_force() => Assert.All(Enumerable.Range(800, 240), seed =>
    {
        var random = new Random(seed);
        PilotLayout usual = RandomLayouts.Of(seed);
        int size = random.Next(1, 7);
        Waveform waveform = usual.Waveform switch { Otfs => new Otfs(size, random.Next(1, 4)), Ofdm => new Ofdm(size), Afdm afdm => afdm with { Chirps = size }, _ => new SingleCarrier(size) };
        int length = size * waveform.DopplerAxis, index = random.Next(size), order = random.Next(1, Math.Min(3, length) + 1);
        PilotLayout layout = usual with
        {
            Taps = random.Next(1, length + 1),
            Waveform = waveform,
            Basis = usual.Basis is DpssBasis ? new DpssBasis(order, length / 10.0) : usual.Basis with { Order = order },
            Pilots = [new(index, random.Next(waveform.DopplerAxis), Guard: random.Next(4), Count: random.Next(1, size - index + 1), ZadoffChuRoot: random.Next(2) == 0 ? 1 : null)],
            Nulls = [],
        };

        PropertyTests.Agree(layout, seed);
    });

    [Fact]
    public void Extreme_arguments_give_findings_or_a_finite_estimate_and_never_an_exception() => Assert.All(Enumerable.Range(0, 120), seed =>
    {
        var random = new Random(seed);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        PilotLayout usual = RandomLayouts.Of(seed);
        Pilot pilot = usual.Pilots[0];
        PilotLayout layout = usual with
        {
            Waveform = usual.Waveform is Afdm afdm ? afdm with { C1 = Any(afdm.C1, 0, -1e300, double.MaxValue, double.Epsilon), C2 = Any(afdm.C2, double.MaxValue) } : usual.Waveform,
            Basis = Any(usual.Basis, usual.Basis, usual.Basis, new DpssBasis(3, Any(1e-300, 5.999)), new GceBasis(Any(2, 40), 1024), new LegendreBasis(12)),
            Pilots = [pilot with { Guard = Any(pilot.Guard, int.MaxValue), Energy = Any(pilot.Energy, 1e-12, 1e12), Phase = Any(0, double.MaxValue) }, .. usual.Pilots.Skip(1)],
            Mobility = new(Any(0, 100, 1e6), Any(1, 4e9, 1e15), Any(1, 1e6, 1e15), Any(0, 1e3)),
            Wiener = Any<Wiener>(null, new(Any(-100, 10, 100), Any<double[]>([], [1, .. new double[usual.Taps - 1]]))),
        };
        var verdict = Verdict.Of(layout);

        Assert.All(verdict.Findings, finding => Assert.DoesNotContain("NaN", finding.Message + Mends.For(verdict, finding, default)?.Title, StringComparison.Ordinal));
        if (verdict.IsUsable)
        {
            IChannelEstimator estimator = verdict.CreateEstimator();
            Assert.True(double.IsFinite(EstimatorChecks.Run(estimator, random.RandomValues(estimator.FrameLength).ToSingle()).Channel.Norm()));
        }
    });
}
