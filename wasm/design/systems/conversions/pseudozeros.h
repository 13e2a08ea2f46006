// What the rounded coefficients of a digital polynomial can tell about its roots. A pseudozero is a
// point at which a polynomial within their rounding error has a root. Roots that crowd together, as
// slow ones do near z = 1, share one wide patch of pseudozeros, and could lie anywhere in it.
#pragma once

#include "design/linalg/polynomial.h"

// Whether rounding could have moved a root of `source` to where it is from `place`.
bool rd_could_lie_at(rd_polynomial source, rd_complex root, rd_complex place);

// Whether it could have moved it from the unit circle.
bool rd_could_be_lossless(rd_polynomial source, rd_complex root);

// Returns whether it is known if this pole decays, lasts or grows. One that is known to lie within
// 1e-8 of the circle, but not on which side, is put on it. Repeated poles must be equal.
bool rd_settle_pole(rd_polynomial source, rd_roots poles, int index);

// Fails because the coefficients cannot tell `what`.
_Noreturn void rd_fail_vague(const char *code, const char *what);
