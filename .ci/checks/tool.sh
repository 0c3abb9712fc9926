#!/bin/bash
# The packed tool installs outside the checkout, checks and simulates in any locale, and draws text without fonts.
set -euo pipefail
cp tests/Cli.Tests/Data/Rail.cs "$SCRATCH"
cd "$SCRATCH"
export NUGET_PACKAGES="$SCRATCH/packages" FONTCONFIG_FILE="$SCRATCH/fonts.conf"
echo '<fontconfig/>' > "$FONTCONFIG_FILE"
dotnet tool install Zpdi.Cli --tool-path bin --source "$PACKAGES" --prerelease

bin/zpdi check Rail.cs > verdict.txt
grep -q 'Rail: usable' verdict.txt
for locale in en_US de_DE tr_TR; do
    LC_ALL=$locale.UTF-8 bin/zpdi simulate Rail.cs --channel TDL-B --sample-rate 1.92MHz --snr 0:7.5:15 --receivers PERFECT,ZPDI --frames 32 --out $locale
    diff -r en_US $locale
done
grep -q '^zpdi,7.5,32,123904,' en_US/results.csv
grep -q '>Bit error rate</text>' en_US/ber.svg
grep -q '>Channel MSE</text>' en_US/mse.svg

# A run that is interrupted, and then killed, ends with the files of an unbroken one.
sweep=(bin/zpdi simulate Rail.cs --snr 10 --frames 10000 --threads 1)
set -m
for stop in INT:130 KILL:137; do
    touch started
    "${sweep[@]}" --out broken &
    until [ broken/checkpoint.json -nt started ]; do kill -0 $!; sleep 0.05; done
    kill -s "${stop%:*}" $!
    status=0; wait $! || status=$?
    test $status = "${stop#*:}"
done
"${sweep[@]}" --out broken
"${sweep[@]}" --out unbroken
diff -r broken unbroken

# A full disk and an interruption leave the earlier results whole, and nothing beside them.
head -c 3000000 /dev/zero > payload
bin/zpdi transmit Rail.cs air/sent.cf32 --payload payload
estimate=(bin/zpdi estimate Rail.cs air/sent.cf32 --offset 0 --out channel --overwrite)
"${estimate[@]}"
cp -r channel earlier
if (ulimit -f 500; DOTNET_EnableWriteXorExecute=0 "${estimate[@]}" 2> refusal); then exit 1; fi
grep -q "channel/coefficients.npy' would be larger" refusal
diff -r channel earlier
head -c 100000000 /dev/zero > payload
bin/zpdi transmit Rail.cs air/long.cf32 --payload payload &
until [ -s air/.long.cf32.draft/long.cf32 ]; do kill -0 $!; sleep 0.05; done
kill -s INT $!
if wait $!; then exit 1; fi
test "$(ls -A air)" = sent.cf32

# Threads are only as many as the memory holds.
echo '[PilotPattern(24)] [Otfs(1024, 128)] [Pilot(500, 7, Guard = 23)] [CeBasis(9)] [Mobility(30, 4e9, 7.68e6)] partial class Large;' > Large.cs
DOTNET_GCHeapHardLimit=0x80000000 bin/zpdi simulate Large.cs --frames 2 --snr 10 --threads 2 --out large 2> warnings
grep -q 'room for 1 of 2' warnings

# Least squares on 37 functions for each of 25 taps, from pilots that hold a tenth of the frame's energy, leaves -38.5 dB of noise.
bin/zpdi design --size 512x128 --channel EVA --roll-off 0.25 --speed 500 --carrier 4GHz --sample-rate 7.68MHz --snr 30 --out eva
bin/zpdi check eva/Designed.cs --json | /usr/bin/python3 -c '
import json, sys
[layout] = json.load(sys.stdin)
assert layout["diagnostics"] == [] and -40 < layout["predictedError"]["totalDb"] < -37, layout'
