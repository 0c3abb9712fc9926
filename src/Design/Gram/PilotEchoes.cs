namespace Zpdi.Design;

/// <summary>The pilots as each tap delivers them, and the two questions about their overlaps: with the payload, and with each other.</summary>
internal sealed class PilotEchoes
{
    /// <summary>Coupling between taps below this share of a tap's own energy is rounding.</summary>
    private const double RoundingCoupling = 1e-11;

    private readonly Frame _frame;

    public PilotEchoes(Frame frame)
    {
        _frame = frame;
        Samples = [.. Enumerable.Range(0, frame.Layout.Taps).Select(frame.EchoSamples)];
        RowsInReach = frame.RowsInReach();
        ClearOfPayload = !RowsInReach.Where((reached, row) => reached && frame.PayloadRows[row]).Any();
        ClearOfEachOther = Samples.Sum(samples => samples.Length) == frame.ObservedSamples.Count;
    }

    /// <summary>The support of each tap's echo.</summary>
    public int[][] Samples { get; }

    /// <inheritdoc cref="Frame.RowsInReach"/>
    public bool[] RowsInReach { get; }

    /// <summary>The disjoint-support rule.</summary>
    public bool ClearOfPayload { get; }

    /// <summary>Whether no two taps share a sample, which gives ZPPL for any basis.</summary>
    public bool ClearOfEachOther { get; }

    /// <summary>ZPPL: whether every off-diagonal block of R_pp vanishes.</summary>
    public bool TapsDecouple(BasisFunctions basis, CancellationToken cancellation)
    {
        if (ClearOfEachOther)
        {
            return true;
        }

        double floor = RoundingCoupling * _frame.PilotSymbols.Energy() / _frame.Length;
        for (int tap = 1; tap < Samples.Length; tap++)
        {
            Complex[][] others = [.. Enumerable.Range(0, tap).Select(other => Samples[tap].Select(n => _frame.PilotEcho(n, other)).ToArray())];
            foreach ((Complex[] filter, _) in MatchedProducts(tap, basis, cancellation))
            {
                if (others.Any(echo => filter.Dot(echo).Energy() > floor * floor))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>‖Ψ_pᴴΨ_u(e_j)‖²_F for every cell j, as if it carried payload.</summary>
    public double[] LeakedEnergy(BasisFunctions basis, CancellationToken cancellation)
    {
        double[] energy = new double[_frame.Length];
        var response = new CellResponse(_frame, payloadOnly: false);
        for (int tap = 0; tap < Samples.Length; tap++)
        {
            int[] samples = Samples[tap];
            foreach ((Complex[] filter, int count) in MatchedProducts(tap, basis, cancellation))
            {
                for (int lag = 0; lag < Samples.Length; lag++)
                {
                    for (int i = 0; i < samples.Length; i++)
                    {
                        response.Add(samples[i], lag, filter[i]);
                    }

                    response.Drain((cell, value) => energy[cell] += count * value.Energy());
                }
            }
        }

        return energy;
    }

    /// <summary>conj(z_tap)·φ_a·conj(φ_b) on the tap's samples. Every entry of R_pp and R_pu is one of these times an echo.</summary>
    private IEnumerable<(Complex[] Filter, int Count)> MatchedProducts(int tap, BasisFunctions basis, CancellationToken cancellation)
    {
        Complex[] matched = [.. Samples[tap].Select(n => _frame.PilotEcho(n, tap).Conj())];
        Complex[][] functions = [.. Enumerable.Range(0, basis.Order).Select(q => Samples[tap].Select(n => basis[q, n]).ToArray())];
        foreach ((int a, int b, int count) in basis.Products)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return ([.. matched.Select((value, i) => value * functions[a][i] * functions[b][i].Conj())], count);
        }
    }
}
