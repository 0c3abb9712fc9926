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

    /// <summary>The MMSE estimate for a channel of unit power, tuned to the noise in steps of so many decibels. A step is built when it is first met.</summary>
    public static PilotEstimate Wiener(PilotLayout layout, ChannelStatistics statistics, double stepDb)
    {
        Dictionary<double, PilotEstimate> tuned = [];
        return (received, noiseVariance, channel) =>
        {
            double snrDb = stepDb * Math.Round(-10 * Math.Log10(noiseVariance) / stepDb);
            (tuned.TryGetValue(snrDb, out PilotEstimate? estimate) ? estimate : tuned[snrDb] = From(WienerEstimator.For(layout, statistics, snrDb)))(received, noiseVariance, channel);
        };
    }

    /// <summary>
    /// For the CE basis, an estimate without its error at the frame's ends: the MMSE one for taps of equal power, at the declared
    /// speed or else at half the basis's reach. It is null for other bases, and past the size limits of Wiener weights.
    /// </summary>
    public static PilotEstimate? Smooth(IChannelEstimator estimator)
    {
        if (estimator.Layout is not { Basis: CeBasis } layout)
        {
            return null;
        }

        double doppler = layout.Mobility?.NormalizedDoppler ?? (estimator.Order - 1) / (4.0 * estimator.FrameLength);
        var statistics = ChannelStatistics.OfEqualTaps(doppler, layout.Taps);
        try
        {
            PilotEstimate[] tuned = [.. Enumerable.Range(0, 3).Select(step => From(WienerEstimator.For(layout, statistics, 5 + (15 * step))))];
            return (received, noiseVariance, channel) =>
            {
                double snrDb = 10 * Math.Log10(Power.Sum(received) / (received.Length * noiseVariance));
                tuned[snrDb > 27.5 ? 2 : snrDb > 12.5 ? 1 : 0](received, noiseVariance, channel);
            };
        }
        catch (ArgumentException)
        {
            return null;
        }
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
        int[][] slots = [.. Enumerable.Range(0, taps).Select(modem.Frame.EchoSamples)];
        return (received, noiseVariance, channel) =>
        {
            modem.ToCells(received, kept);
            foreach (ref Complex bin in kept.AsSpan())
            {
                bin = bin.Energy() >= 9 * noiseVariance ? bin : Complex.Zero;
            }

            modem.ToSamples(kept, kept);
            for (int tap = 0; tap < taps; tap++)
            {
                Span<Complex> gains = channel.Slice(tap * length, length);
                int before = -1;
                foreach (int n in slots[tap])
                {
                    gains[n] = kept[n] / modem.Frame.PilotEcho(n, tap);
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
