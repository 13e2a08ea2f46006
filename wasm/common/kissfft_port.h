// Included ahead of KissFFT's sources. Its usage errors would link in stdio and a file system;
// our wrappers never provoke them.
#pragma once

#include <stdio.h>
#include <stdlib.h>

#include "common/simd.h"

#define fprintf(...) ((void)0)
#define exit(status) __builtin_trap()

// Its only switches are on the radix. With sizes that are all powers of two, this lets the compiler
// drop the butterflies of every other radix from the download.
#ifdef RD_FFT_POWERS_OF_TWO
// clang-format off
#define switch(radix) switch ((radix) == 2 ? 2 : 4)
// clang-format on
#endif
