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
