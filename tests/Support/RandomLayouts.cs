using Zpdi.Layouts;

namespace Zpdi.Support;

/// <summary>Small, well-formed layouts, sound and unsound. The seed steps through each waveform, prefix and basis in turn.</summary>
public static class RandomLayouts
{
    public static PilotLayout Of(int seed)
    {
        var random = new Random(seed);
        int taps = random.Next(1, 5), order = random.Next(1, 5), size = random.Next(16, 33);
        Waveform waveform = (seed % 4) switch
        {
            0 => new Otfs(random.Next(6, 13), random.Next(2, 6)),
            1 => new Ofdm(size),
            2 => new Afdm(size, random.Next(3) > 0 ? order / (2.0 * size) : random.NextDouble(), random.NextDouble()),
            _ => new SingleCarrier(size),
        };
        Prefix? prefix = (seed / 4 % 3) switch { 0 => Prefix.Cyclic, 1 => Prefix.ZeroPadding, _ => waveform is Afdm ? Prefix.ChirpPeriodic : null };
        Basis basis = (seed / 12 % 4) switch
        {
            0 => new CeBasis(order),
            1 => new GceBasis(order, random.Next(1, 4)),
            2 => new DpssBasis(order, 1 + (random.NextDouble() / 2)),
            _ => new LegendreBasis(order),
        };
        int runs = random.Next(1, 3), share = waveform.FirstAxis / runs, firstNull = random.Next(waveform.FirstAxis - 2);
        return new(taps, waveform, basis, [.. Enumerable.Range(0, runs).Select(run => Run(random, waveform, taps, run * share, share))],
            random.Next(4) == 0 ? [new(firstNull, random.Next(1, 4))] : [], prefix, AllowLeakage: random.Next(4) == 0);
    }

    private static Pilot Run(Random random, Waveform waveform, int taps, int start, int room)
    {
        int stride = random.Next(1, 8), count = random.Next(1, Math.Min(6, ((room - 1) / stride) + 1) + 1), values = random.Next(3);
        return new(
            start + random.Next(room - ((count - 1) * stride)), random.Next(waveform.DopplerAxis),
            random.Next(2) == 0 ? null : random.Next(1, 100), random.Next(2) * random.NextDouble(),
            random.Next(2) == 0 ? taps - 1 : random.Next(9), waveform is Otfs && random.Next(4) == 0 ? random.Next(3) : null, count, stride,
            values == 1 ? [.. random.RandomValues(count).Select(value => value + 1)] : null, values == 2 ? (random.Next(2) == 0 ? 1 : 7) : null);
    }
}
