#include "tests/unit/store/scratch.h"

#include <string.h>

static bool is_let_in(const char *secret)
{
    struct caller caller;
    return store_authenticate(store, span_of(secret), &caller, &fault);
}

static bool revoke_token(const char *name)
{
    AUTO(job_list_release) struct job_list cancelled = {0};
    return store_revoke_token(store, &owner, name, &cancelled, &fault);
}

START_TEST(every_character_of_a_token_counts_and_its_secret_is_not_stored)
{
    scratch_open();
    struct token_secret secret;
    ck_assert_int_eq(scratch_token(&(struct stored_token){.name = "m"}, &secret).role, ROLE_MONITOR);
    for (size_t at = 0; secret.text[at]; at++) {
        struct token_secret wrong = secret;
        wrong.text[at] ^= 1;
        must_fail(is_let_in(wrong.text), ERROR_UNAUTHORIZED);
        wrong.text[at] = '\0';
        must_fail(is_let_in(wrong.text), ERROR_UNAUTHORIZED);
    }
    scratch_reopen();
    must(is_let_in(secret.text));
    AUTO(buffer_release) struct buffer file = scratch_read(STORE_FILE);
    ck_assert_ptr_null(memmem(file.bytes, file.length, secret.text + strlen(secret.text) - 16, 16));
    scratch_remove();
}
END_TEST

START_TEST(expiry_and_revocation_take_effect_at_once)
{
    scratch_open();
    struct token_secret secret;
    must(store_create_token(store, &owner, &(struct stored_token){.name = "old", .expires_at = store_now()},
                            &secret, &fault));
    must_fail(is_let_in(secret.text), ERROR_UNAUTHORIZED);

    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", 10);
    struct caller analyst = scratch_analyst("ann", "d");
    must(revoke_token("ann"));
    must_fail(scratch_charge(&analyst, &dataset, 1).id[0], ERROR_UNAUTHORIZED);
    must_fail(revoke_token("ann"), ERROR_NOT_FOUND);
    scratch_remove();
}
END_TEST

START_TEST(an_owner_who_is_revoked_in_mid_request_changes_nothing)
{
    scratch_open();
    struct token_secret secret;
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", 10);
    AUTO(stored_job_release) struct stored_job job = scratch_charge(&owner, &dataset, 1);
    struct stored_job cancelled;
    struct stored_token heir = {.name = "heir", .role = ROLE_OWNER};
    scratch_token(&(struct stored_token){.name = "second", .role = ROLE_OWNER}, &secret);
    scratch_analyst("ann", "d");
    must(revoke_token("owner"));
    must_fail(store_create_token(store, &owner, &heir, &secret, &fault), ERROR_UNAUTHORIZED);
    must_fail(revoke_token("ann"), ERROR_UNAUTHORIZED);
    must_fail(store_cancel_job(store, &owner, job.id, &cancelled, &(bool){false}, &fault),
              ERROR_UNAUTHORIZED);
    scratch_remove();
}
END_TEST

START_TEST(there_is_always_an_owner)
{
    scratch_open();
    struct token_secret secret;
    scratch_token(&(struct stored_token){.name = "brief", .role = ROLE_OWNER, .expires_at = INT64_MAX},
                  &secret);
    must_fail(revoke_token("owner"), ERROR_CONFLICT);
    scratch_token(&(struct stored_token){.name = "second", .role = ROLE_OWNER}, &secret);
    must(revoke_token("owner"));
    bool issued = true;
    must(store_issue_owner_token(store, false, &issued, &fault));
    ck_assert(!issued);
    scratch_remove();
}
END_TEST

static struct buffer replace_owner_token(void)
{
    struct store *visit = store_open(scratch_path("").text, STORE_VISIT, &fault);
    bool issued = false;
    must(visit && store_issue_owner_token(visit, true, &issued, &fault) && issued);
    store_close(visit);
    struct buffer token = scratch_read(OWNER_TOKEN_FILE);
    token.bytes[strcspn(token.bytes, "\n")] = '\0';
    return token;
}

START_TEST(a_lost_owner_token_is_replaced_beside_the_daemon)
{
    scratch_open();
    AUTO(buffer_release) struct buffer lost = replace_owner_token();
    must(is_let_in(lost.bytes));
    AUTO(buffer_release) struct buffer fresh = replace_owner_token();
    must(is_let_in(fresh.bytes));
    must_fail(is_let_in(lost.bytes), ERROR_UNAUTHORIZED);
    scratch_remove();
}
END_TEST

TEST_SUITE("tokens", every_character_of_a_token_counts_and_its_secret_is_not_stored,
           expiry_and_revocation_take_effect_at_once, an_owner_who_is_revoked_in_mid_request_changes_nothing,
           there_is_always_an_owner, a_lost_owner_token_is_replaced_beside_the_daemon)
