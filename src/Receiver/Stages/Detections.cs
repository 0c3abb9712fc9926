namespace Zpdi.Receiver;

/// <summary>The paper's LMMSE equalizer, which takes the estimate for the channel and counts the noise alone.</summary>
internal sealed class PaperDetection(Reception reception) : IStage
{
    public void Run() => reception.Detector.Lmmse(reception.Received, reception.Channel.Gains, reception.NoiseVariance, reception.Bits);
}

/// <summary>Expectation propagation. It trusts its noise level, so the channel's own error is counted in.</summary>
internal sealed class PropagatingDetection(Reception reception, int passes = Detector.FullPasses) : IStage
{
    public void Run() => reception.Detector.Propagate(reception.Received, reception.Channel.Gains, reception.Disturbance, reception.Bits, passes);
}
