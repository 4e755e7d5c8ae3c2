#include "solve/survey/items.h"

#include "base/memory.h"
#include "solve/survey/dealing.h"
#include "solve/survey/estimate.h"

#include <math.h>
#include <stdlib.h>

/* The share of epsilon for counting the sizes, and again for the levels of ratings. */
static const double OUTLINE_SHARE = 0.04;
/* Noise alone reaches so many scales in one of a hundred bins. */
static const double CLEAR_SCALES = 4;
/* A class is counted apart if its average item then still has so many noise scales of votes. */
static const double SCALES_FOR_A_CLASS = 6;
/* Longer rows get fewer synthetic agents, so that the entries stay within this many for each one asked for.
 */
static const double ENTRIES_FOR_A_ROW = 10;

enum {
    MOST_BINS = 1 << 20,
    MOST_LEVEL_CLASSES = 5,
};

/* The people at each size step or rating level, and its class. */
struct outline {
    uint32_t steps;
    double people[SIZE_STEPS];
    uint32_t class_of[SIZE_STEPS];
    uint32_t classes;
};

struct item_survey {
    struct item_subject subject;
    struct curator *curator;
    struct outline sizes, levels;
    double people;            /* who name some item */
    struct estimate nobodies; /* who name none */
};

static double size_of_step(uint32_t step)
{
    return ldexp(1, (int)step - SIZE_STEP_OF_ONE);
}

static double total_of(const double *numbers, size_t count)
{
    double total = 0;
    for (size_t at = 0; at < count; at++)
        total += numbers[at];
    return total;
}

/* Keeps the steps whose counts stand clear of the noise. If none does, everyone is put at `usual`. */
static bool count_outline(struct item_survey *survey, struct item_bins *layout, struct outline *outline,
                          uint32_t usual)
{
    double counts[SIZE_STEPS + 1], scale = curator_noise(survey->curator, OUTLINE_SHARE);
    layout->max_value = survey->subject.max_value;
    if (!curator_count(survey->curator, &(struct bins){outline->steps + 1, .items = layout}, OUTLINE_SHARE,
                       counts))
        return false;
    survey->nobodies = estimate_pooled(survey->nobodies, estimate_of_count(counts[outline->steps], scale));
    for (uint32_t step = 0; step < outline->steps; step++)
        outline->people[step] = counts[step] > CLEAR_SCALES * scale ? counts[step] : 0;
    if (total_of(outline->people, outline->steps) == 0)
        outline->people[usual] = CLEAR_SCALES * scale;
    return true;
}

static bool count_sizes(struct item_survey *survey)
{
    struct outline *sizes = &survey->sizes;
    struct item_bins layout = {.by_item = false};
    /* No row is longer than the ground set. */
    sizes->steps = SIZE_STEP_OF_ONE + 1;
    while (sizes->steps < SIZE_STEPS && size_of_step(sizes->steps - 1) < survey->subject.items)
        sizes->steps++;
    for (uint32_t step = 0; step < SIZE_STEPS; step++)
        layout.size_offset[step] = step;
    if (!count_outline(survey, &layout, sizes, SIZE_STEP_OF_ONE))
        return false;
    survey->people = total_of(sizes->people, sizes->steps);
    return true;
}

static bool count_levels(struct item_survey *survey)
{
    struct item_bins layout = {.by_item = false};
    for (uint32_t level = 0; level < RATING_LEVELS; level++)
        layout.level_offset[level] = level;
    survey->levels = (struct outline){RATING_LEVELS, .classes = 0};
    if (survey->subject.max_value > 0)
        return count_outline(survey, &layout, &survey->levels, RATING_LEVELS - 1);
    survey->levels.people[RATING_LEVELS - 1] = 1;
    return true;
}

/* Joins neighbouring steps into at most `wanted` classes of about equally many people. None is empty. */
static void form_classes(struct outline *outline, double wanted)
{
    double total = total_of(outline->people, outline->steps), before = 0, last_band = -1;
    for (uint32_t step = 0; step < outline->steps; step++) {
        double band = floor((before + outline->people[step] / 2) / total * fmax(1, floor(wanted)));
        if (outline->people[step] > 0 && band != last_band) {
            outline->classes++;
            last_band = band;
        }
        outline->class_of[step] = outline->classes - (outline->classes > 0);
        before += outline->people[step];
    }
}

/* The share of the people who are in a class, and their mean step. */
static double share_of_class(const struct outline *outline, uint32_t class, double *mean_step)
{
    double people = 0, steps = 0;
    for (uint32_t step = 0; step < outline->steps; step++) {
        people += outline->class_of[step] == class ? outline->people[step] : 0;
        steps += outline->class_of[step] == class ? outline->people[step] * step : 0;
    }
    *mean_step = steps / people;
    return people / total_of(outline->people, outline->steps);
}

/* Gives the people behind each item: a block of the items for each class of levels, within each of sizes. */
static double *count_votes(struct item_survey *survey)
{
    struct outline *sizes = &survey->sizes, *levels = &survey->levels;
    uint32_t items = survey->subject.items;
    double scale = curator_noise(survey->curator, survey->subject.share), unused = 0;
    double classes = fmin(survey->people / scale / SCALES_FOR_A_CLASS, MOST_BINS) / items;
    form_classes(levels, fmin(sqrt(classes), MOST_LEVEL_CLASSES));
    form_classes(sizes, classes / levels->classes);
    struct item_bins layout = {.by_item = true, .max_value = survey->subject.max_value};
    for (uint32_t step = 0; step < sizes->steps; step++)
        layout.size_offset[step] = sizes->class_of[step] * levels->classes * items;
    for (uint32_t level = 0; level < RATING_LEVELS; level++)
        layout.level_offset[level] = levels->class_of[level] * items;

    struct bins bins = {sizes->classes * levels->classes * items + 1, .items = &layout};
    double *votes = NEW_ARRAY(double, bins.count);
    if (!votes || !curator_count(survey->curator, &bins, survey->subject.share, votes)) {
        free(votes);
        return NULL;
    }
    survey->nobodies = estimate_pooled(survey->nobodies, estimate_of_count(votes[bins.count - 1], scale));
    for (uint32_t block = 0; block < sizes->classes * levels->classes; block++) {
        double people = survey->people * share_of_class(sizes, block / levels->classes, &unused) *
                        share_of_class(levels, block % levels->classes, &unused);
        estimate_counts(votes + (size_t)block * items, items, scale, people / items);
    }
    return votes;
}

/* In rows of a larger size, the favourite would have to be in more than all of them. */
static double largest_size(const struct item_survey *survey, const double *votes)
{
    size_t items = survey->subject.items, levels = survey->levels.classes;
    double most = 0;
    for (size_t item = 0; item < items; item++) {
        double own = 0;
        for (size_t level = 0; level < levels; level++)
            own += votes[level * items + item];
        most = fmax(most, own);
    }
    return total_of(votes, levels * items) / most;
}

/* Who holds what among the rows of one size, from their class's votes. Returns the entries in a row. */
static double list_holdings(const struct item_survey *survey, const double *votes, double size,
                            struct holding *holdings)
{
    size_t items = survey->subject.items, levels = survey->levels.classes;
    double ratings[RATING_LEVELS], total = total_of(votes, levels * items), entries = 0;
    for (uint32_t level = 0; level < levels; level++) {
        share_of_class(&survey->levels, level, &ratings[level]);
        ratings[level] = fmin((ratings[level] + 1) / RATING_LEVELS, 1);
    }
    for (uint32_t item = 0; item < items; item++, holdings += levels) {
        double parts = 0;
        for (size_t level = 0; level < levels; level++) {
            holdings[level] = (struct holding){item, ratings[level],
                                               size * votes[level * items + item] / total / ratings[level]};
            parts += holdings[level].part;
        }
        /* An item that everybody holds can have more votes only by higher ratings. */
        for (size_t level = 0; parts > 1 && level < levels; level++)
            holdings[level] =
                (struct holding){item, fmin(ratings[level] * parts, 1), holdings[level].part / parts};
        entries += fmin(parts, 1);
    }
    return entries;
}

bool survey_voters(struct item_subject subject, struct curator *curator, double *people)
{
    double counts[2] = {0}, scale = curator_noise(curator, OUTLINE_SHARE);
    struct item_bins layout = {.max_value = subject.max_value};
    bool ok = curator_count(curator, &(struct bins){2, .items = &layout}, OUTLINE_SHARE, counts);
    *people = fmax(counts[0], scale);
    return ok;
}

bool survey_items(struct item_subject subject, struct curator *curator, struct synthetic *synthetic)
{
    struct item_survey *survey = &(struct item_survey){subject, curator, .nobodies = {0, INFINITY}};
    const struct outline *sizes = &survey->sizes;
    AUTO(dealer_release) struct dealer dealer;
    if (!dealer_init(&dealer, survey->subject.items) || !count_sizes(survey) || !count_levels(survey))
        return false;
    AUTO_FREE double *votes = count_votes(survey);
    size_t block = (size_t)survey->levels.classes * survey->subject.items;
    AUTO_FREE struct holding *holdings = NEW_ARRAY(struct holding, block);
    if (!votes || !holdings)
        return false;
    double voters = total_of(votes, sizes->classes * block), unused = 0;
    synthetic->people = voters + fmax(0, survey->nobodies.mean);
    /* A row was divided between two steps. What the upper one cannot hold goes back to the lower. */
    double surplus = 0;
    for (uint32_t step = sizes->steps; step-- > 0;) {
        if (sizes->people[step] == 0) {
            surplus = 0;
            continue;
        }
        const double *own = votes + sizes->class_of[step] * block;
        double share = total_of(own, block) / voters * sizes->people[step] / survey->people /
                       share_of_class(sizes, sizes->class_of[step], &unused);
        double size =
            fmin(size_of_step(step) + fmin(surplus / share, size_of_step(step)), largest_size(survey, own));
        surplus = share * fmax(0, size_of_step(step) - size);
        double entries = list_holdings(survey, own, size, holdings);
        if (!dealer_deal(&dealer, holdings, block,
                         (uint32_t)ceil(subject.rows * share * fmin(1, ENTRIES_FOR_A_ROW / entries)),
                         share * voters / synthetic->people))
            return false;
    }
    return dealer_collect(&dealer, survey->subject.max_value, synthetic);
}
