#!/bin/bash
# The Native AOT sample stays under 2 MB, and gives the reference coefficients with AVX2 and with NEON.
source .ci/checks/support/consumer.sh
enter_sample Embedded

publish() {
    local platform=$1 bytes
    shift
    dotnet publish -f net10.0 -r "linux-$platform" -o "$SCRATCH/$platform" "$@"
    bytes=$(stat -c %s "$SCRATCH/$platform/embedded")
    echo "$platform: $bytes bytes"
    [ "$bytes" -lt 2000000 ]
}

publish x64
check_embedded Bits256 "$SCRATCH/x64/embedded"
publish arm64 -p:ObjCopyName=aarch64-linux-gnu-objcopy
check_embedded Bits128 qemu-aarch64 -L /usr/aarch64-linux-gnu "$SCRATCH/arm64/embedded"

use_large_layout
dotnet publish -f net10.0 -r linux-arm64 -o "$SCRATCH/large" -p:ObjCopyName=aarch64-linux-gnu-objcopy
check_large qemu-aarch64 -L /usr/aarch64-linux-gnu "$SCRATCH/large/embedded"
