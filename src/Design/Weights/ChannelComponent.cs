using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Zpdi.Design;

/// <summary>
/// One term of a channel's expansion in uncorrelated variables of unit variance: each tap varies as its gain times the shape.
/// Second-order questions about the channel become sums over these.
/// </summary>
internal sealed record ChannelComponent((int Tap, double Gain)[] Taps, Complex[] Shape)
{
    public double Power { get; } = Taps.Sum(tap => tap.Gain * tap.Gain) * Shape.Energy() / Shape.Length;

    public static ChannelComponent[] Of(ChannelStatistics channel, int length)
    {
        Complex[][] modes = [.. Jakes.Modes(channel.NormalizedDoppler, length).Select(mode => mode.Select(value => (Complex)value).ToArray())];
        List<ChannelComponent> components = [.. Scatterers([.. channel.Paths.Where(path => path.LineOfSightDoppler is null).Select(GainsOf)])
            .SelectMany(taps => modes.Select(mode => new ChannelComponent(taps, mode)))];
        foreach (ChannelPath path in channel.Paths)
        {
            if (path.LineOfSightDoppler is { } share)
            {
                components.Add(new(GainsOf(path), [.. Enumerable.Range(0, length).Select(n => Phasor.Turns(share * channel.NormalizedDoppler * n))]));
            }
        }

        return [.. components.Where(component => component.Taps.Length > 0)];
    }

    /// <summary>The pilots as they arrive at time n through this component.</summary>
    public Complex PilotResponse(Frame frame, int n) => PilotEcho(frame, n) * Shape[n];

    /// <summary>The same without the shape.</summary>
    public Complex PilotEcho(Frame frame, int n)
    {
        Complex sum = Complex.Zero;
        foreach ((int tap, double gain) in Taps)
        {
            sum += gain * frame.PilotEcho(n, tap);
        }

        return sum;
    }

    /// <summary>Adds to a statistic the given weights times what arrives at the given samples through this component.</summary>
    public void Observe(CellResponse response, int[] samples, Complex[] weights)
    {
        for (int i = 0; i < samples.Length; i++)
        {
            Complex weight = weights[i] * Shape[samples[i]];
            foreach ((int tap, double gain) in Taps)
            {
                response.Add(samples[i], tap, gain * weight);
            }
        }
    }

    private static (int Tap, double Gain)[] GainsOf(ChannelPath path) =>
        [.. path.Gains.Select((gain, index) => (path.FirstTap + index, gain)).Where(tap => tap.gain != 0)];

    /// <summary>As few independent scatterers as give the taps the same covariance.</summary>
    private static IEnumerable<(int Tap, double Gain)[]> Scatterers((int Tap, double Gain)[][] paths)
    {
        if (paths.All(path => path.Length <= 1))
        {
            return paths.SelectMany(path => path).GroupBy(path => path.Tap, path => path.Gain * path.Gain)
                .Select(powers => new[] { (powers.Key, Math.Sqrt(powers.Sum())) });
        }

        int[] taps = [.. paths.SelectMany(path => path).Select(tap => tap.Tap).Distinct()];
        Matrix<double> gains = Matrix<double>.Build.Dense(taps.Length, paths.Length, (row, path) => Array.Find(paths[path], tap => tap.Tap == taps[row]).Gain);
        Svd<double> svd = gains.Svd();
        return svd.S.Select((value, index) => (value, index)).Where(root => root.value > 1e-6 * svd.S[0])
            .Select(root => taps.Select((tap, row) => (tap, root.value * svd.U[row, root.index])).ToArray());
    }
}
