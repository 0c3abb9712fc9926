using Zpdi.Design;
using Zpdi.Layouts;

namespace Zpdi.Simulator.Channels;

/// <summary>The delays and mean powers of a channel's paths.</summary>
public sealed class DelayProfile
{
    /// <summary>The share of the highest Doppler that a line of sight has in TR 38.901.</summary>
    private const double LineOfSightDoppler = 0.7;

    /// <summary>A band-limited path reaches this many samples to either side.</summary>
    private const int SincReach = 8;

    private const int MaxDelaySamples = 512;

    private static readonly DelayProfile[] BuiltIn = ReadBuiltIn();

    private readonly ProfileRow[] _rows;

    private DelayProfile(string name, IEnumerable<ProfileRow> rows) => (Name, _rows) = (name, [.. rows]);

    /// <summary>The names of the 3GPP profiles that are built in.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. BuiltIn.Select(profile => profile.Name)];

    /// <summary>Its name, or its file's.</summary>
    public string Name { get; }

    /// <summary>Whether its delays are multiples of a delay spread, which must then be given.</summary>
    public bool IsNormalized => _rows.Any(row => row.IsNormalized);

    /// <summary>A built-in profile, whatever the case of its name; null if there is none.</summary>
    public static DelayProfile? Named(string name) => Array.Find(BuiltIn, profile => profile.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Reads a user's profile: a CSV file of at most 1 MB with the columns delay_ns and power_db, and optionally fading.</summary>
    /// <exception cref="InvalidDataException">The file is no such profile; the message names the line.</exception>
    public static DelayProfile ReadCsv(string path)
    {
        using FileStream stream = File.OpenRead(path);
        List<ProfileRow> rows = ProfileCsv.Read(stream, path);
        return rows.All(row => row.Profile == rows[0].Profile)
            ? new(Path.GetFileNameWithoutExtension(path), rows)
            : throw new InvalidDataException($"{path} holds several profiles; keep the rows of one.");
    }

    /// <summary>Puts the paths on the sample grid, at unit total power.</summary>
    /// <param name="mobility">The speed, the carrier and the sample rate.</param>
    /// <param name="delaySpreadSeconds">Scales normalized delays.</param>
    /// <param name="bandLimited">Spreads each path over its neighbours by a sinc, in place of rounding its delay.</param>
    /// <exception cref="ArgumentException">A delay is negative, or more than 512 samples.</exception>
    public ChannelStatistics ToStatistics(Mobility mobility, double delaySpreadSeconds, bool bandLimited)
    {
        double total = _rows.Sum(row => row.Power);
        return new(mobility.NormalizedDoppler, [.. _rows.Select(row =>
        {
            double delay = row.Delay * (row.IsNormalized ? delaySpreadSeconds : 1) * mobility.SampleRateHz;
            if (delay is not (>= 0 and <= MaxDelaySamples))
            {
                throw new ArgumentException(FormattableString.Invariant($"A path of {Name} is delayed by {delay:G4} samples; the limits are 0 and {MaxDelaySamples}. Check the delay spread and the sample rate."));
            }

            int nearest = (int)Math.Round(delay), reach = bandLimited && delay != nearest ? SincReach : 0;
            double[] gains = [.. Enumerable.Range(nearest - reach, (2 * reach) + 1).Select(tap => reach == 0 ? 1 : double.SinPi(tap - delay) / (Math.PI * (tap - delay)))];
            double scale = Math.Sqrt(row.Power / total / gains.Sum(gain => gain * gain));
            return new ChannelPath(nearest - reach, [.. gains.Select(gain => gain * scale)], row.IsLineOfSight ? LineOfSightDoppler : null);
        })]);
    }

    private static DelayProfile[] ReadBuiltIn()
    {
        const string Resource = "delay_profiles.csv";
        using Stream stream = typeof(DelayProfile).Assembly.GetManifestResourceStream(Resource) ?? throw new MissingFieldException(Resource);
        return [.. ProfileCsv.Read(stream, Resource).GroupBy(row => row.Profile).Select(rows => new DelayProfile(rows.Key, rows))];
    }
}
