solve_sources += files(
  'calibration.c',
  'coin.c',
  'curator.c',
  'noise.c',
  'random.c',
  'sampler.c',
  'tally.c',
  'wallets.c',
)
