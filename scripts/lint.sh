#!/usr/bin/env bash
# Formats, linters, layers and types. Usage: lint.sh [--write] [FILE...]
# --write formats instead of checking. With files, only those are formatted and linted.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/flags.sh

write=false
if [ "${1:-}" = --write ]; then write=true && shift; fi
c_files=$(find "${@:-.}" \( -name node_modules -o -name build \) -prune -o -name '*.[ch]' -print)
biome=(node_modules/.bin/biome check --error-on-warnings --no-errors-on-unmatched "$@")

if $write; then
  xargs -r clang-format -i <<<"$c_files"
  exec "${biome[@]}" --write
fi

# tidy FILES FLAG...
tidy() {
  local files=$1
  shift
  # The analyzer's full search of nested numerical loops takes minutes and finds no more.
  grep '\.c$' <<<"$files" | xargs -r -P "$(getconf _NPROCESSORS_ONLN)" -I {} \
    clang-tidy --quiet {} -- "${C_FLAGS[@]}" "${WARNING_FLAGS[@]}" -fno-caret-diagnostics \
    -Xclang -analyzer-config -Xclang max-nodes=10000 "$@" || [ "${PIPESTATUS[1]}" = 0 ]
}

"${biome[@]}"
xargs -r clang-format --dry-run --Werror <<<"$c_files"
tidy "$(grep 'wasm/dsp/' <<<"$c_files")" "${DSP_FLAGS[@]}"
tidy "$(grep -v 'wasm/dsp/' <<<"$c_files")" "${DESIGN_FLAGS[@]}"
node scripts/lint-c-layers.js
node_modules/.bin/depcruise web worklet
node_modules/.bin/tsc
