# These put a gate before the solver, so that a test decides when each job ends, and how.
gated_runtime = static_library('gated-runtime', 'gate.c', dependencies: [scratch_store, jobs])
foreach name : ['endings', 'holding', 'queue', 'recovery']
  program = executable('test_' + name, 'test_@0@.c'.format(name), link_whole: gated_runtime,
    dependencies: [scratch_store, jobs], link_args: '-Wl,--wrap=solve_run')
  test('jobs-' + name, program, suite: 'unit', timeout: 120)
endforeach

test('jobs-slot', executable('test_slot', 'test_slot.c', dependencies: [scratch_store, jobs]), suite: 'unit')
