// The metric of the perceptual weighting.
#pragma once

#include "design/modes/joint/metric.h"

rd_metric rd_perceptual_metric(const rd_recording *recording);
