request_helpers = static_library('request-helpers', 'helpers.c', dependencies: unit)

foreach name : ['answer', 'body', 'declaration', 'job', 'token_body']
  test('request-' + name,
    executable(name, name + '.c', link_with: request_helpers, dependencies: [unit, request]),
    suite: 'unit',
    timeout: 120,
  )
endforeach

test('request-no_memory',
  executable('no_memory', 'no_memory.c',
    link_with: request_helpers,
    link_args: '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc',
    dependencies: [unit, request],
  ),
  suite: 'unit',
  timeout: 120,
)
