using System.Numerics;

namespace Zpdi.Receiver;

/// <summary>OFDM's usual receiver: the interpolated response, and one tap for each cell. It has no taps in time.</summary>
internal sealed class InterpolatingReception(Reception reception) : IStage
{
    private readonly LinearInterpolation _estimate = new(reception.Modem);
    private readonly Complex[] _response = reception.NewResponse();

    public void Run()
    {
        _estimate.Estimate(reception.Received, _response);
        reception.Detector.Lmmse(reception.Received, _response, reception.Resolvable(reception.NoiseVariance), reception.Bits);
    }
}
