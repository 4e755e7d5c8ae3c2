foreach name : ['cache', 'population']
  program = executable('test_' + name, 'test_@0@.c'.format(name), dependencies: [scratch_store, data])
  test('data-' + name, program, suite: 'unit', timeout: 120)
endforeach
