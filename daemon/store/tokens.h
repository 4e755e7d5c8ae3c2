/* Who may do what. A token's secret is shown once and kept only as a hash, compared in constant time.
 *
 * Jobs, idempotency keys and spending belong to a token's number, which is never used again, not to its name.
 */
#ifndef STORE_TOKENS_H
#define STORE_TOKENS_H

#include "base/names.h"
#include "proto/amount.h"
#include "proto/contract.h"
#include "store/store.h"

#define DEFAULT_QUOTA_BYTES (INT64_C(64) << 20)
#define OWNER_TOKEN_FILE "owner.token"
#define OWNER_TOKEN_NAME "owner"

struct job_list;

struct caller {
    int64_t token;
    enum role role;
    bool sketches_only;  /* an analyst who may run nothing that reads agents */
    int64_t quota_bytes; /* 0 for an owner, who has none */
    char name[NAME_SIZE];
};

struct stored_token {
    char name[NAME_SIZE];
    enum role role;
    struct names datasets; /* a dataset need not exist yet; its deletion ends the grant */
    bool has_share;
    struct amount share; /* the most that it may spend on each dataset */
    bool sketches_only;
    int64_t quota_bytes;  /* the most that an analyst may store, or 0 for DEFAULT_QUOTA_BYTES */
    int64_t stored_bytes; /* ignored by store_create_token() */
    int64_t expires_at;   /* 0 for never */
    int64_t created_at;   /* ignored by store_create_token() */
    int64_t id;           /* likewise */
};

static inline void stored_token_release(struct stored_token *token)
{
    names_release(&token->datasets);
}

struct token_secret {
    char text[80];
};

typedef bool token_visitor(void *context, const struct stored_token *token, struct fault *fault);

/* ERROR_UNAUTHORIZED for a secret that is unknown, revoked or expired. Nothing is cached. */
MUST_CHECK bool store_authenticate(struct store *store, struct span secret, struct caller *caller,
                                   struct fault *fault);

/* ERROR_CONFLICT if the name is taken. The caller wipes the secret. */
MUST_CHECK bool store_create_token(struct store *store, const struct caller *caller,
                                   const struct stored_token *token, struct token_secret *secret,
                                   struct fault *fault);

/* Also cancels its free jobs that are unfinished.
 * ERROR_NOT_FOUND, or ERROR_CONFLICT for the last owner's token that never expires. */
MUST_CHECK bool store_revoke_token(struct store *store, const struct caller *caller, const char *name,
                                   struct job_list *cancelled, struct fault *fault);

/* Those not revoked, expired ones too, by name. */
MUST_CHECK bool store_list_tokens(struct store *store, struct page *page, token_visitor *visit, void *context,
                                  struct fault *fault);

MUST_CHECK bool store_visit_token(struct store *store, const struct caller *caller, const char *name,
                                  token_visitor *visit, void *context, struct fault *fault);

/* If there is no owner yet, or with `replace`, makes a new token called OWNER_TOKEN_NAME in place of any
 * other of that name, and writes it to OWNER_TOKEN_FILE in the folder. A running daemon honours it at once.
 */
MUST_CHECK bool store_issue_owner_token(struct store *store, bool replace, bool *issued, struct fault *fault);

#endif
