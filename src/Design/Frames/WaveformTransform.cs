namespace Zpdi.Design;

/// <summary>
/// The unitary map from cells to samples. Every waveform is <see cref="CellChirp"/>, then <see cref="Stride"/>
/// interleaved inverse DFTs, then <see cref="SampleChirp"/>. DFT number r takes the cells r + i·Stride to the samples r + i·Stride.
/// </summary>
public sealed class WaveformTransform
{
    private readonly Dft _dft;
    private readonly Complex[]? _cellChirp;
    private readonly Complex[]? _sampleChirp;

    internal WaveformTransform(Waveform waveform)
    {
        (Stride, DftLength) = waveform is Otfs or SingleCarrier ? (waveform.FirstAxis, waveform.DopplerAxis) : (1, waveform.FirstAxis);
        _dft = new(DftLength);
        if (waveform is Afdm afdm)
        {
            Complex[] Chirp(double rate) => [.. Enumerable.Range(0, afdm.Chirps).Select(n => Phasor.Chirp(rate, (long)n * n))];
            (_sampleChirp, _cellChirp) = (Chirp(afdm.C1), Chirp(afdm.C2));
        }
    }

    /// <summary>The number of DFTs: K for OTFS, N for a single carrier, and otherwise 1.</summary>
    public int Stride { get; }

    /// <summary>The length of each: M for OTFS, 1 for a single carrier, and otherwise N.</summary>
    public int DftLength { get; }

    /// <summary>AFDM's factor on each cell, exp(j2π·c2·n²); null for other waveforms.</summary>
    public IReadOnlyList<Complex>? CellChirp => _cellChirp;

    /// <summary>AFDM's factor on each sample, exp(j2π·c1·n²); null for other waveforms.</summary>
    public IReadOnlyList<Complex>? SampleChirp => _sampleChirp;

    /// <summary>x = Cs. The two spans may be the same. Given a <see cref="NewScratch"/>, it allocates nothing.</summary>
    public void Modulate(ReadOnlySpan<Complex> cells, Span<Complex> samples, Complex[]? scratch = null) => Apply(cells, samples, modulate: true, scratch ?? NewScratch());

    /// <summary>s = Cᴴx. The two spans may be the same. Given a <see cref="NewScratch"/>, it allocates nothing.</summary>
    public void Demodulate(ReadOnlySpan<Complex> samples, Span<Complex> cells, Complex[]? scratch = null) => Apply(samples, cells, modulate: false, scratch ?? NewScratch());

    /// <summary>Working memory for one thread's transforms.</summary>
    public Complex[] NewScratch() => new Complex[_dft.ScratchLength];

    /// <summary>Runs one of the interleaved DFTs in place.</summary>
    internal void ApplyRow(Span<Complex> values, int row, bool modulate, Complex[] scratch)
    {
        // Modulation is demodulation with the chirps exchanged, between two conjugations.
        (Complex[]? before, Complex[]? after) = modulate ? (_cellChirp, _sampleChirp) : (_sampleChirp, _cellChirp);
        for (int i = 0, n = row; i < DftLength; i++, n += Stride)
        {
            Complex value = modulate ? values[n].Conj() : values[n];
            scratch[i] = before is null ? value : value * before[n].Conj();
        }

        _dft.Forward(scratch);
        for (int i = 0, n = row; i < DftLength; i++, n += Stride)
        {
            Complex value = after is null ? scratch[i] : scratch[i] * after[n].Conj();
            values[n] = modulate ? value.Conj() : value;
        }
    }

    private void Apply(ReadOnlySpan<Complex> input, Span<Complex> output, bool modulate, Complex[] scratch)
    {
        int length = Stride * DftLength;
        if (input.Length != length || output.Length != length)
        {
            throw new ArgumentException(Invariant($"Both spans must hold {length} values, but they hold {input.Length} and {output.Length}."));
        }

        input.CopyTo(output);
        for (int row = 0; row < Stride; row++)
        {
            ApplyRow(output, row, modulate, scratch);
        }
    }
}
