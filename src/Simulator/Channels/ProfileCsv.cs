using System.Globalization;
using Zpdi.Design;

namespace Zpdi.Simulator.Channels;

/// <summary>One path, and the name of the profile that it belongs to.</summary>
internal sealed record ProfileRow(string Profile, ProfilePath Path);

/// <summary>Reads delay profiles as editors and spreadsheets save them.</summary>
internal sealed class ProfileCsv
{
    private const int MaxCharacters = 1 << 20;
    private const int MaxPaths = PathProfile.MaxPaths;
    private const string DopplerColumn = "dopplerhz";
    private const double LargestNumber = 1e9;

    private static readonly Dictionary<string, double> Units = new() { ["normalized"] = 1, ["s"] = 1, ["ms"] = 1e-3, ["us"] = 1e-6, ["ns"] = 1e-9 };

    private readonly char _separator;
    private readonly List<string> _columns;

    private ProfileCsv(string header, char separator)
    {
        _separator = separator;
        _columns = [.. Split(header).Select(Key)];
    }

    private int DelayColumn => _columns.FindIndex(column => column == "delay" || Units.Keys.Any(unit => column == "delay" + unit));

    public static List<ProfileRow> Read(Stream stream, string name)
    {
        using var reader = new StreamReader(stream);
        char[] text = new char[MaxCharacters + 1];
        int length = reader.ReadBlock(text);
        if (length > MaxCharacters)
        {
            throw new InvalidDataException($"{name} is larger than the limit of 1 MB for a delay profile.");
        }

        // UTF-16 without a byte-order mark reads as its letters between NULs.
        string[] lines = new string(text, 0, length).Replace("\0", "", StringComparison.Ordinal).ReplaceLineEndings("\n").Split('\n');
        ProfileCsv? table = null;
        List<ProfileRow> rows = [];
        foreach ((int index, string line) in lines.Index().Where(line => line.Item.Any(char.IsLetterOrDigit) && !line.Item.StartsWith("# ", StringComparison.Ordinal)))
        {
            if (table is null)
            {
                table = ",;\t|".Select(separator => new ProfileCsv(line, separator)).FirstOrDefault(header => header.DelayColumn >= 0 && header._columns.Contains("powerdb"));
            }
            else
            {
                rows.Add(table.ReadRow(line, $"{name}, line {index + 1}"));
            }
        }

        return table is null ? throw new InvalidDataException($"{name} has no header with the columns delay_ns (or delay and delay_unit) and power_db.")
            : rows.Count is 0 or > MaxPaths ? throw new InvalidDataException($"{name} has {rows.Count} paths; a profile has from 1 to {MaxPaths}.")
            : rows;
    }

    private static string Key(string text) => string.Concat(text.Replace('µ', 'u').Replace('μ', 'u').Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private ProfileRow ReadRow(string line, string place)
    {
        List<string> cells = Split(line);
        string Cell(string column) => cells.ElementAtOrDefault(_columns.IndexOf(column)) ?? "";
        double Number(string column, double least, double most) =>
            double.TryParse(Cell(column).Replace(',', '.').Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= least && value <= most
                ? value
                : throw new InvalidDataException(FormattableString.Invariant($"{place}: '{Cell(column)}' is not a number from {least} to {most}."));

        if (_columns.Find(column => column.StartsWith("doppler", StringComparison.Ordinal) && column != DopplerColumn) is { } unknown)
        {
            throw new InvalidDataException($"{place}: the column '{unknown}' is not understood. Give a path's Doppler in Hz, in a column doppler_hz.");
        }

        if (cells.Skip(_columns.Count).Any(cell => cell.Length > 0))
        {
            throw new InvalidDataException($"{place}: there are more cells than columns. Decimal commas need semicolons between the cells.");
        }

        string delay = _columns[DelayColumn];
        string unit = delay == "delay" ? Key(Cell("delayunit")) : delay["delay".Length..];
        if (!Units.TryGetValue(unit, out double seconds))
        {
            throw new InvalidDataException(
                $"{place}: the delay's unit is '{unit}', not one of {string.Join(", ", Units.Keys)}. Name the column delay_ns, or add a column delay_unit.");
        }

        string fading = Key(Cell("fading"));
        if (Cell("fading").Length > 0 && fading is not ("rayleigh" or "los"))
        {
            throw new InvalidDataException($"{place}: fading is '{Cell("fading")}', not Rayleigh or LOS.");
        }

        return new(Cell("profile"), new(
            Number(delay, 0, LargestNumber) * seconds,
            IsNormalized: unit == "normalized",
            Number("powerdb", -PathProfile.WidestPowerDb, PathProfile.WidestPowerDb),
            IsLineOfSight: fading == "los",
            Cell(DopplerColumn).Length > 0 ? Number(DopplerColumn, -LargestNumber, LargestNumber) : null));
    }

    private List<string> Split(string line)
    {
        List<string> cells = [];
        bool quoted = false;
        for (int start = 0, end = 0; end <= line.Length; end++)
        {
            quoted ^= end < line.Length && line[end] == '"';
            if (end == line.Length || (line[end] == _separator && !quoted))
            {
                cells.Add(line[start..end].Trim().Trim('"').Trim());
                start = end + 1;
            }
        }

        return cells;
    }
}
