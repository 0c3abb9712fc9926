using System.Numerics;

namespace Zpdi.Receiver;

/// <summary>Finds the payload of a frame whose channel is given: in one LMMSE step, or by expectation propagation.</summary>
internal sealed class Detector(Modem modem, int firstTap, int taps)
{
    private const int PropagationPasses = 5;

    /// <summary>The share of each new message that is taken; the rest stays, against oscillation.</summary>
    private const double Damping = 0.85;

    /// <summary>Symbols this certain need no further pass.</summary>
    private const double SettledVariance = 1e-7;

    private readonly Equalizer _equalizer = new(modem, firstTap, taps);
    private readonly Complex[] _cells = new Complex[modem.Frame.Length];
    private readonly Complex[] _prior = new Complex[modem.Frame.Length];
    private readonly Complex[] _signal = new Complex[modem.Frame.Length];
    private readonly Complex[] _beliefs = [.. modem.PilotSymbols];
    private readonly Complex[] _symbols = new Complex[modem.Payload.Length];
    private readonly Complex[] _decisions = new Complex[modem.Payload.Length];
    private double? _symbolVariance;

    /// <summary>The payload cells, each as its point plus noise.</summary>
    public ReadOnlySpan<Complex> Symbols
    {
        get
        {
            RemoveBias();
            return _symbols;
        }
    }

    public ReadOnlySpan<Complex> Decisions => _decisions;

    /// <summary>The mean variance of the cells about <see cref="BelievedSignal"/>; 0 for hard decisions.</summary>
    public double BeliefVariance { get; private set; }

    /// <summary>The frame as it is now believed to have been sent.</summary>
    public ReadOnlySpan<Complex> BelievedSignal()
    {
        modem.ToSamples(_beliefs, _signal);
        return _signal;
    }

    public void Lmmse(ReadOnlySpan<Complex> received, ReadOnlySpan<Complex> channel, double noiseVariance, Span<byte> bits)
    {
        _equalizer.Correct(received, channel, modem.PilotSignal, noiseVariance, _cells);
        modem.ToCells(_cells, _cells);
        _symbolVariance = null;
        GatherSymbols();
        if (modem.Constellation.HasAmplitudes)
        {
            RemoveBias();
        }

        Decide(bits);
        BeliefVariance = 0;
        for (int i = 0; i < _decisions.Length; i++)
        {
            _beliefs[modem.Payload[i]] = _decisions[i];
        }
    }

    /// <summary>Alternates between the banded solve and the constellation, each passing on only what the other did not tell it.</summary>
    public void Propagate(ReadOnlySpan<Complex> received, ReadOnlySpan<Complex> channel, double noiseVariance, Span<byte> bits)
    {
        modem.PilotSymbols.CopyTo(_prior, 0);
        double priorVariance = Math.Max(1, _symbols.Length) / (double)_cells.Length;
        for (int pass = 0; pass < PropagationPasses; pass++)
        {
            modem.ToSamples(_prior, _signal);
            _equalizer.Correct(received, channel, _signal, noiseVariance / priorVariance, _cells);
            modem.ToCells(_cells, _cells);
            double left = _equalizer.Uncertainty(), variance = priorVariance * left / (1 - left);
            for (int cell = 0; cell < _cells.Length; cell++)
            {
                _cells[cell] = _prior[cell] + (_cells[cell] / (1 - left));
            }

            GatherSymbols();
            (_symbolVariance, BeliefVariance) = (variance, 0);
            foreach (int cell in modem.Payload)
            {
                (_beliefs[cell], double spread) = modem.Constellation.Posterior(_cells[cell], variance);
                BeliefVariance += spread / _cells.Length;
            }

            double share = BeliefVariance / variance;
            if (BeliefVariance < SettledVariance || share > 0.95)
            {
                break;
            }

            for (int cell = 0; cell < _cells.Length; cell++)
            {
                _prior[cell] += Damping * (((_beliefs[cell] - (share * _cells[cell])) / (1 - share)) - _prior[cell]);
            }

            priorVariance += Damping * ((BeliefVariance / (1 - share)) - priorVariance);
        }

        Decide(bits);
    }

    public void GetLlrs(Span<double> llrs)
    {
        double variance = RemoveBias();
        for (int i = 0; i < _symbols.Length; i++)
        {
            modem.Constellation.Llrs(_symbols[i], variance, llrs[(i * modem.Constellation.Bits)..]);
        }
    }

    /// <summary>Undoes the shrinking of an LMMSE estimate, and gives the noise on the symbols. It costs a second factorization, so it waits until it is needed.</summary>
    private double RemoveBias()
    {
        if (_symbolVariance is null)
        {
            double left = _equalizer.Uncertainty();
            foreach (ref Complex symbol in _symbols.AsSpan())
            {
                symbol /= 1 - left;
            }

            _symbolVariance = left / (1 - left);
        }

        return _symbolVariance.Value;
    }

    private void GatherSymbols()
    {
        for (int i = 0; i < _symbols.Length; i++)
        {
            _symbols[i] = _cells[modem.Payload[i]];
        }
    }

    private void Decide(Span<byte> bits)
    {
        for (int i = 0; i < _symbols.Length; i++)
        {
            _decisions[i] = modem.Constellation.Slice(_symbols[i], bits[(i * modem.Constellation.Bits)..]);
        }
    }
}
