/* What every Check program has in common: it defines test_suite(), and main.c runs that. */
#ifndef TESTS_UNIT_UNIT_H
#define TESTS_UNIT_UNIT_H

#include "base/attributes.h"

#include <check.h>

Suite *test_suite(void);

/* A suite of plain tests, with a time limit that allows for sanitizers. */
Suite *suite_of(const char *name, const TTest *const *tests, size_t count);

/* For hot loops: Check's own assertions write to a file each time that they pass. */
#define REQUIRE(condition, ...)                                                                              \
    do {                                                                                                     \
        if (!(condition))                                                                                    \
            ck_abort_msg(__VA_ARGS__);                                                                       \
    } while (0)

#define TEST_SUITE(name, ...)                                                                                \
    Suite *test_suite(void)                                                                                  \
    {                                                                                                        \
        const TTest *const tests[] = {__VA_ARGS__};                                                          \
        return suite_of(name, tests, sizeof tests / sizeof(const TTest *));                                  \
    }

#endif
