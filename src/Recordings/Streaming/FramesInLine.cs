namespace Zpdi.Recordings;

/// <summary>Where frames lie that were sent back to back, in a recording that may have dropped samples. All is counted in samples.</summary>
/// <param name="first">The start of the first.</param>
/// <param name="period">From one to the next.</param>
/// <param name="gaps">Ascending: the sample before which some are missing, and how many.</param>
internal sealed class FramesInLine(double first, double period, IEnumerable<(double At, double Missing)> gaps)
{
    private readonly Queue<(double At, double Missing)> _gaps = new(gaps.Where(gap => gap.At > first));
    private double _next = first;

    /// <summary>The frames that a gap has touched so far.</summary>
    public long Skipped { get; private set; }

    /// <summary>The start of the next frame that no gap touches.</summary>
    public double Next()
    {
        while (_gaps.TryPeek(out (double At, double Missing) gap) && gap.At < _next + period)
        {
            double touched = Math.Max(0, Math.Ceiling((_gaps.Dequeue().At + gap.Missing - _next) / period));
            _next += (touched * period) - gap.Missing;
            Skipped += (long)touched;
        }

        _next += period;
        return _next - period;
    }
}
