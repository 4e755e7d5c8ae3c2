#include "base/file.h"

#include <errno.h>
#include <unistd.h>

bool write_all(int file, struct span contents)
{
    for (size_t done = 0; done < contents.length;) {
        ssize_t written = write(file, contents.bytes + done, contents.length - done);
        if (written == 0 || (written < 0 && errno != EINTR))
            return false;
        done += written < 0 ? 0 : (size_t)written;
    }
    return true;
}
