#!/usr/bin/env bash
# Prints the path of a browser, or fails. Usage: find-browser.sh chromium|firefox|webkit
# RINGDOWN_CHROMIUM, RINGDOWN_FIREFOX and RINGDOWN_WEBKIT name one that is not on PATH.

# in_applications APP PROGRAM: macOS keeps a browser in a bundle, and not on PATH.
in_applications() { names+=({,"${HOME:-}"}"/Applications/$1.app/Contents/MacOS/$2"); }

if [ "$1" = firefox ]; then
  names=(firefox-esr firefox) chosen=${RINGDOWN_FIREFOX:-}
  in_applications Firefox firefox
elif [ "$1" = webkit ]; then
  names=(WebKitWebDriver) chosen=${RINGDOWN_WEBKIT:-}
else
  names=(chromium chromium-browser google-chrome google-chrome-stable) chosen=${RINGDOWN_CHROMIUM:-}
  for app in 'Google Chrome' Chromium 'Microsoft Edge'; do in_applications "$app" "$app"; done
fi
[ -z "$chosen" ] || names=("$chosen")
for name in "${names[@]}"; do
  path=$(command -v "$name") || continue
  # Ubuntu's packages are scripts that stand in for a snap, which may not be installed.
  if [ "$(head -c 2 "$path")" = '#!' ] && grep -q 'snap install' "$path"; then
    "$path" --version >/dev/null 2>&1 || continue
  fi
  echo "$path"
  exit 0
done
exit 1
