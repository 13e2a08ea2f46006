#!/usr/bin/env bash
# Makes the synthetic tones beside it: 0.5 s of a fading 440 Hz, with SoX (and its MP3 format), opusenc,
# flac and LAME.
set -euo pipefail
cd "$(dirname "$0")"
tone=(synth 0.5 sine 440 fade l 0 0.5 0.5 gain -6)
sox -D -n -r 11025 -b 16 -c 2 tone.flac "${tone[@]}"
sox -R -n -r 8000 -b 24 tone.aiff "${tone[@]}"
sox -R -n -r 22050 tone.ogg "${tone[@]}"
sox -R -n -r 32000 -C 48 tone.mp3 "${tone[@]}"
opusenc --quiet --serial 1 --bitrate 48 --padding 0 tone.flac tone.opus
# These have several frames or pages, so that damage leaves a part of them.
sox -D -n -r 8000 -b 8 -t wav - "${tone[@]}" |
  flac --totally-silent --ignore-chunk-sizes --no-padding -b 512 -c - | cat >piped.flac
opusenc --quiet --serial 2 --bitrate 16 --padding 0 --max-delay 100 tone.flac paged.opus
sox tone.flac -t wav - | lame --quiet -b 48 --resample 16 - counted.mp3
flac -s -f --ogg --serial-number 3 --no-padding --no-seektable tone.flac -o tone.oga
