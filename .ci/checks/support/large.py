"""Usage: large.py COMMAND... Sends the pilots of use_large_layout through random taps, and expects those back."""
import subprocess
import sys

import numpy as np

SUBCARRIERS, TAPS = 16384, 96

tones = np.arange(SUBCARRIERS // 2)
cells = np.zeros(SUBCARRIERS, complex)
cells[::2] = np.exp(-1j * np.pi * tones**2 / tones.size)
gains = np.random.default_rng(1).standard_normal(2 * TAPS).view(complex)
received = np.fft.ifft(cells * np.fft.fft(gains, SUBCARRIERS), norm="ortho")
printed = subprocess.run(sys.argv[1:], input=received.astype(np.complex64).tobytes(), stdout=subprocess.PIPE, check=True).stdout
error = np.linalg.norm(np.frombuffer(printed, np.complex64) / np.sqrt(SUBCARRIERS) - gains) / np.linalg.norm(gains)
assert error < 1e-5, error
print(f"The large layout is within {error:.1e}.")
