# Incremental compilation, shared by build.sh and the native build. Source it from the root.
source scripts/flags.sh

# Sets WASM_CLANG to the command that emcc would run. Starting emcc for each file would take as long
# as compiling it.
find_wasm_clang() {
  local clang version flags
  clang=$(em-config LLVM_ROOT)/clang
  version=$(em-config CLANG_ADD_VERSION 2>/dev/null || true)
  [ ! -x "$clang-$version" ] || clang+=-$version
  flags=$(emcc --cflags)
  eval "WASM_CLANG=(\"\$clang\" $flags)"
}

# stale TARGET INPUT...: true when TARGET is missing or an input is newer or gone.
stale() {
  local target=$1 input
  shift
  [ -e "$target" ] || return 0
  for input; do
    if [ ! -e "$input" ] || [ "$input" -nt "$target" ]; then return 0; fi
  done
  return 1
}

# remember FILE TEXT: rewrites FILE only when TEXT differs, so that it can stand as an input.
remember() {
  local kept=
  [ ! -e "$1" ] || IFS= read -r -d '' kept <"$1" || true
  [ "$kept" != "$2" ] || return 0
  mkdir -p "${1%/*}"
  printf '%s' "$2" >"$1"
}

# compile MODULE FOLDER COMPILER FLAG...: brings the objects of wasm/MODULE up to date in FOLDER
# and lists them in OBJECTS.
compile() {
  local module=$1 folder=$2 compiler=$3 source object inputs flags job jobs=() failed=0
  shift 3
  local command=("$compiler") shared=("$@" "${C_FLAGS[@]}")
  if [ "$module" = dsp ]; then shared+=("${DSP_FLAGS[@]}"); else shared+=("${DESIGN_FLAGS[@]}"); fi
  OBJECTS=()
  while read -r source; do
    if [[ $source == wasm/* ]]; then
      object=${source#wasm/} flags=("${shared[@]}" "${WARNING_FLAGS[@]}")
    else
      object=${source##*/} flags=("${shared[@]}" "${KISSFFT_FLAGS[@]}")
    fi
    if [ "$compiler" = emcc ]; then flags+=($(wasm_flags_for "$module" "$source")); fi
    object=$folder/${object//\//-}.o
    OBJECTS+=("$object")
    remember "$object.command" "$compiler ${flags[*]}"
    inputs=("$source")
    [ ! -e "$object.d" ] || read -d '' -a inputs <"$object.d" || true
    stale "$object" "$object.command" "$source" "${inputs[@]:1}" || continue
    if [ "${command[0]}" = emcc ]; then
      find_wasm_clang
      command=("${WASM_CLANG[@]}")
    fi
    if ((${#jobs[@]} > $(getconf _NPROCESSORS_ONLN))); then
      wait "${jobs[0]}" || failed=1
      jobs=("${jobs[@]:1}")
    fi
    echo "compile $source"
    "${command[@]}" "${flags[@]}" -MMD -MF "$object.d" -c "$source" -o "$object" &
    jobs+=($!)
  done < <(find wasm/common "wasm/$module" -name '*.c' | sort && printf '%s\n' "${KISSFFT_SOURCES[@]}")
  for job in ${jobs[*]:-}; do wait "$job" || failed=1; done
  return $failed
}
