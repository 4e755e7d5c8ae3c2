migrations = custom_target('migrations', input: migration_files, output: 'migrations.c',
  command: [embed, '--symbol', 'sql_migrations', '--root', migrations_root, '--output', '@OUTPUT@', '@INPUT@'])

store_sources = files(
  'backup.c', 'block.c', 'censuses.c', 'check.c', 'counts.c', 'datasets.c', 'digest.c', 'erasure.c', 'folder.c',
  'public_files.c', 'id_hash.c', 'job_changes.c', 'job_records.c', 'ledger.c', 'open_file.c', 'packer.c', 'periods.c',
  'quota.c', 'rows.c', 'schema.c', 'sketches.c', 'sql.c', 'statement.c', 'store.c', 'sweep.c', 'tokens.c', 'upload.c',
  'upload_records.c',
)
store_dependencies = [base, sqlite, threads, zlib]
store = declare_dependency(
  link_with: static_library('store', store_sources, migrations, dependencies: store_dependencies,
    override_options: ['optimization=3']),
  dependencies: store_dependencies,
)
