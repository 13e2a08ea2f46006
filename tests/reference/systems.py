#!/usr/bin/env python3
"""Writes systems.json and linalg.json: SciPy's results on synthetic, well-conditioned cases."""
import json
from pathlib import Path

import numpy as np
from scipy import linalg, signal

RATE = 48000
random = np.random.default_rng(3)


def plain(value):
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, np.ndarray)):
        return [plain(item) for item in value]
    if isinstance(value, complex):
        return {"re": plain(value.real), "im": plain(value.imag)}
    return float(f"{value:.15g}") if isinstance(value, float) else value


def roots(values):
    return sorted(np.asarray(values, complex), key=lambda z: (z.imag, z.real))


def vector(values):
    return {"re": values.real, "im": values.imag}


def matrix(rows, columns):
    return random.uniform(-1, 1, (rows, columns)).round(2)


def terms(residues, poles, direct):
    order = np.lexsort((poles.real, poles.imag))
    return {"residues": residues[order] + 0j, "poles": poles[order] + 0j, "direct": direct.real}


def systems():
    frequencies = np.array([0, 700, 3000, 5500, 9000, 15000, 23000.0])
    b, a = signal.ellip(5, 1, 50, 6000, fs=RATE)
    zeros, poles, gain = signal.tf2zpk(b, a)
    digital = {
        "b": b, "a": a, "zeros": roots(zeros), "poles": roots(poles), "gain": gain,
        "sos": signal.zpk2sos(zeros, poles, gain),
        "response": vector(signal.freqz(b, a, frequencies, fs=RATE)[1]),
        "delay": signal.group_delay((b, a), frequencies, fs=RATE)[1] / RATE,
        "impulse": signal.lfilter(b, a, signal.unit_impulse(24)),
        "fractions": terms(*signal.residuez(b, a)),
    }
    b, a = signal.ellip(3, 1, 40, 2 * np.pi * 4000, analog=True)
    names = {"bilinear": "bilinear", "impulse": "impulse", "zoh": "zoh",
             "backward": "backward_diff", "forward": "euler"}
    mapped = {}
    for ours, theirs in names.items():
        # In units of the sampling interval, SciPy's own polynomials stay well conditioned.
        b_z, a_z, _ = signal.cont2discrete(signal.lp2lp(b, a, 1 / RATE), 1, theirs)
        mapped[ours] = vector(signal.freqz(b_z[0], a_z, frequencies, fs=RATE)[1])
    analog = {
        "b": b, "a": a, "mapped": mapped, "fractions": terms(*signal.residue(b, a)),
        "response": vector(signal.freqs(b, a, 2 * np.pi * frequencies)[1]),
    }
    model = matrix(4, 4) / 2, matrix(4, 2), matrix(3, 4), matrix(3, 2)
    inputs, start = matrix(2, 8), matrix(1, 4)[0]
    strict = (*model[:3], 0 * model[3])
    state_space = {
        "model": model, "inputs": inputs, "start": start,
        "outputs": signal.dlsim((*model, 1), inputs.T, x0=start)[1].T,
        "transfer": [signal.ss2tf(*model, input=i) for i in range(2)],
        "mapped": {ours: signal.cont2discrete(strict, 0.5, theirs)[:4] for ours, theirs in names.items()},
    }
    return {"frequencies": frequencies, "digital": digital, "analog": analog, "stateSpace": state_space}


def linear_algebra():
    dense = matrix(16, 16)
    grades = 10.0 ** np.arange(-12, 12, 3)
    graded = dense[:8, :8] * grades[:, None] / grades
    stiff = 12 * matrix(6, 6) - 10 * np.eye(6)
    factors = matrix(8, 8), matrix(8, 8), matrix(8, 8)
    mass, stiffness, damping = [(f @ f.T + np.eye(8)).round(4) for f in factors]
    squares, shapes = linalg.eigh(stiffness, mass)
    zero, one = np.zeros((8, 8)), np.eye(8)
    damped = linalg.eigvals(np.block([[zero, one], [-stiffness, -damping / 10]]), linalg.block_diag(one, mass))
    values, vectors = linalg.eig(dense)
    leading = np.argmax(values.imag)
    polynomial = np.r_[1, matrix(1, 39)[0], 0.5]
    return {
        "dense": dense, "eigenvalues": roots(values), "eigenvector": abs(vectors[:, leading]),
        "graded": graded, "gradedEigenvalues": roots(linalg.eigvals(graded)),
        "stiff": stiff, "exponential": linalg.expm(stiff), "inverse": linalg.inv(stiff),
        "mass": mass, "stiffness": stiffness, "damping": damping / 10,
        "frequencies": np.sqrt(squares) / (2 * np.pi),
        "shapes": (shapes / abs(shapes).max(0) * np.sign(shapes[0])).T,
        "dampedPoles": roots(damped[damped.imag > 0]),
        "polynomial": polynomial, "roots": roots(np.roots(polynomial)),
    }


for name, cases in (("systems", systems()), ("linalg", linear_algebra())):
    text = json.dumps(plain(cases), separators=(",", ":"))
    Path(__file__).with_name(f"{name}.json").write_text(text + "\n")
