request_helpers = static_library('request-helpers', 'helpers.c', dependencies: unit)

foreach name : ['answer', 'body', 'declaration', 'job', 'no_memory', 'token_body']
  test('request-' + name,
    executable(name, name + '.c',
      link_with: request_helpers,
      dependencies: [unit, purpose, name == 'no_memory' ? allocations : []],
    ),
    suite: 'unit',
    timeout: 120,
  )
endforeach
