# scripts/fuzz links these with libFuzzer. Any other build replays their seeds, past findings among them.
fuzzing = get_option('libfuzzer')
fuzz_support = static_library('fuzz-support', 'fuzz.c', fuzzing ? [] : 'replay.c', dependencies: [base, jansson])

reading = declare_dependency(
  link_with: static_library('fuzz-reading', 'reading.c', dependencies: transcript),
  dependencies: transcript,
)

fuzz_targets = {
  'archive': [reading],
  'file': [reading],
  'head': [http],
  'network': [ingest],
  'number': [ingest],
  'request': [purpose, transcript],
  'stored_set': [ingest],
  'xml': [reading],
}
foreach name, needs : fuzz_targets
  program = executable('fuzz_' + name, 'fuzz_' + name + '.c',
    link_whole: fuzz_support,
    link_args: fuzzing ? ['-fsanitize=fuzzer'] : [],
    dependencies: needs,
  )
  if not fuzzing
    test('seeds of ' + name, program, args: meson.current_source_dir() / 'seeds' / name, suite: 'fuzz')
  endif
endforeach
