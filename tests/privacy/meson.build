mpfr = dependency('mpfr')

# The linker puts the audit's own functions in front of these, so the solver has no test hooks.
defect_wraps = '-Wl,--wrap=calibrate,--wrap=calibrate_count,--wrap=wallets_open,--wrap=wallets_charge'
chance_wraps = [
  '-Wl,--wrap=poisson_sample,--wrap=random_subset,--wrap=sampler_pick',
  '-Wl,--wrap=noisy_count,--wrap=curator_thin,--wrap=histogram_count,--wrap=curator_size',
]

audits = {
  'calibration': executable('audit_calibration', 'calibration.c', dependencies: [solve, unit, mpfr]),
  'census': executable('audit_census', 'census.c', link_args: '-Wl,--wrap=noisy_count', dependencies: [data, solve, unit]),
  'exact': executable('audit_exact', 'exact.c', 'enumerate.c', 'defect.c', 'neighbours.c',
    link_args: [defect_wraps, chance_wraps],
    dependencies: instances,
  ),
  'figure': executable('audit_figure', 'figure.c', 'confidence.c', 'defect.c', 'neighbours.c',
    link_args: [defect_wraps, '-Wl,--wrap=noisy_gains,--wrap=worths_nearest'],
    dependencies: instances,
  ),
  'groups': executable('audit_groups', 'groups.c',
    link_args: '-Wl,--wrap=noisy_gains,--wrap=bins_fill',
    dependencies: [instances, scratch_store, data],
  ),
  'network': executable('audit_network', 'network.c', 'enumerate.c', 'neighbours.c',
    link_args: [chance_wraps, '-Wl,--wrap=objective_open'],
    dependencies: instances,
  ),
  'periods': executable('audit_periods', 'periods.c', 'enumerate.c',
    link_args: chance_wraps,
    dependencies: [instances, scratch_store, data],
  ),
  'statistical': executable('audit_statistical', 'statistical.c', 'confidence.c', 'defect.c', 'neighbours.c',
    link_args: defect_wraps,
    dependencies: instances,
  ),
}
foreach name, program : audits
  test('audit ' + name, program, suite: 'privacy', timeout: 600)
endforeach
