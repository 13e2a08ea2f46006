#!/usr/bin/env bash
# Builds both modules natively, under ASan and UBSan, as build/replay-design and build/replay-dsp.
set -euo pipefail
cd "$(dirname "$0")/../.."
source scripts/compile.sh

for module in design dsp; do
  compile $module build/native-$module clang "${NATIVE_FLAGS[@]}"
  clang "${NATIVE_FLAGS[@]}" "${C_FLAGS[@]}" "${WARNING_FLAGS[@]}" -rdynamic \
    tests/native/replay_$module.c "${OBJECTS[@]}" -lm -ldl -o build/replay-$module
done
