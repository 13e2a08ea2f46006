#!/usr/bin/env bash
# Prints the path of a Python that has SciPy, or fails. RINGDOWN_PYTHON names the only one to try.
# A package manager installs SciPy for its own Python, which need not be the first on PATH.
while read -r path; do
  if "$path" -c 'import scipy.signal' </dev/null 2>/dev/null; then
    echo "$path"
    exit 0
  fi
done < <(type -ap "${RINGDOWN_PYTHON:-python3}")
exit 1
