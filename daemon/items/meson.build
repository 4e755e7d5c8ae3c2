items_sources = files('budgets.c', 'ground_set.c', 'ground_set_pack.c', 'money.c', 'nearby.c', 'sheet.c',
  'writer.c')
items = declare_dependency(
  link_with: static_library('items', items_sources, dependencies: text),
  dependencies: text,
)
