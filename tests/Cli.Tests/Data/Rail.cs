using Zpdi;

[PilotPattern(taps: 4)]
[Otfs(delayBins: 128, dopplerBins: 16)]
[Pilot(63, 7, Energy = 112, Guard = 3)]
[GceBasis(order: 9, oversampling: 2)]
[Mobility(speedKmh: 500, carrierHz: 4e9, sampleRateHz: 1.92e6)]
public sealed partial class Rail { }
