foreach name : ['cache', 'population', 'retention']
  program = executable('test_' + name, 'test_@0@.c'.format(name), dependencies: [scratch_store, data])
  test('data-' + name, program, suite: 'unit', timeout: 120)
endforeach

removal = executable('test_removal', 'test_removal.c', '../jobs/gate.c', dependencies: [scratch_store, jobs],
  link_args: '-Wl,--wrap=solve_run')
test('data-removal', removal, suite: 'unit', timeout: 120)
