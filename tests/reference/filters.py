#!/usr/bin/env python3
"""Writes filters.json: the classic fits of synthetic data, by NumPy and SciPy."""
import json
from pathlib import Path

import numpy as np
from scipy import interpolate, linalg, optimize, signal

rng = np.random.default_rng(4)
n = np.arange(48)
samples = np.round(0.85**n * np.cos(0.5 * n) + 0.7**n * np.sin(1.9 * n) + 0.05 * 0.9**n * rng.normal(size=48), 6)


def delayed(x, lags):
    return linalg.toeplitz(x, np.zeros(max(lags) + 1))[:, list(lags)]


def prony(nb, na):
    past = delayed(samples, range(1, na + 1))
    a = np.r_[1, linalg.lstsq(-past[nb + 1 :], samples[nb + 1 :])[0]]
    return {"b": np.convolve(samples, a)[: nb + 1], "a": a}


def least_output_error(nb, na):
    start = prony(nb, na)
    miss = lambda x: signal.lfilter(x[: nb + 1], np.r_[1, x[nb + 1 :]], n == 0) - samples
    return 2 * optimize.least_squares(miss, np.r_[start["b"], start["a"][1:]]).cost


def predict(power, order):
    lags = np.fft.irfft(power)[: order + 1]
    a = np.r_[1, -linalg.solve_toeplitz(lags[:-1], lags[1:])]
    return a, lags @ a


def least_peak_error(power, w, order):
    """Bisection on the error: for a fixed one, the conditions on both cosine series are linear."""
    cosines = np.cos(np.outer(w, np.arange(order + 1)))
    low, high = 0, power.max()
    for _ in range(30):
        error = (low + high) / 2
        rows = np.block([[-cosines, (power - error)[:, None] * cosines], [cosines, -(power + error)[:, None] * cosines], [-cosines, 0 * cosines]])
        bounds = [(None, None)] * (order + 1) + [(1, 1)] + [(None, None)] * order
        feasible = optimize.linprog(np.zeros(2 * order + 2), rows, np.zeros(len(rows)), bounds=bounds).success
        low, high = (low, error) if feasible else (error, high)
    return high


spectrum = abs(np.fft.rfft(samples, 16384)) ** 2
a, energy = predict(spectrum, 4)
b = predict(1 / (spectrum * abs(np.fft.rfft(a, 16384)) ** 2), 2)[0]
w = np.linspace(0, np.pi, 129)
knots, levels = [0, 70, 300, 450, 1200, 1600], [1, 4, -2, 3, 0, -5]
reference = {
    "samples": samples,
    "prony": prony(2, 3),
    "leastOutputError": least_output_error(3, 4),
    "prediction": {"b": [energy**0.5], "a": a},
    "kopecZeros": b,
    "hankelValues": linalg.svdvals(linalg.hankel(samples[1:]))[:6],
    "leastPeakError": least_peak_error(1 / (1 + w) + np.exp(-4 * (w - 1.5) ** 2), w, 3),
    "splines": [
        {"frequencies": knots[:k], "magnitudeDb": levels[:k], "values": interpolate.CubicSpline(knots[:k], levels[:k])(np.linspace(0, knots[k - 1], 9))}
        for k in (2, 3, 4, 6)
    ],
}
Path(__file__).with_suffix(".json").write_text(json.dumps(reference, default=np.ndarray.tolist) + "\n")
