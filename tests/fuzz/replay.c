/* Runs a target on each file in a folder, for builds that have no libFuzzer. */
#include "tests/fuzz/fuzz.h"

#include <dirent.h>
#include <unistd.h>

static void replay(const char *name)
{
    static uint8_t bytes[1 << 20];
    FILE *file = fopen(name, "rb");
    REQUIRE(file);
    size_t length = fread(bytes, 1, sizeof bytes, file);
    REQUIRE(feof(file));
    fclose(file);
    puts(name);
    LLVMFuzzerTestOneInput(bytes, length);
}

int main(int count, char **arguments)
{
    REQUIRE(count == 2 && chdir(arguments[1]) == 0);
    LLVMFuzzerInitialize(&count, &arguments);
    DIR *folder = opendir(".");
    REQUIRE(folder);
    size_t replayed = 0;
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        if (entry->d_name[0] != '.') {
            replay(entry->d_name);
            replayed++;
        }
    closedir(folder);
    return replayed ? EXIT_SUCCESS : EXIT_FAILURE;
}
