# The privacy audit uses them too.
instances = declare_dependency(
  link_with: static_library('instances', 'instance.c', 'model.c', 'probe.c', 'town.c', dependencies: [solve, unit]),
  dependencies: [solve, unit],
)

foreach name : ['algorithm', 'auto', 'binomial', 'check', 'figure', 'growth', 'matroid', 'network', 'objective', 'places',
                'rounding', 'sampler', 'voters', 'wallets']
  test('solve ' + name, executable('test_' + name, 'test_' + name + '.c', dependencies: instances),
    suite: 'unit',
    timeout: 300,
  )
endforeach
