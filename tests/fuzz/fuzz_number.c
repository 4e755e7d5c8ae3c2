/* Numbers and privacy amounts, against the C library. */
#include "tests/fuzz/fuzz.h"

#include "base/memory.h"
#include "proto/amount.h"
#include "text/number.h"

#include <math.h>
#include <string.h>

static void check_amount(const char *text, size_t length)
{
    int64_t down = 0;
    int64_t up = 0;
    if (decimal_parse(text, length, EPSILON_ONE, ROUND_UP, &up) != DECIMAL_OK)
        return;
    REQUIRE(decimal_parse(text, length, EPSILON_ONE, ROUND_DOWN, &down) == DECIMAL_OK);
    REQUIRE(up == down || up - 1 == down);
    double units = strtod(text, NULL) * EPSILON_ONE;
    REQUIRE((double)down <= units * (1 + 1e-15) && units * (1 - 1e-15) <= (double)up);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    struct span input = {(const char *)bytes, length};
    AUTO_FREE char *text = NEW_ARRAY(char, length + 1);
    REQUIRE(text);
    memcpy(text, bytes, length);
    char *end = NULL;
    double expected = strtod(text, &end);
    bool plain = length && length < 100 && end == text + length &&
                 strspn(text, "0123456789+-.eE") == length && isfinite(expected);
    for (enum decimal_mark mark = MARK_UNKNOWN; mark <= MARK_EITHER; mark++) {
        double value = 0;
        char written[NUMBER_TEXT_SIZE];
        bool read = number_parse(input, mark, &value) == NUMBER_OK;
        REQUIRE(!plain || mark == MARK_COMMA || (read && value == expected));
        REQUIRE(!read || (isfinite(value) && strtod(number_format(value, written).bytes, NULL) == value));
    }
    check_amount(text, length);
    return 0;
}
