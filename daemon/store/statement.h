/* The facts of a dataset's statement, all as of one moment. They cover every dataset that has had the name,
 * as its ledger does, and hold nothing of any person and no number of people. For owners only. */
#ifndef STORE_STATEMENT_H
#define STORE_STATEMENT_H

#include "store/datasets.h"

/* `facts` gets members of the contract's Statement as JSON, with each epsilon and delta in the ledger's
 * integer units. `dataset` gets the name, the last declaration and the balance, even if it was deleted. */
MUST_CHECK bool store_read_statement(struct store *store, const char *name, struct stored_dataset *dataset,
                                     struct buffer *facts, struct fault *fault);

#endif
