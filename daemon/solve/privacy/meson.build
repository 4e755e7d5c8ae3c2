solve_sources += files(
  'bins.c',
  'calibration.c',
  'coin.c',
  'curator.c',
  'histogram.c',
  'noise.c',
  'random.c',
  'sampler.c',
  'tally.c',
  'wallets.c',
)
