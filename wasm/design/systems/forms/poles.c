#include "design/systems/forms/poles.h"
#include "design/linalg/complex_matrix.h"
#include "design/linalg/eigen.h"
#include "design/systems/forms/roots.h"

int rd_section_order(const rd_system *system) {
  int order = 0;
  for (int i = 0; i < system->section_count; i++) {
    order += rd_align(system->sections[i], rd_is_digital(system)).a.count - 1;
  }
  return order;
}

rd_complex rd_mode_pole(const rd_system *model, int mode) {
  rd_complex step = model->modes.exponents[mode] / model->sample_rate;
  return cimag(step) > RD_PI * (1 - 1e-15) ? -exp(creal(step)) : rd_cexp(step);
}

rd_roots rd_poles(const rd_system *system) {
  if (system->kind == RD_ZPK) return system->poles;
  if (system->kind == RD_SS)
    return (rd_roots){.count = system->A.rows, .values = rd_eigenvalues(system->A)};
  bool is_digital = rd_is_digital(system);
  int direct = is_digital && system->direct.count ? rd_trim_trailing(system->direct).count - 1 : 0;
  rd_roots poles = rd_roots_new(rd_section_order(system) + direct + 2 * system->modes.count);
  double work = 0;
  for (int i = 0; i < system->section_count; i++) {
    work += pow(rd_min(system->sections[i].a.count, RD_MAX_ORDER), 3);
  }
  rd_require_work(10 * work, "ten times the sum of the cubed orders of the sections of system");
  for (int i = 0; i < system->section_count; i++) {
    rd_add_roots(&poles, rd_polynomial_roots(rd_align(system->sections[i], is_digital).a));
  }
  for (int i = 0; i < system->modes.count; i++) rd_add_root(&poles, rd_mode_pole(system, i));
  poles.count += direct;
  return poles;
}
