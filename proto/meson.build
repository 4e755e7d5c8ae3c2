contract = custom_target('contract',
  input: 'openapi.json',
  output: ['contract.h', 'contract.c'],
  command: [find_program('../scripts/compile-contract.py'), '@INPUT@', '@OUTPUT@'],
)
proto_sources = [files('amount.c', 'csv_cell.c', 'errors.c', 'schema.c', 'spelling.c'), contract]
proto = declare_dependency(
  sources: contract[0],
  link_with: static_library('proto', proto_sources, include_directories: root_includes),
  include_directories: root_includes,
)
