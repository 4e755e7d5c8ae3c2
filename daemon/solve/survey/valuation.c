#include "solve/survey/valuation.h"

bool value_chain(struct curator *curator, struct chain_bins chain, double share, struct valuation *values)
{
    uint32_t ways = chain.falls ? 2 : 1;
    double counts[2 * CHAIN_LONGEST + 1], scale = ways * curator_noise(curator, share);
    if (!curator_count(curator, &(struct bins){ways * chain.count + 1, .chain = &chain}, share, counts))
        return false;
    struct valuation value = {0};
    for (uint32_t set = 0; set < chain.count; set++) {
        value.people += chain.falls ? 2 * (counts[set] - counts[chain.count + set]) : counts[set];
        value.moved = chain.falls ? 2 * (counts[set] + counts[chain.count + set]) : counts[set];
        value.variance += ways * 2 * scale * scale;
        values[set] = value;
    }
    return true;
}
