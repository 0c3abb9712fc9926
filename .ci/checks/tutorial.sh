#!/bin/bash
# The tutorial, as a reader follows it.
set -euo pipefail
PATH="$PWD/src/Cli/bin/Release/net10.0:$PATH" /usr/bin/python3 -B .ci/checks/support/tutorial.py docs/tutorial.md "$SCRATCH"
