"""Usage: embedded.py WIDTH COMMAND... The embedded sample gives the reference coefficients at that vector width."""
import subprocess
import sys

import numpy as np

import cases

width, *command = sys.argv[1:]
case = cases.usable()["Paper500"]
run = subprocess.run(command, input=np.float32(case["received"] * 2).tobytes(), capture_output=True)
assert run.returncode == 0 and width in run.stderr.decode().split(), run.stderr.decode()
error = cases.assert_close(case, np.frombuffer(run.stdout, np.complex64), cases.complex_of(case["coefficients"] * 2))
print(f"{width}: relative error {error:.1e}")
