/* Strict checks of the short texts in settings, headers and URLs. */
#ifndef CONFIG_TEXT_H
#define CONFIG_TEXT_H

#include "base/buffer.h"

#include <stdint.h>

/* Digits alone, of a value up to `most`. */
MUST_CHECK bool whole_number_parse(struct span text, uint64_t most, uint64_t *number);

bool text_is_utf8(const char *text);

#endif
