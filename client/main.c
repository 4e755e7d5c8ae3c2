#include "client/progress.h"
#include "client/route.h"

#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

static void *allocate(size_t size)
{
    return must_resize(NULL, size, 1);
}

static void dispatch(struct invocation *invocation)
{
    if (option_given(invocation, "version")) {
        puts("hushpick " HUSHPICK_VERSION);
    } else if (option_given(invocation, "help")) {
        print_help(invocation->words, invocation->word_count);
    } else {
        invocation_check(invocation);
        if (!option_given(invocation, "quiet"))
            progress_enable_on_terminal();
        (invocation->command->run ? invocation->command->run : run_route)(invocation);
    }
}

int main(int argc, char **argv)
{
    /* The daemon speaks UTF-8, whatever the user's locale. Numbers stay in the C locale. */
    setlocale(LC_CTYPE, "C.UTF-8");
    json_set_alloc_funcs(allocate, free);

    size_t count = argc > 0 ? (size_t)argc - 1 : 0;
    if (count > 1 && same(argv[1], "__complete"))
        print_completions(argv + 2, count - 1);
    else
        dispatch(invocation_read(argv + 1, count));
    if (fflush(stdout) != 0 || ferror(stdout))
        fail(STATUS_FAILED, "Cannot write the output: %s.", strerror(errno));
    return STATUS_OK;
}
