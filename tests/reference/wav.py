#!/usr/bin/env python3
"""Writes wav.json: the shape and a weighted sum of each channel of every WAV format sample.

Usage: RINGDOWN_DATA=... wav.py   (needs SciPy, and sox for what SciPy cannot read)
"""
import json
import os
import subprocess
import warnings
from io import BytesIO
from pathlib import Path

import numpy as np
from scipy.io import wavfile


def by_scipy(path):
    file = bytearray(path.read_bytes())
    # SciPy before 1.14 has no RF64, so such a file is given a plain header.
    if file[:4] == b"RF64":
        at = file.index(b"data")
        file[:8] = b"RIFF" + file[20:24]
        file[at + 4 : at + 8] = file[28:32]
    rate, data = wavfile.read(BytesIO(file))
    if data.dtype.kind == "u":
        data = (data - 128.0) / 128
    elif data.dtype.kind == "i":
        data = data / 2.0 ** (8 * data.dtype.itemsize - 1)
    return rate, data.reshape(len(data), -1)


def by_sox(path):
    def run(*command):
        return subprocess.check_output(command, stderr=subprocess.DEVNULL)

    data = np.frombuffer(run("sox", path, "-t", "f64", "-"), "f8")
    return int(run("soxi", "-r", path)), data.reshape(-1, int(run("soxi", "-c", path)))


warnings.simplefilter("ignore")
table = {}
for path in sorted(Path(os.environ["RINGDOWN_DATA"], "wav-formats").glob("*.wav")):
    try:
        rate, data = by_scipy(path)
    except ValueError:
        rate, data = by_sox(path)
    sums = np.cos(np.arange(len(data)) ** 2 / 1000) @ data.astype("f4")
    table[path.name] = {"sampleRate": rate, "frames": len(data), "sums": sums.tolist()}
rows = ",\n".join(f"{json.dumps(name)}: {json.dumps(row)}" for name, row in table.items())
Path(__file__).with_suffix(".json").write_text("{\n" + rows + "\n}\n")
