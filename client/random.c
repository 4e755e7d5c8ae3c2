#include "client/random.h"

#include "client/fail.h"

#include <errno.h>
#include <string.h>
#include <sys/random.h>

void random_bytes(void *bytes, size_t length)
{
    if (getrandom(bytes, length, 0) != (ssize_t)length)
        fail(STATUS_FAILED, "Cannot get random bytes: %s.", strerror(errno));
}
