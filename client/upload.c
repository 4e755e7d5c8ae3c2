#include "client/upload.h"

#include "client/progress.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const struct option_group READING_OPTIONS = {
    "Reading the file. On a terminal you are asked for what it does not show",
    .options = OPTIONS({"dry-run", NULL, OPTION_SWITCH, .target = "?dry_run"},
                       {"ignore", "COLUMNS", OPTION_NAMES, .target = "?ignore"},
                       {"accept", "DOUBTS", OPTION_NAMES, .target = "?accept"}),
    .rest = "?",
};

void check_readable(const char *file)
{
    struct stat facts;
    if (same(file, "-"))
        return;
    if (access(file, R_OK) != 0 || stat(file, &facts) != 0)
        fail(STATUS_FAILED, "Cannot read %s: %s.", file, strerror(errno));
    if (S_ISDIR(facts.st_mode))
        fail(STATUS_FAILED, "%s is a folder. Name the files in it.", file);
}

/* Adds the parameters of the choice that the user picks to the answers. */
static void ask(struct invocation *invocation, const char *file, const json_t *question)
{
    const json_t *choices = json_object_get(question, "choices");
    progress_clear();
    print_line(stderr, "%s: %s", file, problem_text(invocation, question));
    EACH (choice, choices)
        print_line(stderr, "%3zu  %s", choice_at + 1, member_text(choice, "meaning"));
    const json_t *choice = NULL;
    while (!choice) {
        const char *typed = prompt("Which is true? Type its number, or nothing to stop: ");
        if (!*typed)
            fail(STATUS_FAILED, "Stopped. Nothing of %s was stored.", file);
        char *end = NULL;
        size_t number = strtoul(typed, &end, 10);
        choice = *end ? NULL : json_array_get(choices, number - 1);
    }
    json_object_update(invocation->answers, json_object_get(choice, "parameters"));
    hint(invocation, "Next time, add:%s", choice_line(invocation, choice));
}

json_t *upload_file(struct invocation *invocation, const char *file, long *status)
{
    check_readable(file);
    bool is_input = same(file, "-");
    struct source source = {is_input ? stdin : fopen(file, "rb"), file_title(file), -1};
    struct stat facts;
    if (!source.file || fstat(fileno(source.file), &facts) != 0)
        fail(STATUS_FAILED, "Cannot read %s: %s.", source.name, strerror(errno));
    if (S_ISREG(facts.st_mode) && ftello(source.file) == 0)
        source.size = facts.st_size;
    bool can_ask = !is_input && source.size >= 0 && isatty(STDIN_FILENO) && isatty(STDERR_FILENO) &&
                   !option_given(invocation, "json");
    for (;;) {
        json_auto_t *question = NULL;
        struct call call = route_call(invocation, NULL);
        call.source = &source;
        call.question = can_ask ? &question : NULL;
        call.repeatable = true; /* the daemon knows rows that it has already taken */
        json_auto_t *answer = api_json(invocation, &call, status);
        if (!question && !is_input)
            fclose(source.file);
        if (!question)
            return json_incref(answer);
        ask(invocation, source.name, question);
    }
}
