foreach name : ['encoding', 'frame', 'sketch']
  test('sketch ' + name,
    executable('test_sketch_' + name, 'test_' + name + '.c', 'sketching.c', dependencies: instances),
    suite: 'unit',
    timeout: 300,
  )
endforeach

# The linker puts the audit's own functions in front of these, so the solver has no test hooks.
test('audit histogram',
  executable('audit_histogram', files('../../privacy/histogram.c'), 'sketching.c',
    link_args: '-Wl,--wrap=histogram_count,--wrap=histogram_rate,--wrap=bins_fill,--wrap=noisy_gains,--wrap=calibrate,--wrap=wallets_open',
    dependencies: instances,
  ),
  suite: 'privacy',
  timeout: 300,
)

test('solve auto with costs',
  executable('test_auto_costs', files('../solve/test_auto_costs.c'), dependencies: instances),
  suite: 'unit',
  timeout: 300,
)
