#!/usr/bin/env bash
# Installs what is missing: the npm packages, and the tools named.
# Usage: setup.sh [compiler] [browser] [firefox] [webkit] [linters] [sanitizers] [ffmpeg] [scipy]
set -euo pipefail
cd "$(dirname "$0")/.."
exec >&2

has() { command -v "$1" >/dev/null; }

has_packages() {
  node -e '
    const read = (path) => JSON.parse(require("fs").readFileSync(path, "utf8"));
    const { dependencies, devDependencies } = read("package.json");
    for (const [name, version] of Object.entries({ ...dependencies, ...devDependencies })) {
      if (read(`node_modules/${name}/package.json`).version !== version) process.exit(1);
    }' 2>/dev/null
}

has_sanitizers() {
  has clang && clang -fsanitize=address,undefined -x c - -o /dev/null <<<'int main(void) {}' 2>/dev/null
}

# Without GStreamer's good plugins, WebKit has no live audio.
has_webkit() {
  bash scripts/find-browser.sh webkit >/dev/null && has xvfb-run && has xauth && has dbus-run-session &&
    { compgen -G '/usr/lib*/gstreamer-1.0/libgstautodetect.so' ||
      compgen -G '/usr/lib/*/gstreamer-1.0/libgstautodetect.so'; } >/dev/null
}

has_tool() {
  case $1 in
    compiler) has emcc ;;
    browser) bash scripts/find-browser.sh chromium >/dev/null ;;
    firefox) bash scripts/find-browser.sh firefox >/dev/null ;;
    webkit) has_webkit ;;
    linters) has clang-format && has clang-tidy ;;
    sanitizers) has_sanitizers ;;
    ffmpeg) has ffmpeg ;;
    scipy) bash tests/bench/baselines/find-python.sh >/dev/null ;;
  esac
}

# packages TOOL MANAGER
packages() {
  case $1:$2 in
    compiler:*) echo emscripten ;;
    browser:ubuntu) echo chromium-browser ;;
    browser:*) echo chromium ;;
    firefox:debian) echo firefox-esr ;;
    firefox:*) echo firefox ;;
    webkit:debian | webkit:ubuntu)
      echo webkit2gtk-driver xvfb xauth dbus-x11 gstreamer1.0-plugins-base gstreamer1.0-plugins-good ;;
    webkit:*) echo "WebKitGTK's WebKitWebDriver, xvfb-run, D-Bus and GStreamer's good plugins" ;;
    linters:debian | linters:ubuntu) echo clang-format clang-tidy ;;
    sanitizers:debian | sanitizers:ubuntu) echo clang libclang-rt-dev ;;
    ffmpeg:*) echo ffmpeg ;;
    # With the reference BLAS that apt would choose, the baselines are unfairly slow.
    scipy:debian | scipy:ubuntu) echo python3-scipy libopenblas0-pthread ;;
    scipy:pacman) echo python-scipy blas-openblas ;;
    scipy:dnf) echo python3-scipy ;;
    scipy:*) echo scipy ;;
    *:brew) echo llvm ;;
    *:dnf) echo clang clang-tools-extra compiler-rt ;;
    *) echo clang compiler-rt ;;
  esac
}

find_manager() {
  if has apt-get; then
    grep -qsx 'ID=ubuntu' /etc/os-release && echo ubuntu || echo debian
  elif has brew; then
    echo brew
  elif has pacman; then
    echo pacman
  elif has dnf; then
    echo dnf
  else
    echo unknown
  fi
}

EMSDK='git clone https://github.com/emscripten-core/emsdk && emsdk/emsdk install latest &&
  emsdk/emsdk activate latest && source emsdk/emsdk_env.sh'

print_commands() {
  echo "Install what is missing, then run this again:"
  local tool
  for tool in "${missing[@]}"; do
    case $manager:$tool in
      debian:* | ubuntu:*)
        echo "  sudo apt-get update && sudo apt-get install $(packages "$tool" "$manager")" ;;
      *:webkit) echo "  on Linux, with your package manager: $(packages webkit unknown)" ;;
      brew:*) echo "  brew install $(packages "$tool" brew)" ;;
      pacman:*) echo "  sudo pacman -S $(packages "$tool" pacman)" ;;
      *:compiler) echo "  $EMSDK" ;;
      dnf:*) echo "  sudo dnf install $(packages "$tool" dnf)" ;;
      *) echo "  with your package manager: $(packages "$tool" unknown)" ;;
    esac
  done
  echo "RINGDOWN_CHROMIUM, _FIREFOX, _WEBKIT and _PYTHON can name one that is not on PATH."
}

install_with_apt() {
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  if [ "$(id -u)" != 0 ]; then
    # sudo may ask for a password, which only a person at a terminal can give.
    [ -t 0 ] && has sudo || return 1
    as_root=(sudo "${as_root[@]}")
  fi
  local names
  names=$(for tool in "${missing[@]}"; do packages "$tool" "$manager"; done | xargs)
  echo "Installing with apt-get: $names"
  "${as_root[@]}" apt-get update -qq || echo "Some package lists could not be updated."
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends $names
}

find_missing() {
  missing=()
  for tool; do has_tool "$tool" || missing+=("$tool"); done
}

if ! has_packages; then
  echo "Installing the npm packages"
  # Without --ignore-scripts, npm would run the "prepare" script, and so this one again.
  npm ci --ignore-scripts --include=dev --no-dry-run --no-global
fi

manager=$(find_manager)
find_missing "$@"
if ((${#missing[@]} > 0)) && has apt-get && install_with_apt; then find_missing "$@"; fi
if ((${#missing[@]} > 0)); then
  echo "Missing: ${missing[*]}"
  print_commands
  [ "${missing[*]}" = scipy ] || exit 1
  echo "Going on without SciPy: the benchmarks will not run their baselines."
fi
