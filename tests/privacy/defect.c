#include "tests/privacy/defect.h"

#include "solve/privacy/wallets.h"

const char *const DEFECT_NAMES[DEFECT_COUNT] = {
    "no defect",      "no sampling",           "wallets not charged",
    "doubled wallet", "a wallet for each row", "half the noise"};
enum defect active_defect;

__typeof__(calibrate) real_calibrate WRAPPED(calibrate), broken_calibrate WRAPS(calibrate);
__typeof__(wallets_open) real_open WRAPPED(wallets_open), broken_open WRAPS(wallets_open);
__typeof__(wallets_charge) real_charge WRAPPED(wallets_charge), broken_charge WRAPS(wallets_charge);
__typeof__(calibrate_count) real_count WRAPPED(calibrate_count), broken_count WRAPS(calibrate_count);

uint64_t broken_count(int64_t epsilon)
{
    return real_count(active_defect == DEFECT_HALF_THE_NOISE ? 2 * epsilon : epsilon);
}

struct calibration_call {
    struct accounting accounting;
    struct amount budget;
    enum neighbours neighbours;
    struct terms terms;
};

static bool are_same(const struct calibration_call *one, const struct calibration_call *other)
{
    return one->accounting.scheme == other->accounting.scheme &&
           one->accounting.signed_votes == other->accounting.signed_votes &&
           one->accounting.picks == other->accounting.picks &&
           one->accounting.kept == other->accounting.kept && one->budget.epsilon == other->budget.epsilon &&
           one->budget.delta == other->budget.delta && one->neighbours == other->neighbours;
}

/* An audit repeats one tiny job thousands of times, and would spend most of its time on calibrating it. */
static struct terms remembered_terms(struct calibration_call call)
{
    static struct calibration_call recent[8];
    static size_t next;
    for (size_t at = 0; at < COUNT_OF(recent); at++)
        if (are_same(&recent[at], &call))
            return recent[at].terms;
    call.terms = real_calibrate(call.accounting, call.budget, call.neighbours);
    recent[next++ % COUNT_OF(recent)] = call;
    return call.terms;
}

struct terms broken_calibrate(struct accounting accounting, struct amount budget, enum neighbours neighbours)
{
    struct terms terms =
        remembered_terms((struct calibration_call){accounting, budget, .neighbours = neighbours});
    if (active_defect == DEFECT_NO_SAMPLING)
        terms.rate = 0;
    return terms;
}

bool broken_open(struct wallets *wallets, const struct terms *terms, const struct voters *voters,
                 const uint32_t *order)
{
    struct terms opened = *terms;
    if (active_defect == DEFECT_DOUBLED_WALLET)
        opened.limit *= 2;
    if (!real_open(wallets, &opened, voters, order))
        return false;
    for (uint32_t at = 0; active_defect == DEFECT_WALLET_FOR_EACH_ROW && at < wallets->voters; at++)
        wallets->balances[at] = terms->limit;
    return true;
}

void broken_charge(struct wallets *wallets, const struct gains *gains)
{
    if (active_defect != DEFECT_NO_CHARGE)
        real_charge(wallets, gains);
}
