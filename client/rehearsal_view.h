/* Shows what each epsilon would buy. */
#ifndef CLIENT_REHEARSAL_VIEW_H
#define CLIENT_REHEARSAL_VIEW_H

#include <jansson.h>

void show_rehearsal(const json_t *rehearsal);

#endif
