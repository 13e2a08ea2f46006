// How the memory grows. Standalone Emscripten adds just the pages that one allocation lacks, but
// WebKit may copy the whole memory each time, so that many allocations would take minutes.
#include "common/basics.h"

#ifdef __wasm__
// The linker's --wrap (scripts/flags.sh) puts the second in the place of the first.
int resize_exactly(size_t size) __asm__("__real_emscripten_resize_heap");
int resize_ahead(size_t size) __asm__("__wrap_emscripten_resize_heap");

int resize_ahead(size_t size) {
  size_t ample = size + size / 4;
  return (ample > size && resize_exactly(ample)) || resize_exactly(size);
}
#endif
