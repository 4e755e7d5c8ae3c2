#include "store/block.h"
#include "tests/unit/store/scratch.h"

#include <sodium.h>
#include <string.h>

static const struct block SAMPLE = {
    .rows = 1,
    .agent_count = 1,
    .counted_rows = 1,
    .weighted_rows = 1,
    .grouped_rows = 1,
    .name_count = 1,
    .entry_count = 1,
    .number_count = 1,
    .agents = &(struct id_hash){{0x0102030405060708, 9}},
    .counts = &(uint32_t){7},
    .weights = &(double){2},
    .combinations = &(uint8_t){5},
    .names = &(struct id_hash){{10, 11}},
    .row_sizes = &(uint32_t){1},
    .entries = &(uint32_t){0},
    .numbers = &(double){1.5},
};

#define IDS_AND_NUMBER                                                                                       \
    "08070605040302010900000000000000"                                                                       \
    "0a000000000000000b00000000000000"                                                                       \
    "000000000000f83f"

/* The sample in each version. The first has no count and no weight, and the second no groups. */
static const char *const STORED[] = {
    "010000000100000001000000010000000100000001000000" IDS_AND_NUMBER "0100000000000000"
    "4dafff37",
    "0200000001000000010000000100000001000000010000000100000001000000" IDS_AND_NUMBER "0000000000000040"
    "0100000000000000"
    "07000000"
    "21589b03",
    "030000000100000001000000010000000100000001000000010000000100000001000000" IDS_AND_NUMBER
    "0000000000000040"
    "0100000000000000"
    "0700000005"
    "6be9f68d",
};

static struct span stored_sample(size_t version)
{
    static unsigned char bytes[128];
    size_t length = 0;
    const char *hex = STORED[version - 1];
    ck_assert_int_eq(sodium_hex2bin(bytes, sizeof bytes, hex, strlen(hex), NULL, &length, NULL), 0);
    return (struct span){(const char *)bytes, length};
}

static bool unpacks(struct span bytes)
{
    AUTO(block_release) struct block block = {0};
    return block_unpack(bytes, &block, &fault);
}

START_TEST(the_stored_forms_are_fixed)
{
    AUTO(buffer_release) struct buffer packed = {0};
    must(block_pack(&SAMPLE, &packed, &fault));
    ck_assert(span_equal((struct span){packed.bytes, packed.length}, stored_sample(COUNT_OF(STORED))));

    for (size_t version = 1; version <= COUNT_OF(STORED); version++) {
        AUTO(block_release) struct block block = {0};
        must(block_unpack(stored_sample(version), &block, &fault));
        ck_assert_mem_eq(block.agents, SAMPLE.agents, sizeof *block.agents);
        ck_assert_mem_eq(block.names, SAMPLE.names, sizeof *block.names);
        ck_assert(block.rows == 1 && block.row_sizes[0] == 1 && block.entries[0] == 0 &&
                  block.numbers[0] == 1.5);
        ck_assert_uint_eq(block_people(&block, 0), version == 1 ? 1 : 7);
        ck_assert(version == 1 ? block.weighted_rows == 0 : block.weights[0] == 2);
        ck_assert(version < 3 ? block.grouped_rows == 0 : block.combinations[0] == 5);
    }
}
END_TEST

START_TEST(every_flipped_bit_and_every_cut_is_noticed)
{
    for (size_t version = 1; version <= COUNT_OF(STORED); version++) {
        struct span whole = stored_sample(version);
        unsigned char *bytes = (unsigned char *)whole.bytes;
        for (size_t bit = 0; bit < 8 * whole.length; bit++) {
            bytes[bit / 8] ^= (unsigned char)(1U << bit % 8);
            must_fail(unpacks(whole), ERROR_STORAGE);
            bytes[bit / 8] ^= (unsigned char)(1U << bit % 8);
        }
        for (size_t length = 0; length < whole.length; length++)
            must_fail(unpacks((struct span){whole.bytes, length}), ERROR_STORAGE);
    }
}
END_TEST

START_TEST(a_right_checksum_does_not_excuse_wrong_sizes)
{
    struct block wrong[] = {SAMPLE, SAMPLE, SAMPLE, {0}};
    wrong[0].entries = &(uint32_t){1};
    wrong[1].row_sizes = &(uint32_t){2};
    wrong[2].numbers = (double[]){1, 2, 3};
    wrong[2].number_count = 3;
    for (size_t at = 0; at < COUNT_OF(wrong); at++) {
        AUTO(buffer_release) struct buffer packed = {0};
        must(block_pack(&wrong[at], &packed, &fault));
        must_fail(unpacks((struct span){packed.bytes, packed.length}), ERROR_STORAGE);
    }
}
END_TEST

START_TEST(the_id_table_numbers_hashes_in_order)
{
    AUTO(id_table_release) struct id_table table = {0};
    ck_assert_uint_eq(id_table_find(&table, (struct id_hash){0}), NO_ID);
    /* Pairs share their first half, and so their slot. */
    for (int round = 0; round < 2; round++)
        for (uint32_t at = 0; at < 1000; at++)
            ck_assert_uint_eq(id_table_add(&table, (struct id_hash){{at / 2, at}}), at);
    ck_assert_uint_eq(id_table_find(&table, (struct id_hash){{250, 501}}), 501);
    ck_assert_uint_eq(id_table_find(&table, (struct id_hash){{250, 502}}), NO_ID);
}
END_TEST

TEST_SUITE("block", the_stored_forms_are_fixed, every_flipped_bit_and_every_cut_is_noticed,
           a_right_checksum_does_not_excuse_wrong_sizes, the_id_table_numbers_hashes_in_order)
