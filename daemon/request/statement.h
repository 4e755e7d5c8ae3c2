/* Puts a dataset's statement into words, once, for every client. Each sentence must hold in every state that
 * can reach it, since somebody will file it. It has nothing of any person, and no number of people. */
#ifndef REQUEST_STATEMENT_H
#define REQUEST_STATEMENT_H

#include "request/declaration.h"

/* The contract's `sections`, from the other members of its Statement, in which each epsilon and delta is an
 * integer of the ledger's units. NULL when memory runs out. */
json_t *statement_sections(const json_t *facts, const struct declaration *declaration);

#endif
