using System.Numerics.Tensors;

namespace Zpdi.Recordings;

/// <summary>What gives a layout's frames away, whatever their payload. It looks at a run, and moves it.</summary>
/// <param name="run">The run.</param>
/// <param name="stride">A frame that is a multiple of this many symbols off may still show.</param>
/// <param name="reach">The most strides that it may be off.</param>
internal abstract class Cue(FrameRun run, int stride, int reach)
{
    /// <summary>Residuals below this share of the pilots' energy are the pulse's own, and count as equal.</summary>
    public const double ResidualFloor = 1e-5;

    /// <summary>The score that a jump by strides must gain.</summary>
    private const double SlipCost = 2;

    private readonly double[] _scores = new double[run.MostFrames * ((2 * reach) + 1)];

    /// <summary>How far the misfit of one frame scatters between timings that are equally right.</summary>
    public abstract double Scatter { get; }

    protected FrameRun Run => run;

    private int Shifts => (2 * reach) + 1;

    /// <summary>Looks for a frame within a period from the run's start. If there is one, it moves the run to it or to one close by.</summary>
    public abstract bool Find();

    /// <summary>Whether there is a frame where one is expected.</summary>
    public abstract bool Shows(int frame);

    /// <summary>Estimates the carrier offset, afresh or from the last.</summary>
    public abstract void SettleCarrier(bool fresh);

    /// <summary>Mends an error of many symbols, which a single frame can hide.</summary>
    public virtual void SettleCoarsely() => run.Move(BestStride(inertia: 0));

    /// <summary>False if a run in lock has such an error. It may cut the run short of one.</summary>
    public bool Confirm() => BestStride(SlipCost) == 0;

    /// <summary>What the pilots leave unexplained in a frame, and their energy. Any error of timing leaks payload into the first.</summary>
    public abstract (double Residual, double Energy) Fit(double shift);

    /// <summary>The run's mean logarithm of the share that is unexplained.</summary>
    public double Misfit(double shift)
    {
        double sum = 0;
        for (int frame = 0; frame < run.Frames; frame++)
        {
            sum += Misfit(Fit(shift + (frame * run.Period)));
        }

        return sum / run.Frames;
    }

    /// <summary>The shift of least misfit on a grid round another. Ties go to the centre.</summary>
    public double BestShift(double centre, double most, double step)
    {
        (double best, double least) = (centre, Misfit(centre));
        for (double offset = -most; offset <= most; offset += step)
        {
            (best, least) = offset != 0 && Misfit(centre + offset) is var misfit && misfit < least ? (centre + offset, misfit) : (best, least);
        }

        return best;
    }

    protected static double Misfit((double Residual, double Energy) fit) => fit.Energy > 0 ? Math.Log((fit.Residual / fit.Energy) + ResidualFloor) : 0;

    /// <summary>How well one frame suits a shift, in the units of a misfit.</summary>
    protected virtual double Score(int shift) => -Misfit(Fit(shift));

    /// <summary>The shift that suits the run. If a gap lies within it, the run is cut short there.</summary>
    private int BestStride(double inertia)
    {
        // Each row sums the scores of the frames up to its own.
        Span<double> Sums(int frames) => _scores.AsSpan((frames - 1) * Shifts, Shifts);
        for (int frame = 0; frame < Run.Frames; frame++)
        {
            for (int i = 0; i < Shifts; i++)
            {
                Sums(frame + 1)[i] = Score((frame * Run.Period) + ((i - reach) * stride)) + (frame > 0 ? Sums(frame)[i] : i == reach ? inertia : 0);
            }
        }

        (int kept, double highest) = (Run.Frames, TensorPrimitives.Max<double>(Sums(Run.Frames)) + SlipCost);
        for (int frames = 1; frames < Run.Frames; frames++)
        {
            double head = TensorPrimitives.Max<double>(Sums(frames));
            for (int i = 0; i < Shifts; i++)
            {
                (kept, highest) = head + Sums(Run.Frames)[i] - Sums(frames)[i] is var total && total > highest ? (frames, total) : (kept, highest);
            }
        }

        Run.Frames = kept;
        return (TensorPrimitives.IndexOfMax<double>(Sums(kept)) - reach) * stride;
    }
}
