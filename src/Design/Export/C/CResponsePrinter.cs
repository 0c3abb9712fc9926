namespace Zpdi.Design.Export;

/// <summary>Prints the frequency response of an OFDM layout as C.</summary>
internal static class CResponsePrinter
{
    public static string Declaration(string name, PilotLayout layout) => Invariant($"""
        /* From the coefficients to 2 * FRAME_LENGTH values. Subcarrier k of symbol s is pair s * {layout.Waveform.FirstAxis} + k. */
        {Signature(name)};
        """);

    public static void Print(CodeWriter code, string name, Analysis analysis)
    {
        (PilotLayout layout, BasisFunctions basis) = (analysis.Layout, analysis.Basis);
        (int subcarriers, int symbols) = (layout.Waveform.FirstAxis, layout.Waveform.Symbols);
        Complex Mean(int symbol, int q) => Enumerable.Range(symbol * subcarriers, subcarriers).Aggregate(Complex.Zero, (sum, n) => sum + basis[q, n]) / subcarriers;

        code.Lines();
        code.Block($"{Signature(name)}", () =>
        {
            code.Floats("means", RowMajor.Of(symbols, basis.Order, Mean).Interleave());
            code.Floats("roots", Enumerable.Range(0, subcarriers).Select(k => Phasor.Ratio(-k, subcarriers)).Interleave());
            code.Line($$"""
                for (int32_t line = 0; line < {{layout.Ports * symbols}}; line++, response += {{2 * subcarriers}})
                {
                    const float *mean = means + line % {{symbols}} * {{2 * basis.Order}};
                    const float *own = coefficients + line / {{symbols}} * {{2 * layout.Taps * basis.Order}};
                    for (int32_t tap = 0; tap < {{layout.Taps}}; tap++, own += {{2 * basis.Order}})
                    {
                        float re = 0, im = 0;
                        for (int32_t q = 0; q < {{2 * basis.Order}}; q += 2)
                        {
                            re += own[q] * mean[q] - own[q + 1] * mean[q + 1];
                            im += own[q] * mean[q + 1] + own[q + 1] * mean[q];
                        }
                        for (int32_t k = 0, turn = 0; k < {{2 * subcarriers}}; k += 2, turn = (turn + 2 * tap) % {{2 * subcarriers}})
                        {
                            response[k] = (tap > 0 ? response[k] : 0.0f) + re * roots[turn] - im * roots[turn + 1];
                            response[k + 1] = (tap > 0 ? response[k + 1] : 0.0f) + re * roots[turn + 1] + im * roots[turn];
                        }
                    }
                }
                """);
        });
    }

    private static string Signature(string name) => $"void {name}_frequency_response(const float *coefficients, float *response)";
}
