"""Makes bodies.json: a series body's inverse filter and partial fractions, by SciPy."""

import json
from pathlib import Path

import numpy as np
from scipy import signal

RATE = 8000
ISOLATION = 0.9
MODES = [(210, 0.5), (640, 0.2), (1900, 0.1)]

poles = [1000 ** (-1 / (t60 * RATE)) * np.exp(2j * np.pi * hz / RATE) for hz, t60 in MODES]
roots = np.array(poles + [pole.conjugate() for pole in poles])
a, b = np.poly(roots).real, np.poly(ISOLATION * roots).real
residues, places, direct = signal.residuez(b, a)
residues = [residues[np.argmin(abs(places - pole))] for pole in poles]
samples = np.round(np.random.default_rng(1).standard_normal(24), 3)

reference = {
    "sampleRate": RATE,
    "isolation": ISOLATION,
    "modes": [{"frequency": hz, "t60": t60} for hz, t60 in MODES],
    "samples": samples.tolist(),
    "residual": signal.lfilter(a, b, samples).tolist(),
    "amplitudes": (2 * np.abs(residues)).tolist(),
    "phases": np.angle(residues).tolist(),
    "direct": float(direct[0].real),
}
Path(__file__).with_suffix(".json").write_text(json.dumps(reference) + "\n")
