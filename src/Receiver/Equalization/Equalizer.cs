using System.Numerics;
using Zpdi.Design;

namespace Zpdi.Receiver;

/// <summary>
/// The LMMSE step for a banded H: the x that minimizes ‖y − Hx‖² + Σλ|x − guess|², in O(NL²). Vector lanes eliminate the inside
/// of one stretch of the frame each. The unknowns where stretches meet, round the prefix too, form a small dense system: the joints.
/// </summary>
internal sealed class Equalizer
{
    private const long MaxEntries = 1 << 24;

    private readonly int _length, _firstTap, _band, _stretch;
    private readonly Stretches _stretches;
    private readonly HermitianSolver _solver;

    // Unknown u is the sample that the first tap brings at time u, so row n always spans the unknowns n − band to n, cyclically.
    private readonly (int Time, Complex Factor)[][] _edges;
    private readonly int[] _joints, _jointOf, _shared;
    private readonly Complex[] _ridges, _work, _sides, _inverse, _tail;

    /// <summary>Sets up for a channel of these taps; sample n of the ℓth is at ℓN + n. A sample from outside the frame is its cyclic twin times a factor.</summary>
    public Equalizer(int length, int firstTap, int taps, Func<int, Complex> factorAt)
    {
        if ((long)length * taps > MaxEntries)
        {
            throw new ArgumentException($"An equalizer for a band of {taps} over {length} samples is past the limit of {MaxEntries} on their product.");
        }

        (_length, _firstTap, _band) = (length, firstTap, taps - 1);
        _stretch = _length / ComplexVector.Lanes >= _band ? _length / ComplexVector.Lanes : 0;
        _stretches = new(_stretch, _band);
        _edges = [.. Enumerable.Range(firstTap, taps).Select(lag =>
            Enumerable.Range(0, _length).Where(n => (uint)(n - lag) >= _length).Select(n => (n, factorAt(n - lag))).ToArray())];
        _shared = _stretch > 0 ? [.. Enumerable.Range(-_band, _band), .. Enumerable.Range(_stretch - _band, _band)] : [];
        _joints = [.. Enumerable.Range(0, _length).Where(unknown => unknown >= Covered || unknown % _stretch >= _stretch - _band)];
        _jointOf = [.. Enumerable.Range(0, _length).Select(unknown => Array.BinarySearch(_joints, unknown))];
        (_solver, _sides, _inverse) = (new(_joints.Length), new Complex[_joints.Length], new Complex[_joints.Length * _joints.Length]);
        (_ridges, _work, _tail) = (new Complex[_length], new Complex[_length], new Complex[(_length - Covered) * (taps + 1)]);
    }

    /// <summary>The samples that the stretches take. The rest, too few to share out, go straight to the joints.</summary>
    private int Covered => ComplexVector.Lanes * _stretch;

    /// <summary>Takes y and H. They may be one symbol of a frame, whose taps lie further apart.</summary>
    public void Load(ReadOnlySpan<Complex> received, ReadOnlySpan<Complex> channel, int? tapStride = null)
    {
        for (int tap = 0; tap <= _band; tap++)
        {
            channel.Slice(tap * (tapStride ?? _length), _length).CopyTo(_work);
            foreach ((int time, Complex factor) in _edges[tap])
            {
                _work[time] *= factor;
            }

            _stretches.SetTap(tap, _work);
            _work.AsSpan(Covered).CopyTo(Tail(tap));
        }

        _stretches.SetReceived(received);
        received[Covered..].CopyTo(Tail(_band + 1));
    }

    /// <summary>Writes the estimate of the signal. A sample's ridge λ is σ² over the variance of its guess.</summary>
    [MethodImpl(Hot.Path)]
    public void Solve(ReadOnlySpan<Complex> guess, ReadOnlySpan<double> ridges, Span<Complex> estimate)
    {
        for (int n = 0, unknown = Wrap(_firstTap); n < _length; n++, unknown = unknown + 1 < _length ? unknown + 1 : 0)
        {
            (_ridges[unknown], _work[unknown]) = (new(ridges[n], 0), guess[n].Times(ridges[n]));
        }

        _stretches.Eliminate(_ridges, _work);
        FactorJoints(pulls: _work);
        _solver.Solve(_sides);
        for (int lane = 0; lane < ComplexVector.Lanes; lane++)
        {
            foreach (int unknown in _shared)
            {
                _stretches.SetShared(lane, unknown, _sides[Joint((lane * _stretch) + unknown)]);
            }
        }

        _stretches.Substitute(_work);
        _sides.AsSpan(^(_length - Covered)).CopyTo(_work.AsSpan(Covered));
        int first = Wrap(_firstTap);
        _work.AsSpan(first).CopyTo(estimate);
        _work.AsSpan(0, first).CopyTo(estimate[^first..]);
    }

    /// <summary>Writes the share of its guess's variance that the last solve left to each sample: λ times the diagonal of (HᴴH + Λ)⁻¹.</summary>
    [MethodImpl(Hot.Path)]
    public void GetUncertainty(Span<double> shares)
    {
        _solver.Invert(_inverse);
        for (int lane = 0, start = 0; lane < ComplexVector.Lanes; lane++, start += _stretch)
        {
            foreach (int column in _shared)
            {
                foreach (int row in _shared)
                {
                    _stretches.SetSharedInverse(lane, row, column, _inverse[(Joint(start + row) * _joints.Length) + Joint(start + column)]);
                }
            }
        }

        _stretches.Invert(_work);
        for (int joint = 0; joint < _joints.Length; joint++)
        {
            _work[_joints[joint]] = _inverse[joint * (_joints.Length + 1)];
        }

        for (int n = 0, unknown = Wrap(_firstTap); n < _length; n++, unknown = unknown + 1 < _length ? unknown + 1 : 0)
        {
            shares[n] = _ridges[unknown].Real * _work[unknown].Real;
        }
    }

    [MethodImpl(Hot.Path)]
    private void FactorJoints(ReadOnlySpan<Complex> pulls)
    {
        _solver.Clear();
        for (int joint = 0; joint < _joints.Length; joint++)
        {
            (_solver[joint, joint], _sides[joint]) = (_ridges[_joints[joint]], pulls[_joints[joint]]);
        }

        for (int lane = 0, start = 0; lane < ComplexVector.Lanes; lane++, start += _stretch)
        {
            for (int i = 0; i < _shared.Length; i++)
            {
                _sides[Joint(start + _shared[i])] += _stretches.Side(lane, _shared[i]);
                for (int j = 0; j <= i; j++)
                {
                    Add(start + _shared[i], start + _shared[j], _stretches.Entry(lane, _shared[i], _shared[j]));
                }
            }
        }

        for (int n = Covered; n < _length; n++)
        {
            for (int tap = 0; tap <= _band; tap++)
            {
                Complex conjugate = Tail(tap)[n - Covered].Conj();
                _sides[Joint(n - tap)] += conjugate * Tail(_band + 1)[n - Covered];
                for (int other = tap; other <= _band; other++)
                {
                    Add(n - tap, n - other, conjugate * Tail(other)[n - Covered]);
                }
            }
        }

        _solver.Factor(0);
    }

    /// <summary>Adds an entry and its mirror image. Either may be the lower one, as the unknowns wrap round.</summary>
    private void Add(int row, int column, Complex value)
    {
        _solver[Joint(row), Joint(column)] += value;
        _solver[Joint(column), Joint(row)] += row == column ? Complex.Zero : value.Conj();
    }

    private int Joint(int unknown) => _jointOf[Wrap(unknown)];

    private int Wrap(int index) => Cyclic.Wrap(index, _length);

    private Span<Complex> Tail(int tap) => _tail.AsSpan(tap * (_length - Covered), _length - Covered);
}
