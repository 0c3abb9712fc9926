using Zpdi.Design;
using Zpdi.Layouts;
using Zpdi.Simulator.Channels;

namespace Zpdi.Simulator.Tests;

public class SearchTests
{
    [Fact]
    public void At_125_kmh_its_choice_has_6_dB_less_simulated_error_than_the_papers()
    {
        double Mse(PilotLayout layout) => layout.Taps * Trials.Run(layout, new(LinkChannel.Fading(Trials.TdlB(125)), ["zpdi"]), 30, 400)[0].Mse.Value;

        Candidate best = LayoutSearch.Run(new(new Otfs(128, 16), Trials.TdlB(125), 30, 7 / 128.0))[0];

        Assert.InRange(best.Overhead, 0, 7 / 128.0);
        Assert.InRange(10 * Math.Log10(Mse(Trials.Paper(125)) / Mse(best.Layout)), 6, 10);
    }

    [Fact]
    public void On_every_waveform_all_that_it_finds_is_sound_and_has_equal_frame_energy() => Assert.All(
        new Waveform[] { new Otfs(32, 8), new Ofdm(128), new Afdm(128, 3 / 256.0, 0), new SingleCarrier(200) },
        waveform => Assert.All(LayoutSearch.Run(new(waveform, Trials.TdlB(500), 20, 0.25)), candidate =>
        {
            var frame = new Frame(candidate.Layout);
            Assert.True(Verdict.Of(candidate.Layout).IsUsable);
            Assert.InRange(frame.PayloadCells.Count, 0.75 * frame.Length, frame.Length);
            Assert.Equal(frame.Length, frame.PayloadCells.Count + Math.Pow(frame.PilotSymbols.Norm(), 2), 1e-9);
        }));

    [Fact]
    public void If_nothing_fits_it_names_the_limit() =>
        Assert.Contains("overhead limit", Assert.Throws<ArgumentException>(() => LayoutSearch.Run(new(new Otfs(32, 8), Trials.TdlB(500), 20, 0.01))).Message);
}
