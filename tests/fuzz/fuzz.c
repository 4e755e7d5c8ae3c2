#include "tests/fuzz/fuzz.h"

#include "base/fault.h"

#include <jansson.h>
#include <sodium.h>

int LLVMFuzzerInitialize(int *count, char ***arguments)
{
    (void)count;
    (void)arguments;
    REQUIRE(sodium_init() >= 0);
    json_object_seed(1);
    return 0;
}

void require_refusal(const struct fault *fault)
{
    json_auto_t *texts = json_pack("[sss]", fault->detail, fault->pointer, fault->column);
    unsigned status = error_kind(fault->code)->status;
    REQUIRE(texts && fault->detail[0]);
    REQUIRE(status >= 400 && status < 500);
}
