/* Fails each allocation in turn, once and for good. LeakSanitizer checks that nothing is left behind. */
#include "purpose/job_check.h"
#include "tests/unit/allocations.h"
#include "tests/unit/request/helpers.h"

#include <stdint.h>

static const char JOB[] =
    "{'dataset': {'name': 'a-name-longer-than-the-first-buffer', 'kind': 'points', 'public': true,"
    "             'columns': {'coordinates': ['x']}},"
    " 'ground_set': [{'id': 'a', 'x': 1, 'p': 1, 'q': 2}, {'id': 'b', 'x': 2, 'p': 2, 'q': 3}],"
    " 'objective': {'type': 'facility', 'scale': 2}, 'include': ['a'], 'exclude': ['b'],"
    " 'epsilons': [0.1000000000000000000000000000000000000000000000000000000000000000000000001],"
    " 'matroid': {'type': 'intersection', 'of': ["
    "   {'type': 'partition', 'by': 'p', 'limits': {'1': 1}}, {'type': 'graphic', 'from': 'p', 'to': 'q'},"
    "   {'type': 'laminar', 'groups': [{'where': {'q': 2}, 'limit': 1}, {'items': ['b'], 'limit': 1}]},"
    "   {'type': 'transversal', 'slots': [['a'], ['b']]}]}}";

static size_t allocations;

static bool read_and_write(struct span text, struct buffer *out, struct fault *fault)
{
    AUTO(job_body_release) struct job_body body = {0};
    AUTO(checked_job_release) struct checked_job job = {0};
    if (!job_body_parse(text, PURPOSE_REHEARSAL, &body, fault))
        return false;
    struct ground_set *set = job_body_ground_set(&body, fault);
    bool done = set && job_check(&body, &body.declaration, set, (struct span){0}, NULL, &job, fault) &&
                job_body_write(&body, out, fault) && declaration_write(&body.declaration, out, fault) &&
                job_write_rehearsal(&job, out, fault);
    ground_set_free(set);
    return done;
}

static bool attempt(size_t first, size_t last, struct buffer *out, struct fault *fault)
{
    struct span text = json_text("%s", JOB);
    allocations_fail(first, last);
    bool done = read_and_write(text, out, fault);
    allocations = allocations_restore();
    return done;
}

START_TEST(a_failed_allocation_is_reported_and_changes_no_result)
{
    struct fault fault = {0};
    AUTO(buffer_release) struct buffer expected = {0};
    ck_assert_msg(attempt(SIZE_MAX, SIZE_MAX, &expected, &fault), "%s", fault.detail);
    const size_t needed = allocations;
    ck_assert_uint_gt(needed, 200);
    for (size_t turn = 2; turn <= 2 * needed + 1; turn++) {
        AUTO(buffer_release) struct buffer out = {0};
        size_t first = turn / 2;
        if (attempt(first, turn % 2 ? SIZE_MAX : first, &out, &fault))
            ck_assert_str_eq(out.bytes, expected.bytes);
        else
            ck_assert_msg(fault.code == ERROR_OUT_OF_MEMORY, "allocation %zu: %s", first, fault.detail);
    }
}
END_TEST

TEST_SUITE("no memory", a_failed_allocation_is_reported_and_changes_no_result)
