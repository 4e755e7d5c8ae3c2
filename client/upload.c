#include "client/upload.h"

#include "client/fail.h"
#include "client/message.h"
#include "client/progress.h"
#include "client/route.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const struct option_group READING_OPTIONS = {
    "Reading the file. On a terminal you are asked for what it does not show",
    OPTIONS(
        {"lat", "COLUMN", OPTION_TEXT, .target = "?lat"}, {"lon", "COLUMN", OPTION_TEXT, .target = "?lon"},
        {"point", "COLUMN", OPTION_TEXT, .target = "?point"},
        {"axes", "ORDER", OPTION_TEXT, .target = "?axes"},
        {"ignore", "COLUMNS", OPTION_NAMES, .target = "?ignore"},
        {"format", "NAME", OPTION_TEXT, .target = "?format"},
        {"encoding", "NAME", OPTION_TEXT, .target = "?encoding"},
        {"separator", "CHARACTER", OPTION_TEXT, .target = "?separator"},
        {"decimal", "MARK", OPTION_TEXT, .target = "?decimal"},
        {"header", "WHETHER", OPTION_TEXT, "?header", .choices = "true false"},
        {"header-rows", "N", OPTION_TEXT, .target = "?header_rows"},
        {"totals", "ACTION", OPTION_TEXT, .target = "?totals"},
        {"sheet", "NAME", OPTION_TEXT, .target = "?sheet"},
        {"entry", "NAME", OPTION_TEXT, .target = "?entry"}, {"rows", "PATH", OPTION_TEXT, .target = "?rows"},
        {"skip-lines", "N", OPTION_TEXT, .target = "?skip_lines"},
        {"on-error", "ACTION", OPTION_TEXT, .target = "?on_error"},
        {"accept", "DOUBTS", OPTION_NAMES, .target = "?accept"},
        {"dry-run", NULL, OPTION_SWITCH, "?dry_run", .choices = ""}),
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
    size_t number;
    const json_t *choice;
    json_array_foreach (choices, number, choice)
        print_line(stderr, "%3zu  %s", number + 1, member_text(choice, "meaning"));
    for (choice = NULL; !choice;) {
        char typed[32] = "";
        char *end = NULL;
        fputs("Which is true? Type its number, or nothing to stop: ", stderr);
        if (!fgets(typed, sizeof typed, stdin) || *typed == '\n')
            fail(STATUS_FAILED, "Stopped. Nothing of %s was stored.", file);
        number = strtoul(typed, &end, 10);
        choice = *end == '\n' ? json_array_get(choices, number - 1) : NULL;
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
        const struct call route = route_call(invocation, NULL);
        /* The daemon knows rows that it has already taken, so a second try adds nothing. */
        const struct call call = {route.method,       route.path,
                                  .source = &source,  .question = can_ask ? &question : NULL,
                                  .repeatable = true, .slow = true};
        json_auto_t *answer = api_json(invocation, &call, status);
        if (!question && !is_input)
            fclose(source.file);
        if (!question)
            return json_incref(answer);
        ask(invocation, source.name, question);
    }
}
