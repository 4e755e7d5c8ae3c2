#include "tests/privacy/defect.h"

#include "solve/privacy/wallets.h"

const char *const DEFECT_NAMES[DEFECT_COUNT] = {"no defect", "no sampling", "wallets not charged",
                                                "doubled wallet"};
enum defect active_defect;

__typeof__(calibrate) real_calibrate WRAPPED(calibrate), broken_calibrate WRAPS(calibrate);
__typeof__(wallets_open) real_open WRAPPED(wallets_open), broken_open WRAPS(wallets_open);
__typeof__(wallets_charge) real_charge WRAPPED(wallets_charge), broken_charge WRAPS(wallets_charge);

struct terms broken_calibrate(struct accounting accounting, struct amount budget, enum neighbours neighbours)
{
    struct terms terms = real_calibrate(accounting, budget, neighbours);
    if (active_defect == DEFECT_NO_SAMPLING)
        terms.rate = 0;
    return terms;
}

bool broken_open(struct wallets *wallets, const struct terms *terms, uint32_t voters)
{
    struct terms opened = *terms;
    if (active_defect == DEFECT_DOUBLED_WALLET)
        opened.limit *= 2;
    return real_open(wallets, &opened, voters);
}

void broken_charge(struct wallets *wallets, const struct gains *gains)
{
    if (active_defect != DEFECT_NO_CHARGE)
        real_charge(wallets, gains);
}
