/* The `columns` of a declaration. */
#ifndef REQUEST_COLUMNS_H
#define REQUEST_COLUMNS_H

#include "request/declaration.h"

/* Needs the declaration's kind. What it has set is released with the declaration, also on failure. */
MUST_CHECK bool columns_read(const struct field *columns, struct declaration *declaration,
                             struct fault *fault);

#endif
