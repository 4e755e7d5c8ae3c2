mpfr = dependency('mpfr')

# The linker puts the audit's own functions in front of these, so the solver has no test hooks.
defect_wraps = '-Wl,--wrap=calibrate,--wrap=wallets_open,--wrap=wallets_charge'
chance_wraps = '-Wl,--wrap=poisson_sample,--wrap=noisy_count,--wrap=curator_size,--wrap=sampler_pick'

audits = {
  'calibration': executable('audit_calibration', 'calibration.c', dependencies: [solve, unit, mpfr]),
  'exact': executable('audit_exact', 'exact.c', 'enumerate.c', 'defect.c', 'neighbours.c',
    link_args: [defect_wraps, chance_wraps],
    dependencies: instances,
  ),
  'statistical': executable('audit_statistical', 'statistical.c', 'defect.c', 'neighbours.c',
    link_args: defect_wraps,
    dependencies: instances,
  ),
}
foreach name, program : audits
  test('audit ' + name, program, suite: 'privacy', timeout: 600)
endforeach
