# The fuzz targets use it too.
transcript = declare_dependency(
  link_with: static_library('transcript', 'transcript.c', dependencies: ingest),
  dependencies: ingest,
)
ingest_cases = static_library('ingest-cases', 'cases.c', dependencies: [transcript, unit])

foreach name : ['ground_sets', 'kinds', 'memory', 'points', 'text']
  test('ingest ' + name,
    executable('test_' + name, 'test_' + name + '.c',
      link_with: ingest_cases,
      dependencies: [transcript, unit, name == 'memory' ? allocations : []],
    ),
    suite: 'unit',
    timeout: 120,
  )
endforeach
