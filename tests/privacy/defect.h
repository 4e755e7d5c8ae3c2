/* Broken builds of the solver, which the audit must catch. The linker puts them in place of the real
 * functions. */
#ifndef TESTS_PRIVACY_DEFECT_H
#define TESTS_PRIVACY_DEFECT_H

enum defect {
    DEFECT_NONE,
    DEFECT_NO_SAMPLING,
    DEFECT_NO_CHARGE,
    DEFECT_DOUBLED_WALLET,
    DEFECT_WALLET_FOR_EACH_ROW,
    DEFECT_HALF_THE_NOISE, /* on sums; those before it break picks */
    DEFECT_COUNT
};

extern const char *const DEFECT_NAMES[DEFECT_COUNT];
extern enum defect active_defect;

/* The symbols of a function that stands in for `name`, and of `name` itself. */
#define WRAPS(name) __asm__("__wrap_" #name)
#define WRAPPED(name) __asm__("__real_" #name)

#endif
