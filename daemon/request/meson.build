request_sources = files(
  'answer.c', 'attribute.c', 'body.c', 'check.c', 'columns.c', 'declaration.c', 'field.c', 'funding.c', 'groups.c', 'items.c',
  'knapsack.c', 'matroid.c', 'objective.c', 'scan.c', 'statement.c', 'token_body.c', 'words.c',
)
request_needs = [base, jansson, libm, items, solve]
request = declare_dependency(
  link_with: static_library('request', request_sources, dependencies: request_needs),
  dependencies: request_needs,
)
