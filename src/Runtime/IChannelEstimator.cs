using System.Numerics;
using Zpdi.Layouts;

namespace Zpdi;

/// <summary>
/// The pilot-only channel estimator of one layout. Calls are thread-safe and allocate nothing.
/// Spans of <see cref="float"/> and <see cref="short"/> hold interleaved I/Q. A span of the wrong
/// length, or an output that overlaps the input, throws <see cref="ArgumentException"/> before anything is written.
/// </summary>
public interface IChannelEstimator
{
    /// <summary>The layout that this estimator serves.</summary>
    PilotLayout Layout { get; }

    /// <summary>What the analysis found out about the layout.</summary>
    LayoutFacts Facts { get; }

    /// <summary>N: the samples in a frame, without its prefixes.</summary>
    int FrameLength { get; }

    /// <summary>L: the channel taps of each port.</summary>
    int Taps { get; }

    /// <summary>Q: the basis coefficients of each tap.</summary>
    int Order { get; }

    /// <summary>The vector width that calls run at: unless chosen, the widest that this processor has.</summary>
    VectorWidth Width { get; }

    /// <summary>The same estimator at another vector width.</summary>
    /// <exception cref="PlatformNotSupportedException">This processor or runtime lacks that width.</exception>
    IChannelEstimator WithWidth(VectorWidth width);

    /// <summary>γ̂ = W_p r: the basis coefficients of one frame.</summary>
    /// <param name="received">N time-domain samples, prefixes removed.</param>
    /// <param name="coefficients">PLQ values; coefficient q of tap ℓ of port p is at (pL + ℓ)Q + q.</param>
    void Estimate(ReadOnlySpan<float> received, Span<float> coefficients);

    /// <summary>The same estimate from 16-bit I/Q, where 32768 stands for 1.0.</summary>
    void Estimate(ReadOnlySpan<short> received, Span<float> coefficients);

    /// <summary>The same estimate in double precision.</summary>
    void Estimate(ReadOnlySpan<Complex> received, Span<Complex> coefficients);

    /// <summary>The estimates of any number of frames or antennas that lie back to back, in the same order.</summary>
    void EstimateBatch(ReadOnlySpan<float> received, Span<float> coefficients);

    /// <summary>Ĝ = ΦΓ̂: the channel at every sample of the frame.</summary>
    /// <param name="coefficients">PLQ values, as <c>Estimate</c> writes them.</param>
    /// <param name="channel">PLN values; sample n of tap ℓ of port p is at (pL + ℓ)N + n.</param>
    void Reconstruct(ReadOnlySpan<float> coefficients, Span<float> channel);

    /// <summary>The same channel in double precision.</summary>
    void Reconstruct(ReadOnlySpan<Complex> coefficients, Span<Complex> channel);
}
