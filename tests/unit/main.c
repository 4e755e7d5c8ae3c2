#include "tests/unit/unit.h"

#include <sodium.h>
#include <stdlib.h>

enum {
    SECONDS_PER_TEST = 300
};

Suite *suite_of(const char *name, const TTest *const *tests, size_t count)
{
    Suite *suite = suite_create(name);
    TCase *all = tcase_create(name);
    tcase_set_timeout(all, SECONDS_PER_TEST);
    for (size_t at = 0; at < count; at++)
        tcase_add_test(all, tests[at]);
    suite_add_tcase(suite, all);
    return suite;
}

int main(void)
{
    if (sodium_init() < 0)
        return EXIT_FAILURE;
    SRunner *runner = srunner_create(test_suite());
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    int run = srunner_ntests_run(runner);
    srunner_free(runner);
    return failed == 0 && run > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
