using Zpdi.Cli.Output;
using Zpdi.Simulator.Sweeps;
using static System.FormattableString;

namespace Zpdi.Cli.Sweeps;

/// <summary>A finished sweep as a table, CSV, JSON and plots.</summary>
internal static class SweepReport
{
    public const string Json = "results.json";
    public static readonly string[] Files = [Json, "results.csv", "ber.svg", "mse.svg"];

    private const string CsvHeader = "receiver,snr_db,frames,bits,bit_errors,ber,ber_low,ber_high,mse\n";

    public static void Write(SweepResult result, string target) => Draft.Write(target, Json, folder =>
    {
        var rows = Rows(result);
        File.WriteAllText(Path.Combine(folder, "results.csv"), CsvHeader + string.Concat(rows.Select(CsvLine)));
        File.WriteAllText(Path.Combine(folder, "ber.svg"), Draw(rows, Measure.Ber));
        File.WriteAllText(Path.Combine(folder, "mse.svg"), Draw(rows, Measure.Mse));
        SweepFile.Save(result, Path.Combine(folder, Json));
    });

    public static SweepResult Load(string folder) => File.Exists(Path.Combine(folder, Json))
        ? SweepFile.Load(Path.Combine(folder, Json))
        : throw new FileNotFoundException($"'{Path.Combine(folder, Json)}' does not exist: that is no sweep's folder, or its sweep is unfinished.");

    public static void Print(SweepResult result, TextWriter output) =>
        Table.Write(output, ["receiver", "SNR (dB)", "frames", "errors", "BER", "95% interval", "MSE"], Rows(result).Select(Cells));

    public static void WarnOfChanges(SweepResult result, TextWriter log, string advice)
    {
        foreach (var change in result.ChangesSince())
        {
            log.WriteLine($"warning: {change} {advice}");
        }
    }

    private static List<Row> Rows(SweepResult result) =>
        [.. result.Plan.Receivers.SelectMany((name, r) => result.Plan.SnrsDb.Select((snr, point) => new Row(name, snr, result.Points[point][r])))];

    private static string[] Cells(Row row)
    {
        var (name, snr, tally) = row;
        var (low, high) = tally.BerInterval();
        return
        [
            name, Invariant($"{snr}"), $"{tally.Frames}", $"{tally.BitErrors}",
            tally.BitErrors == 0 ? "no errors" : Table.Number(tally.Ber),
            tally.BitErrors == 0 ? CleanFrames(high) : $"{Table.Number(low)} to {Table.Number(high)}",
            Table.Number(tally.Mse),
        ];
    }

    /// <summary>Without errors only the frame error rate has a bound, which as a BER would read as a worse result.</summary>
    private static string CleanFrames(double mostFrameErrors)
    {
        var decimals = Math.Max(0, (int)Math.Ceiling(-Math.Log10(100 * mostFrameErrors)) + 1);
        var percent = Math.Round(100 * (1 - mostFrameErrors), decimals, MidpointRounding.ToZero);
        return Invariant($"over {percent}% of frames clean");
    }

    private static string CsvLine(Row row)
    {
        var (name, snr, tally) = row;
        var (low, high) = tally.BerInterval();
        return Invariant($"{CsvText(name)},{snr},{tally.Frames},{tally.Bits},{tally.BitErrors},{tally.Ber},{low},{high},{tally.Mse}\n");
    }

    // A leading apostrophe keeps a spreadsheet from reading the text as a formula.
    private static string CsvText(string text)
    {
        var inert = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text;
        return inert.AsSpan().ContainsAny(",\"\r\n") ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : inert;
    }

    private static string Draw(List<Row> rows, Measure measure)
    {
        var plot = new Plot("", "Es/N0 (dB)", measure.Label, logarithmic: true);
        foreach (var curve in rows.GroupBy(row => row.Receiver))
        {
            measure.Draw(plot, curve.Key, [.. curve.Select(row => (row.SnrDb, row.Tally))]);
        }

        return plot.ToSvg();
    }

    private sealed record Row(string Receiver, double SnrDb, Tally Tally);
}
