scratch_store = declare_dependency(
  link_with: static_library('scratch-store', 'scratch.c', dependencies: [unit, store]),
  dependencies: [unit, store],
)

foreach name : ['block', 'erasure', 'ledger', 'maintenance', 'open', 'tokens', 'upload']
  program = executable('test_' + name, 'test_@0@.c'.format(name), dependencies: scratch_store)
  test('store-' + name, program, suite: 'unit', timeout: 120)
endforeach
