#include "store/internal.h"

#include "store/folder.h"

#include <sodium.h>
#include <string.h>

/* A token is the prefix, a selector by which its row is found, and the secret proper, both in hexadecimal. */
#define PREFIX "hp_"
enum {
    SELECTOR_BYTES = 8,
    SECRET_BYTES = 24,
    PREFIX_LENGTH = sizeof PREFIX - 1,
    SELECTOR_LENGTH = 2 * SELECTOR_BYTES,
    TOKEN_LENGTH = PREFIX_LENGTH + SELECTOR_LENGTH + 2 * SECRET_BYTES
};

#define TOKEN_COLUMNS                                                                                        \
    "name, id, role, share_epsilon, share_delta, expires_at, created_at, access = 'sketches', quota_bytes, " \
    "stored_bytes"

_Static_assert(ROLE_MONITOR == 0, "a zeroed caller must be the one who may do least");

struct token_hash {
    unsigned char bytes[crypto_generichash_BYTES];
};

static struct token_hash hash_of(const char *token)
{
    struct token_hash hash;
    crypto_generichash(hash.bytes, sizeof hash.bytes, (const unsigned char *)token, TOKEN_LENGTH, NULL, 0);
    return hash;
}

static struct sql_value selector_of(const char *token)
{
    return sql_text_span((struct span){token + PREFIX_LENGTH, SELECTOR_LENGTH});
}

#define UNKNOWN_TOKEN "This token is unknown, or was revoked. Check it, or ask the owner for a new one."
#define NO_SUCH_NAME "There is no token called %s. List the tokens to see their names."
#define EXPIRED_TOKEN "This token has expired. Ask the owner for a new one."

bool store_authenticate(struct store *store, struct span secret, struct caller *caller, struct fault *fault)
{
    *caller = (struct caller){0};
    if (secret.length != TOKEN_LENGTH)
        return fail(fault, ERROR_UNAUTHORIZED, UNKNOWN_TOKEN);
    struct token_hash hash = hash_of(secret.bytes);
    struct transaction tx = sql_read(store, fault);
    sqlite3_stmt *row =
        sql_query(&tx,
                  "SELECT hash, expires_at <= ?, id, role, name, access = 'sketches', "
                  "coalesce(quota_bytes, ?) FROM tokens WHERE selector = ?",
                  sql_integer(store_now()), sql_integer(DEFAULT_QUOTA_BYTES), selector_of(secret.bytes));
    struct span stored = sql_next(&tx, row) ? column_bytes(&tx, row, 0) : span_of("");
    if (stored.length != sizeof hash.bytes ||
        sodium_memcmp(stored.bytes, hash.bytes, sizeof hash.bytes) != 0) {
        sql_refuse(&tx, ERROR_UNAUTHORIZED, UNKNOWN_TOKEN);
    } else if (sqlite3_column_int(row, 1)) {
        sql_refuse(&tx, ERROR_UNAUTHORIZED, EXPIRED_TOKEN);
    } else {
        caller->token = sqlite3_column_int64(row, 2);
        caller->role = column_choice(&tx, row, 3, ROLE_NAMES, ROLE_COUNT);
        caller->sketches_only = sqlite3_column_int(row, 5);
        caller->quota_bytes = caller->role == ROLE_OWNER ? 0 : sqlite3_column_int64(row, 6);
        column_copy(&tx, row, 4, caller->name, sizeof caller->name);
    }
    return sql_finish(&tx);
}

void require_valid_token(struct transaction *tx, const struct caller *caller)
{
    sqlite3_stmt *row =
        sql_query(tx, "SELECT expires_at <= ? FROM tokens WHERE id = ? AND revoked_at IS NULL",
                  sql_integer(store_now()), sql_integer(caller->token));
    if (!sql_next(tx, row))
        sql_refuse(tx, ERROR_UNAUTHORIZED, UNKNOWN_TOKEN);
    else if (sqlite3_column_int(row, 0))
        sql_refuse(tx, ERROR_UNAUTHORIZED, EXPIRED_TOKEN);
}

struct transaction write_as(struct store *store, const struct caller *caller, struct fault *fault)
{
    struct transaction tx = sql_write(store, fault);
    require_valid_token(&tx, caller);
    return tx;
}

static void insert_token(struct transaction *tx, const struct stored_token *token,
                         struct token_secret *secret)
{
    unsigned char random[SELECTOR_BYTES + SECRET_BYTES];
    randombytes_buf(random, sizeof random);
    *secret = (struct token_secret){PREFIX};
    sodium_bin2hex(secret->text + PREFIX_LENGTH, sizeof secret->text - PREFIX_LENGTH, random, sizeof random);
    sodium_memzero(random, sizeof random);
    struct token_hash hash = hash_of(secret->text);
    sql_change(tx,
               "INSERT INTO tokens (name, role, selector, hash, share_epsilon, share_delta, created_at, "
               "expires_at, access, quota_bytes) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
               sql_text(token->name), sql_text(ROLE_NAMES[token->role]), selector_of(secret->text),
               sql_blob(hash.bytes, sizeof hash.bytes),
               token->has_share ? sql_integer(token->share.epsilon) : sql_null(),
               token->has_share ? sql_integer(token->share.delta) : sql_null(), sql_integer(store_now()),
               sql_nonzero(token->expires_at), sql_text(token->sketches_only ? "sketches" : "full"),
               sql_nonzero(token->quota_bytes));
    int64_t id = sql_last_id(tx);
    for (uint32_t at = 0; token->role == ROLE_ANALYST && at < token->datasets.count; at++)
        sql_change(tx, "INSERT INTO grants VALUES (?, ?)", sql_integer(id),
                   sql_text_span(names_get(&token->datasets, at)));
}

bool store_create_token(struct store *store, const struct caller *caller, const struct stored_token *token,
                        struct token_secret *secret, struct fault *fault)
{
    struct transaction tx = write_as(store, caller, fault);
    if (sql_number(&tx, "SELECT 1 FROM tokens WHERE name = ? AND revoked_at IS NULL", sql_text(token->name)))
        sql_refuse(&tx, ERROR_CONFLICT,
                   "There is already a token called %s. Revoke it, or choose another name.", token->name);
    insert_token(&tx, token, secret);
    return sql_finish(&tx);
}

/* Gives its number, or 0. */
static int64_t revoke_token(struct transaction *tx, const char *name)
{
    return sql_number(
        tx,
        "UPDATE tokens SET hash = NULL, revoked_at = ? WHERE name = ? AND revoked_at IS NULL RETURNING id",
        sql_integer(store_now()), sql_text(name));
}

static bool has_lasting_owner(struct transaction *tx)
{
    return sql_number(tx, "SELECT 1 FROM tokens WHERE role = ? AND revoked_at IS NULL AND expires_at IS NULL",
                      sql_text(ROLE_NAMES[ROLE_OWNER]));
}

bool store_revoke_token(struct store *store, const struct caller *caller, const char *name,
                        struct job_list *cancelled, struct fault *fault)
{
    struct transaction tx = write_as(store, caller, fault);
    int64_t token = revoke_token(&tx, name);
    if (!token)
        sql_refuse(&tx, ERROR_NOT_FOUND, NO_SUCH_NAME, name);
    cancel_jobs(&tx, NULL, 0, token, cancelled);
    if (!has_lasting_owner(&tx))
        sql_refuse(&tx, ERROR_CONFLICT,
                   "%s is the last owner's token that never expires. Create another before you revoke it.",
                   name);
    return sql_finish(&tx);
}

static void visit_row(struct transaction *tx, sqlite3_stmt *row, token_visitor *visit, void *context)
{
    AUTO(stored_token_release)
    struct stored_token token = {
        .id = sqlite3_column_int64(row, 1),
        .role = column_choice(tx, row, 2, ROLE_NAMES, ROLE_COUNT),
        .has_share = !column_is_null(row, 3),
        .share = column_amount(row, 3),
        .expires_at = sqlite3_column_int64(row, 5),
        .created_at = sqlite3_column_int64(row, 6),
        .sketches_only = sqlite3_column_int(row, 7),
        .quota_bytes = sqlite3_column_int64(row, 8),
        .stored_bytes = sqlite3_column_int64(row, 9),
    };
    column_copy(tx, row, 0, token.name, sizeof token.name);
    sqlite3_stmt *grant =
        sql_query(tx, "SELECT dataset FROM grants WHERE token = ? ORDER BY dataset", sql_integer(token.id));
    while (sql_next(tx, grant))
        sql_need(tx, names_add(&token.datasets, column_bytes(tx, grant, 0)) != NO_NAME);
    sql_attempt(tx, visit(context, &token, tx->fault));
}

bool store_list_tokens(struct store *store, struct page *page, token_visitor *visit, void *context,
                       struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    sqlite3_stmt *row =
        sql_query(&tx,
                  "SELECT " TOKEN_COLUMNS
                  " FROM tokens WHERE revoked_at IS NULL AND name > coalesce(?, '') ORDER BY name",
                  sql_text(page->after));
    for (uint32_t seen = 0; sql_next_on_page(&tx, row, page, &seen);)
        visit_row(&tx, row, visit, context);
    return sql_finish(&tx);
}

bool store_visit_token(struct store *store, const struct caller *caller, const char *name,
                       token_visitor *visit, void *context, struct fault *fault)
{
    struct transaction tx = sql_read(store, fault);
    require_valid_token(&tx, caller);
    sqlite3_stmt *row = sql_query(
        &tx, "SELECT " TOKEN_COLUMNS " FROM tokens WHERE name = ? AND revoked_at IS NULL", sql_text(name));
    if (sql_next(&tx, row))
        visit_row(&tx, row, visit, context);
    else
        sql_refuse(&tx, ERROR_NOT_FOUND, NO_SUCH_NAME, name);
    return sql_finish(&tx);
}

/* The file is written before the commit: a crash between them leaves a file that the next try replaces, and
 * never a token that nobody knows. */
bool store_issue_owner_token(struct store *store, bool replace, bool *issued, struct fault *fault)
{
    struct transaction tx = sql_write(store, fault);
    *issued = replace || !has_lasting_owner(&tx);
    if (*issued) {
        struct token_secret secret;
        revoke_token(&tx, OWNER_TOKEN_NAME);
        insert_token(&tx, &(struct stored_token){.name = OWNER_TOKEN_NAME, .role = ROLE_OWNER}, &secret);
        secret.text[TOKEN_LENGTH] = '\n';
        sql_attempt(&tx, folder_replace_file(store->folder, OWNER_TOKEN_FILE, span_of(secret.text), fault));
        sodium_memzero(&secret, sizeof secret);
    }
    return sql_finish(&tx);
}
