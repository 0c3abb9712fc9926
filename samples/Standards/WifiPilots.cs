using System.Numerics;

namespace Standards;

/// <summary>The long training field and the pilot tones of IEEE 802.11's OFDM PHY (clause 17), from that field on.</summary>
internal static class WifiPilots
{
    /// <summary>From subcarrier −26 to 26.</summary>
    private const string Training = "++--++-+-++++++--++-+-++++0+--++-+-+-----++--+-+-++++";

    private static readonly (int Subcarrier, int Sign)[] Tones = [(-21, 1), (-7, 1), (7, 1), (21, -1)];

    public static IEnumerable<(int Subcarrier, int Symbol, Complex Value)> Cells(int symbols)
    {
        // The field is one prefix of 32 and two symbols. As two symbols with prefixes of 16, the first is the second delayed by 16.
        Complex[] delayTurns = [1, -Complex.ImaginaryOne, -1, Complex.ImaginaryOne];
        foreach (int k in Enumerable.Range(-26, 53).Where(k => k != 0))
        {
            int value = Training[k + 26] == '+' ? 1 : -1;
            yield return (k, 0, value * delayTurns[k & 3]);
            yield return (k, 1, value);
        }

        // The tones' polarity follows the scrambler x⁷ + x⁴ + 1, started with all ones.
        for (int symbol = 2, state = 0x7F; symbol < symbols; symbol++)
        {
            int bit = ((state >> 6) ^ (state >> 3)) & 1;
            state = (state << 1) | bit;
            foreach ((int k, int sign) in Tones)
            {
                yield return (k, symbol, sign * (1 - (2 * bit)));
            }
        }
    }
}
