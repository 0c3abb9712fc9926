#!/bin/bash
# The sample compiles as C# 7.3 for netstandard2.0, and gives the reference coefficients under Mono.
source .ci/checks/support/consumer.sh
enter_sample Embedded
dotnet build -c Release -f netstandard2.0 -o "$SCRATCH/mono"
check_embedded Scalar mono "$SCRATCH/mono/embedded.dll"

use_large_layout
dotnet build -c Release -f netstandard2.0 -o "$SCRATCH/large"
check_large mono "$SCRATCH/large/embedded.dll"
