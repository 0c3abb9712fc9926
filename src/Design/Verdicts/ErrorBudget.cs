namespace Zpdi.Design;

/// <summary>
/// The channel MSE that a layout's estimator will have, by its cause. It is E‖G − Ĝ‖²/(NL), summed
/// over every tap of the true channel, those beyond the layout's included.
/// </summary>
/// <param name="Noise">From thermal noise. Louder pilots or a lower order reduce it.</param>
/// <param name="Mismatch">From the part of the channel that the basis and the taps cannot follow.</param>
/// <param name="Leakage">From the payload. A wider guard reduces it.</param>
public sealed record ErrorBudget(double Noise, double Mismatch, double Leakage)
{
    /// <summary>The MSE.</summary>
    public double Total => Noise + Mismatch + Leakage;

    /// <summary>Computes the budget in closed form. The layout may leak, whether or not it allows that.</summary>
    /// <param name="layout">The layout.</param>
    /// <param name="channel">The true channel.</param>
    /// <param name="snrDb">Es/N0 of a payload symbol.</param>
    /// <exception cref="ArgumentException">The layout is malformed, past a size limit, or cannot identify its coefficients.</exception>
    public static ErrorBudget Predict(PilotLayout layout, ChannelStatistics channel, double snrDb)
    {
        Verdict verdict = Verdict.Of(layout);
        return verdict.Analysis is { Facts.NoiseGain: not null } analysis
            ? Of(new ErrorPredictor(channel, analysis.Frame.Length, snrDb).Predict(analysis))
            : throw new ArgumentException(verdict.Findings.Last(finding => finding.Severity == Severity.Error).ToString(), nameof(layout));
    }

    internal static ErrorBudget Of((double Noise, double Mismatch, double Leakage) parts) => new(parts.Noise, parts.Mismatch, parts.Leakage);
}
