/* Random bytes from the kernel. */
#ifndef CLIENT_RANDOM_H
#define CLIENT_RANDOM_H

#include <stddef.h>

/* For up to 256 bytes, which the kernel gives whole. Ends the program if it gives none. */
void random_bytes(void *bytes, size_t length);

#endif
