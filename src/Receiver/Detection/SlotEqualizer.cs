using System.Numerics;
using Zpdi.Design;

namespace Zpdi.Receiver;

/// <summary>
/// Equalizes OFDM symbols behind cyclic prefixes, in frequency. Where Doppler spreads less to other subcarriers than the noise hides,
/// a cell takes one tap. Otherwise a narrow band is solved, and what lies beyond it is cancelled from the solution before.
/// </summary>
internal sealed class SlotEqualizer : ICellEqualizer
{
    /// <summary>Interference up to this share of the noise just counts as more noise.</summary>
    private const double Hidden = 0.125;

    /// <summary>About the share of the interference beyond the band that each further solve leaves.</summary>
    private const double LeftByCancelling = 0.05;

    private const int MostSolves = 3;

    /// <summary>The variance of a pilot or an empty cell.</summary>
    private const double Known = 1e-9;

    private readonly Modem _modem;
    private readonly TapRange _taps;
    private readonly int _length, _reach;
    private readonly SymbolChannel[] _channels;
    private readonly Equalizer _band;
    private readonly double[,] _beyondOneTap, _beyondBand;
    private readonly Complex[] _received, _couplings, _residual, _correction, _zeros;
    private readonly double[] _payloadVariances, _shares, _ridges;

    public SlotEqualizer(Modem modem, int firstTap, int taps)
    {
        Frame frame = modem.Frame;
        _modem = modem;
        _taps = new(firstTap, taps);
        _length = frame.Waveform.FirstAxis;
        _reach = Math.Min((_length - 1) / 2, 3 + (frame.Basis.Order / frame.Waveform.Symbols));

        var dft = new SymbolDft(_length);
        var moments = new SymbolMoments(frame, dft);
        _channels = [.. Enumerable.Range(0, frame.Waveform.Symbols).Select(_ => new SymbolChannel(moments, dft))];
        _band = new(_length, -_reach, (2 * _reach) + 1, _ => Complex.One);
        _beyondOneTap = moments.ProductsBeyond(0);
        _beyondBand = moments.ProductsBeyond(_reach);

        _received = new Complex[frame.Length];
        _couplings = new Complex[((2 * _reach) + 1) * _length];
        (_residual, _correction, _zeros) = (new Complex[_length], new Complex[_length], new Complex[_length]);
        _payloadVariances = [.. frame.Cells.Select(kind => kind == CellKind.Payload ? 1 : Known)];
        _shares = new double[frame.Length];
        _ridges = new double[_length];
    }

    public CellRows Rows => new(_received.Length);

    public void Load(ReadOnlySpan<Complex> received, ReadOnlySpan<Complex> channel)
    {
        _modem.ToCells(received, _received);
        for (int symbol = 0; symbol < _channels.Length; symbol++)
        {
            _channels[symbol].Load(channel[(symbol * _length)..], _taps, _received.Length);
        }
    }

    public void Lmmse(double noiseVariance, Span<Complex> cells) => Solve(_modem.PilotSymbols, _payloadVariances, noiseVariance, cells);

    public void Solve(ReadOnlySpan<Complex> means, ReadOnlySpan<double> variances, double noiseVariance, Span<Complex> cells)
    {
        for (int symbol = 0; symbol < _channels.Length; symbol++)
        {
            Range own = (symbol * _length)..((symbol + 1) * _length);
            SymbolChannel channel = _channels[symbol];
            double spread = channel.PowerBeyond(_beyondOneTap, _modem.Frame.UsedSubcarriers);
            if (_modem.Frame.PayloadInRow[symbol] == 0)
            {
                means[own].CopyTo(cells[own]);
                _shares.AsSpan(own).Fill(0.5);
            }
            else if (spread <= Hidden * noiseVariance)
            {
                channel.Coupling(shift: 0, _residual);
                OneTapEqualizer.Solve(_received.AsSpan(own), _residual, means[own], variances[own], noiseVariance + spread, cells[own], _shares.AsSpan(own));
            }
            else
            {
                SolveBand(channel, own, means[own], variances[own], noiseVariance, cells[own]);
            }
        }
    }

    public void GetUncertainty(Span<double> shares) => _shares.CopyTo(shares);

    [MethodImpl(Hot.Path)]
    private void SolveBand(SymbolChannel channel, Range own, ReadOnlySpan<Complex> means, ReadOnlySpan<double> variances, double noiseVariance, Span<Complex> cells)
    {
        for (int shift = -_reach; shift <= _reach; shift++)
        {
            channel.Coupling(shift, _couplings.AsSpan((shift + _reach) * _length, _length));
        }

        double beyond = channel.PowerBeyond(_beyondBand, _modem.Frame.UsedSubcarriers);
        means.CopyTo(cells);
        Array.Clear(_correction);
        for (int solve = 1; ; solve++, beyond *= LeftByCancelling)
        {
            // All that the last solution gives is taken out, and what its correction gives within the band is put back.
            _received.AsSpan(own).CopyTo(_residual);
            if (cells.ContainsAnyExcept(Complex.Zero))
            {
                channel.Subtract(cells, _residual);
                AddBand(_correction, _residual);
            }

            for (int k = 0; k < _length; k++)
            {
                _ridges[k] = (noiseVariance + beyond) / variances[k];
            }

            _band.Load(_residual, _couplings);
            _band.Solve(_zeros, _ridges, _correction);
            for (int k = 0; k < _length; k++)
            {
                cells[k] = means[k] + _correction[k];
            }

            if (solve == MostSolves || beyond <= Hidden * noiseVariance)
            {
                _band.GetUncertainty(_shares.AsSpan(own));
                return;
            }
        }
    }

    private void AddBand(ReadOnlySpan<Complex> cells, Span<Complex> received)
    {
        for (int shift = -_reach; shift <= _reach; shift++)
        {
            int wrapped = Cyclic.Wrap(shift, _length);
            ReadOnlySpan<Complex> gains = _couplings.AsSpan((shift + _reach) * _length, _length);
            ChannelGains.AddEcho(received[wrapped..], gains[wrapped..], cells[..^wrapped]);
            ChannelGains.AddEcho(received[..wrapped], gains[..wrapped], cells[^wrapped..]);
        }
    }
}
