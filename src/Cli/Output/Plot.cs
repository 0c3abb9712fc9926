using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Zpdi.Cli.Output;

/// <summary>An SVG figure. Its text stays text, so drawing it needs no installed font.</summary>
internal sealed class Plot
{
    // Okabe and Ito's palette; the markers tell curves apart in black and white.
    private static readonly string[] Colors = ["#000000", "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    private readonly PlotModel model;
    private readonly bool logarithmic;

    public Plot(string title, string xLabel, string yLabel, bool logarithmic = false)
    {
        this.logarithmic = logarithmic;
        model = new PlotModel { Title = title, TitleFontSize = 15, DefaultFontSize = 14, DefaultFont = "Helvetica, Arial, sans-serif", Background = OxyColors.White, Culture = CultureInfo.InvariantCulture };
        model.Legends.Add(new Legend { LegendPlacement = LegendPlacement.Outside, LegendPosition = LegendPosition.RightTop, LegendPadding = 8, LegendLineSpacing = 6 });
        AddAxis(new LinearAxis(), AxisPosition.Bottom, xLabel);
        AddAxis(logarithmic ? new LogarithmicAxis { LabelFormatter = PowerOfTen } : new LinearAxis(), AxisPosition.Left, yLabel);
    }

    public void AddLine(string name, IEnumerable<(double X, double Y)> points, bool markers = true) => Add(name, points, LineStyle.Solid, markers, 3.5);

    public void AddScatter(string name, IEnumerable<(double X, double Y)> points, double markerSize = 1.2) => Add(name, points, LineStyle.None, true, markerSize);

    /// <summary>Colours <c>values[x, y]</c>. The ranges give the centres of the first and last cells; x counts whole things.</summary>
    public void AddHeatMap(string label, double[,] values, (double First, double Last) x, (double First, double Last) y)
    {
        model.Axes[0].MinimumMajorStep = model.Axes[0].MinimumMinorStep = 1;
        model.Axes.Add(new LinearColorAxis { Position = AxisPosition.Right, Title = label, AxisTitleDistance = 12, Palette = OxyPalettes.Viridis(128) });
        model.Series.Add(new HeatMapSeries { X0 = x.First, X1 = x.Last, Y0 = y.First, Y1 = y.Last, Data = values, Interpolate = false, RenderMethod = HeatMapRenderMethod.Rectangles });
    }

    public string ToSvg() => SvgExporter.ExportToString(model, 680, 440, isDocument: false, new WideText(), useVerticalTextAlignmentWorkaround: true);

    private static string PowerOfTen(double value)
    {
        var parts = value.ToString("0.##e0", CultureInfo.InvariantCulture).Split('e');
        return (parts[0] == "1" ? "10" : parts[0] + "×10") + string.Concat(parts[1].Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));
    }

    private void Add(string name, IEnumerable<(double X, double Y)> points, LineStyle style, bool markers, double markerSize)
    {
        var index = model.Series.Count;
        var color = OxyColor.Parse(Colors[index % Colors.Length]);
        var series = new LineSeries { Title = name, Color = color, LineStyle = style, MarkerFill = color, MarkerSize = markerSize, MarkerType = markers ? Markers[index % Markers.Length] : MarkerType.None };
        series.Points.AddRange(points.Where(p => double.IsFinite(p.Y) && (!logarithmic || p.Y > 0)).Select(p => new DataPoint(p.X, p.Y)));
        series.RenderInLegend = series.Points.Count > 0;
        model.Series.Add(series);
    }

    private void AddAxis(Axis axis, AxisPosition position, string label)
    {
        axis.Position = position;
        axis.Title = label;
        axis.AxisTitleDistance = position == AxisPosition.Left ? 24 : 12;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MinimumPadding = axis.MaximumPadding = 0.03;
        model.Axes.Add(axis);
    }

    /// <summary>Leaves room for the widest font that a viewer is likely to substitute.</summary>
    private sealed class WideText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) => new(0.62 * fontSize * (text?.Length ?? 0), fontSize);
    }
}
