# Migration N takes the schema from version N - 1 to N. Add new ones at the end, and never edit a released one.
migration_files = files(
  '001-initial.sql',
  '002-plans.sql',
  '003-slots.sql',
  '004-dataset-life.sql',
  '005-censuses.sql',
  '006-shares.sql',
  '007-reading-plans.sql',
  '008-networks.sql',
  '009-erasures.sql',
  '010-job-terms.sql',
)
migrations_root = meson.current_source_dir()
