using Zpdi;

[PilotPattern(taps: 3, Prefix = Prefix.ZeroPadding)]
[SingleCarrier(samples: 256)]
[Pilot(16, Guard = 2, Count = 7, Stride = 36, ZadoffChuRoot = 3, Phase = 0.25)]
[Pilot(244, Energy = 7.5, Guard = 2, Count = 2, Stride = 6, Values = new[] { 0.6, -0.8, -1e-3, 1 })]
[Nulls(first: 0, count: 4)]
[Nulls(first: 100, count: 1)]
[DpssBasis(order: 3, timeHalfBandwidth: 0.3)]
[Mobility(speedKmh: 500, carrierHz: 4e9, sampleRateHz: 1.92e6, MaxDelaySeconds = 1e-6)]
[Wiener(snrDb: 15, TapPowers = new[] { 0.7, 0.2, 0.1 })]
public sealed partial class Burst { }
