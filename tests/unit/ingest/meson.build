# The fuzz targets use it too.
transcript = declare_dependency(
  link_with: static_library('transcript', 'transcript.c', 'zip_maker.c', dependencies: [ingest, request]),
  dependencies: [ingest, request],
)
ingest_cases = static_library('ingest-cases', 'cases.c', dependencies: [transcript, unit])

foreach name : ['archives', 'counts', 'evidence', 'formats', 'ground_sets', 'kinds', 'memory', 'one_more_row', 'person', 'points', 'text']
  test('ingest ' + name,
    executable('test_' + name, 'test_' + name + '.c',
      link_with: ingest_cases,
      dependencies: [transcript, unit, name == 'memory' ? allocations : []],
    ),
    suite: 'unit',
    timeout: 120,
  )
endforeach
