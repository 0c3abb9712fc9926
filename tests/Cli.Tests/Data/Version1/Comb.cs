using Zpdi;

[PilotPattern(taps: 4)]
[Ofdm(subcarriers: 256)]
[Pilot(8, Guard = 2, Count = 4, Stride = 64)]
[CeBasis(order: 3)]
[Mobility(speedKmh: 500, carrierHz: 4e9, sampleRateHz: 1.92e6)]
public sealed partial class Comb { }
