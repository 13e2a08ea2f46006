#!/usr/bin/env bash
# Builds whatever is stale into dist/. Usage: build.sh [design] [dsp] [library] [types] [site] [reference]
set -euo pipefail
cd "$(dirname "$0")"
source scripts/compile.sh
mkdir -p dist build
# Standard output belongs to npm, which prints the tarball's name or JSON there.
exec >&2

# link MODULE NAME ARGUMENT...: makes dist/NAME.wasm from what `compile` has just made of MODULE.
link() {
  local folder=build/$1 name=$2
  shift 2
  local command=(emcc "${WASM_FLAGS[@]}" "${LINK_FLAGS[@]}" "$@")
  remember "$folder/$name.link" "${command[*]}"
  if stale "dist/$name.wasm" "$folder/$name.link" "${OBJECTS[@]}"; then
    echo "link dist/$name.wasm"
    "${command[@]}" -o "$folder/$name.wasm"
    cp "$folder/$name.wasm" dist/
  fi
}

# link_without NAME PROCESSORS: links the engine without the entry points of PROCESSORS, which are
# separated by "|". The linker then drops the code that only they use.
link_without() {
  link dsp "$1" "${DSP_LINK_FLAGS[@]}" $(printf '%s\n' "${OBJECTS[@]}" | grep -Ev -- "-($2)_calls\.")
}

# step NAME OUTPUT INPUTS COMMAND...: runs COMMAND when anything under INPUTS has changed.
step() {
  local stamp=build/$1.stamp output=$2 inputs=$3
  if [ -e "$output" ] && ! stale "$stamp" $(find $inputs); then return; fi
  echo "build $1"
  shift 3
  "$@"
  touch "$stamp"
}

emit_types() {
  rm -rf dist/types
  node_modules/.bin/tsc -p tsconfig.types.json || { rm -rf dist/types && false; }
}

for target in ${@:-design dsp library types site}; do
  case $target in
    design)
      compile design build/design emcc "${WASM_FLAGS[@]}"
      link design design "${DESIGN_LINK_FLAGS[@]}" "${OBJECTS[@]}" ;;
    dsp)
      compile dsp build/dsp emcc "${WASM_FLAGS[@]}"
      link dsp dsp "${DSP_LINK_FLAGS[@]}" "${OBJECTS[@]}"
      link_without dsp-effects 'instrument|modal|string'
      link_without dsp-resonators 'filter|instrument|oscillator|phaser'
      link_without dsp-instrument 'filter|modal|oscillator|phaser|string' ;;
    library)
      step library dist/ringdown.js "web/lib web/ui web/presets worklet scripts/bundle.js package.json" \
        node scripts/bundle.js "$KISSFFT_DIR" ;;
    types)
      step types dist/types "web/lib web/ui worklet tsconfig.json tsconfig.types.json" emit_types ;;
    site)
      step site dist/site "web dist/ringdown.js dist/*.wasm scripts/site.js" \
        node scripts/site.js ;;
    reference)
      step reference dist/reference "web/lib worklet scripts/reference" \
        node_modules/.bin/typedoc --options scripts/reference/typedoc.json ;;
    *) echo "build.sh: no target named $target" && exit 2 ;;
  esac
done
