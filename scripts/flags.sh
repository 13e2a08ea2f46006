# Every compiler flag, for build.sh, the native build and clang-tidy. Source it from the root.
KISSFFT_DIR="${KISSFFT_DIR:-node_modules/kissfft-js/src}"
# Upstream moved kiss_fftr.c out of tools/ in version 131.
KISSFFTR_DIR="$KISSFFT_DIR"
[ -f "$KISSFFT_DIR/kiss_fftr.c" ] || KISSFFTR_DIR="$KISSFFT_DIR/tools"
KISSFFT_SOURCES=("$KISSFFT_DIR/kiss_fft.c" "$KISSFFTR_DIR/kiss_fftr.c")

C_FLAGS=(-std=c11 -D_DEFAULT_SOURCE -Iwasm -isystem "$KISSFFT_DIR" -isystem "$KISSFFTR_DIR")
WARNING_FLAGS=(-Wall -Wextra -Werror)
KISSFFT_FLAGS=(-w -include wasm/common/kissfft_port.h)
DESIGN_FLAGS=(-Dkiss_fft_scalar=double)
DSP_FLAGS=(-Dkiss_fft_scalar=f32x4)

# Engines unroll hot loops themselves, so doing it here only adds to the download.
WASM_FLAGS=(-O3 -msimd128 -mbulk-memory -mnontrapping-fptoint -mmutable-globals -fno-math-errno
  -mllvm -unroll-runtime=false -mllvm -unroll-allow-partial=false)
LINK_FLAGS=(--no-entry -sSTANDALONE_WASM -sMALLOC=emmalloc -sALLOW_MEMORY_GROWTH
  -sMAXIMUM_MEMORY=2GB -sINITIAL_MEMORY=8MB -sERROR_ON_UNDEFINED_SYMBOLS=0
  -sWARN_ON_UNDEFINED_SYMBOLS=0 -Wl,--wrap=emscripten_resize_heap)
# A failed design call unwinds through JavaScript, which then puts the stack pointer back.
# Emscripten's own stack size depends on its version, and an overflow would go unnoticed.
DESIGN_LINK_FLAGS=(-Wl,--export=__stack_pointer -sTOTAL_STACK=5MB)
# The engine has no recursion but the FFT's, and the default stack would be 5 MB of every context.
# Objects keep their own level. The rest stops Binaryen from inlining all but small functions.
DSP_LINK_FLAGS=(-Oz -sTOTAL_STACK=512KB -sINITIAL_MEMORY=4MB
  -sBINARYEN_EXTRA_PASSES=one-caller-inline-max-function-size=100,converge)
NATIVE_FLAGS=(-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all)

# Built for size, like every *_calls.c: these spend little time themselves.
COLD_SOURCES=(
  wasm/common/{heap,noise_burst,string_loop,value}.c
  wasm/dsp/blocks/pool.c
  wasm/dsp/host/{event_queue,prepared,schedule}.c
  wasm/dsp/instrument/*.c
  wasm/dsp/modal/{contact/{contact_point,intonation,mallet},modes/{gains,model,tilt},peak_gain}.c
  wasm/dsp/modal/sum/{grid_fit,sums}.c
  wasm/dsp/string/{model,tie}.c
  wasm/design/filters/{classic_fit,warp_system}.c
  wasm/design/filters/classic/{chebyshev,differentiator,hankel,impulse_fit,kopec,prony}.c
  wasm/design/filters/equalizer/{cookbook,fit_equalizer,forecast,goal,rounding,search,taps}.c
  wasm/design/filters/measured/{measurement,minimum_phase_response}.c
  wasm/design/instruments/{loudness,pitch,tuning,zone}.c
  wasm/design/modes/{analysis,attempt,fit_modes,modes}.c
  wasm/design/modes/joint/{ear,fullness,rumble,search,sweep,tails}.c
  wasm/design/objects/*.c
  wasm/design/signal/{exponential_sweep,spectral_factor}.c
  wasm/design/systems/analysis/{cancel,controllability,deflation,minimal,stability,weakness}.c
  wasm/design/systems/{connection,conversions,discretization}/*.c
)
# Built for size too, but these loop over samples, so their helpers are inlined.
WARM_SOURCES=(
  wasm/design/modes/joint/{clipping,prune,steady}.c
  wasm/design/modes/sound/{blows,onset,strike,thinness}.c
  wasm/dsp/filter/{filter,player}.c
  wasm/dsp/modal/{bank,contact/{bow,contact},drive,hops,mix,modal,shape,strike,sum/summer,voice}.c
  wasm/dsp/voices/*.c
  wasm/dsp/string/{body,body_swap,ensemble,exciter,frets,string,tones,voice}.c
)
# Written in vectors, like all of dsp.wasm. What is left are short loops, which vectorizing slows.
VECTOR_SOURCES=(wasm/design/linalg/vector.c wasm/design/filters/equalizer/*.c)

# wasm_flags_for MODULE SOURCE: prints what is added to WASM_FLAGS for one file.
wasm_flags_for() {
  if [[ $1 == dsp || " ${VECTOR_SOURCES[*]} " == *" $2 "* ]]; then
    echo -fno-vectorize -fno-slp-vectorize
  fi
  if [[ $2 == *_calls.c || " ${COLD_SOURCES[*]} " == *" $2 "* ]]; then
    echo -Os -fno-inline-functions
  elif [[ " ${WARM_SOURCES[*]} " == *" $2 "* ]]; then
    echo -Os
  fi
}
