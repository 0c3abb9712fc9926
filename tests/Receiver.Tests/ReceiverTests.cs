using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Zpdi.Design;

namespace Zpdi.Receiver.Tests;

public class ReceiverTests
{
    [Theory]
    [InlineData(Prefix.Cyclic, 23, 4)]
    [InlineData(Prefix.ZeroPadding, 24, 3)]
    [InlineData(Prefix.ChirpPeriodic, 17, 5)]
    [InlineData(Prefix.ChirpPeriodic, 5, 5)]
    public void The_banded_equalizer_agrees_with_a_dense_one(Prefix prefix, int length, int taps)
    {
        const double C1 = 0.037, Ridge = 0.05;
        var random = new Random(1);
        Complex[] channel = random.RandomValues(taps * length), received = random.RandomValues(length), actual = new Complex[length];
        var dense = Matrix<Complex>.Build.Dense(length, length);
        for (int i = 0; i < channel.Length; i++)
        {
            int time = (i % length) - (i / length);
            dense[i % length, (time + length) % length] += channel[i] * (time >= 0 || prefix == Prefix.Cyclic ? 1
                : prefix == Prefix.ZeroPadding ? 0 : Complex.FromPolarCoordinates(1, -2 * Math.PI * C1 * length * (length + (2 * time))));
        }

        Matrix<Complex> inverse = (dense.ConjugateTransposeThisAndMultiply(dense) + (Ridge * Matrix<Complex>.Build.DenseIdentity(length))).Inverse();
        var equalizer = new Equalizer(new(new(taps, new Layouts.Afdm(length, C1, 0), new Layouts.CeBasis(1), [new(0)], Prefix: prefix), Modulation.Qpsk), 0, taps);

        equalizer.Correct(received, channel, new Complex[length], Ridge, actual);

        EstimatorChecks.Close((inverse * dense.ConjugateTranspose() * CreateVector.Dense(received)).ToArray(), actual, 1e-12);
        Assert.Equal(Ridge * inverse.Trace().Real / length, equalizer.Uncertainty(), 1e-12);
    }

    [Theory]
    [InlineData("zpdi")]
    [InlineData("ce-bem")]
    [InlineData("raviteja")]
    [InlineData("zpdi-dd2")]
    [InlineData("liu2")]
    [InlineData("zpdi-ep")]
    public void Scaling_the_signal_leaves_the_decisions_and_a_frame_allocates_nothing(string name)
    {
        var layout = ReferenceCase.Named("WrappedGuard").Layout;
        var modem = new Modem(layout, Modulation.Qam16);
        var random = new Random(2);
        byte[] sent = [.. Enumerable.Range(0, modem.BitsPerFrame).Select(_ => (byte)random.Next(2))];
        var air = new Complex[3 + 256];
        modem.Modulate(sent, air);
        Complex[] received = [.. random.RandomValues(256).Select((noise, n) => (0.4 * noise) + air[n + 3] + (Complex.FromPolarCoordinates(0.4, 0.01 * n) * air[n + 1]))];
        var receiver = new FrameReceiver(Verdict.Of(layout).CreateEstimator(), Modulation.Qam16, name, stopThreshold: 1e-4);
        byte[] Decide(double scale, double? variance)
        {
            byte[] bits = new byte[sent.Length];
            receiver.Receive([.. received.Select(sample => sample * scale)], bits, variance * scale * scale);
            return bits;
        }

        foreach (double? variance in new double?[] { 0.027, null })
        {
            Assert.Equal(Decide(1, variance), Decide(1e6, variance));
            Assert.Equal(Decide(1, variance), Decide(1e-6, variance));
        }

        byte[] decided = Decide(1, null);
        double[] llrs = new double[sent.Length];
        long before = GC.GetAllocatedBytesForCurrentThread();
        receiver.Receive(received, decided);
        receiver.GetLlrs(llrs);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.InRange(sent.Zip(decided).Count(pair => pair.First != pair.Second), 0, sent.Length / 20);
        Assert.InRange(sent.Zip(llrs).Count(pair => pair.First == 1 != pair.Second < 0), 0, sent.Length / 20);
    }

    [Fact]
    public void Scaling_also_leaves_the_decisions_of_the_receivers_that_know_more()
    {
        var layout = ReferenceCase.Named("WrappedGuard").Layout;
        var modem = new Modem(layout, Modulation.Qam16);
        var random = new Random(3);
        var sent = new Complex[256];
        modem.Modulate([.. Enumerable.Range(0, modem.BitsPerFrame).Select(_ => (byte)random.Next(2))], sent);
        Complex[] noise = random.RandomValues(256);
        var detector = new Detector(modem, 0, 4);
        var wiener = new FrameReceiver(WienerEstimator.For(layout, new(1e-3, [new(0, [0.8]), new(1, [0.6])]), 12), Modulation.Qam16, "zpdi");
        byte[][] Decide(double scale)
        {
            byte[][] bits = [.. Enumerable.Range(0, 4).Select(_ => new byte[modem.BitsPerFrame])];
            Complex[] channel = [.. Enumerable.Range(0, 4 * 256).Select(i => i < 256 ? scale * 0.8 : i < 512 ? scale * 0.6 : Complex.Zero)];
            Complex[] received = [.. noise.Select((value, n) => scale * ((0.6 * value) + (0.8 * sent[n]) + (0.6 * sent[(n + 255) % 256])))];
            double variance = 0.06 * scale * scale;
            detector.Lmmse(received, channel, variance, bits[0]);
            detector.Propagate(received, channel, variance, bits[1]);
            new DataAidedFit(modem).Fit(received, sent, 0, channel);
            detector.Lmmse(received, channel, variance, bits[2]);
            wiener.Receive(received, bits[3], variance);
            return bits;
        }

        Assert.Equal(Decide(1), Decide(1e6));
        Assert.Equal(Decide(1), Decide(1e-6));
    }

    [Fact]
    public void The_LLRs_of_QPSK_are_linear_in_the_symbol()
    {
        double[] llrs = new double[2];

        new Constellation(Modulation.Qpsk).Llrs(new(0.3, -1.1), 0.2, llrs);

        Assert.Equal(2 * Math.Sqrt(2) * 0.3 / 0.2, llrs[0], 1e-12);
        Assert.Equal(2 * Math.Sqrt(2) * -1.1 / 0.2, llrs[1], 1e-12);
    }

    [Theory]
    [InlineData("raviteja", "needs OTFS")]
    [InlineData("liu", "not a receiver")]
    public void A_receiver_that_does_not_apply_says_why(string name, string reason) => Assert.Contains(reason,
        Assert.Throws<ArgumentException>(() => new FrameReceiver(Verdict.Of(ReferenceCase.Named("OfdmComb").Layout).CreateEstimator(), Modulation.Qpsk, name)).Message);
}
