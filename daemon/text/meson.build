text_sources = files('id.c', 'number.c', 'spans.c', 'vocabulary.c')
text = declare_dependency(
  link_with: static_library('text', text_sources, dependencies: [base, libm],
    override_options: ['optimization=3']),
  dependencies: [base, libm],
)
