request = declare_dependency(dependencies: [base, jansson])
