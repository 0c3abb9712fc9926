using System.Numerics;
using Zpdi.Design;
using Zpdi.Layouts;

namespace Zpdi.Receiver;

/// <summary>Estimates the channel at every sample from the pilots alone.</summary>
internal delegate void PilotEstimate(ReadOnlySpan<Complex> received, double noiseVariance, Span<Complex> channel);

/// <summary>The first stages of the receivers.</summary>
internal static class PilotEstimates
{
    public static PilotEstimate From(IChannelEstimator estimator)
    {
        var coefficients = new Complex[estimator.Taps * estimator.Order];
        return (received, _, channel) =>
        {
            estimator.Estimate(received, coefficients);
            estimator.Reconstruct(coefficients, channel);
        };
    }

    /// <summary>The CE basis of the largest odd order that the pilots identify, and that leaks only if the layout does.</summary>
    public static PilotEstimate LargestCeBasis(IChannelEstimator estimator) => From(
        Enumerable.Range(0, estimator.Facts.Observations)
            .Select(half => Verdict.Of(estimator.Layout with { Basis = new CeBasis((2 * half) + 1), Wiener = null }))
            .TakeWhile(verdict => verdict.IsUsable).LastOrDefault()?.CreateEstimator()
        ?? throw new ArgumentException("these pilots admit no CE basis."));

    /// <summary>Raviteja's estimator: keep the delay-Doppler bins of at least 3σ, return to the slots, and join them by straight lines.</summary>
    public static PilotEstimate Threshold(Modem modem)
    {
        if (modem.Frame.Layout is not { Waveform: Otfs otfs, Pilots: [{ Count: 1 } pilot], Taps: var taps } || 2 * pilot.DopplerGuard < otfs.DopplerBins - 1)
        {
            throw new ArgumentException("it needs OTFS with a single pilot whose guard spans all Doppler bins.");
        }

        int length = modem.Frame.Length;
        var kept = new Complex[length];
        int[][] slots = [.. Enumerable.Range(0, taps).Select(tap => Enumerable.Range(0, length).Where(n => modem.ValueAt(modem.PilotSignal, n - tap) != Complex.Zero).ToArray())];
        return (received, noiseVariance, channel) =>
        {
            modem.ToCells(received, kept);
            foreach (ref Complex bin in kept.AsSpan())
            {
                bin = Power.Of(bin) >= 9 * noiseVariance ? bin : Complex.Zero;
            }

            modem.ToSamples(kept, kept);
            for (int tap = 0; tap < taps; tap++)
            {
                Span<Complex> gains = channel.Slice(tap * length, length);
                int before = -1;
                foreach (int n in slots[tap])
                {
                    gains[n] = kept[n] / modem.ValueAt(modem.PilotSignal, n - tap);
                    for (int between = before + 1; between < n; between++)
                    {
                        gains[between] = before < 0 ? gains[n] : gains[before] + ((gains[n] - gains[before]) * ((between - before) / (double)(n - before)));
                    }

                    before = n;
                }

                gains[before..].Fill(gains[before]);
            }
        };
    }
}
