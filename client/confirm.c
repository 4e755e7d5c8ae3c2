#include "client/confirm.h"

#include "client/fail.h"

#include <string.h>
#include <unistd.h>

const struct option_group CONFIRM_OPTIONS = {
    "Options",
    OPTIONS({"yes", .help = "Do not ask first."}),
};

void confirm(const struct invocation *invocation, const char *word, const char *format, ...)
{
    if (option_given(invocation, "yes"))
        return;
    FORMAT_INTO(consequence, format);
    if (!isatty(STDIN_FILENO))
        fail_usage(invocation, "%s If you mean it, add --yes.", consequence.bytes);

    print_line(stderr, "%s", consequence.bytes);
    fprintf(stderr, "Type %s to go on: ", word);
    char typed[128] = "";
    clearerr(stdin);
    if (fgets(typed, sizeof typed, stdin))
        typed[strcspn(typed, "\n")] = '\0';
    if (!same(typed, word))
        fail(STATUS_FAILED, "Stopped, as you did not type %s.", word);
}
