// Included ahead of KissFFT's sources. Its usage errors would link in stdio and a file system;
// our wrappers never provoke them.
#pragma once

#include <stdio.h>
#include <stdlib.h>

#include "common/simd.h"

#define fprintf(...) ((void)0)
#define exit(status) __builtin_trap()
