#include "checks.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { CHECK_BITS = 72 };

/* The CRC of "123456789" as the catalogue prints it. Reflected CRCs go lowest bit first. */
static uint64_t check_value(const sgrand_code *code, bool reflected)
{
    const size_t width = sgrand_code_n(code) - CHECK_BITS;
    uint8_t message[CHECK_BITS];
    uint8_t word[CHECK_BITS + 64];
    for (size_t i = 0; i < CHECK_BITS; i++) {
        message[i] = "123456789"[i / 8] >> (reflected ? i % 8 : 7 - i % 8) & 1;
    }
    cr_assert_eq(sgrand_code_k(code), CHECK_BITS);
    sgrand_encode(code, message, word);
    cr_assert_arr_eq(word, message, CHECK_BITS);
    uint64_t value = 0;
    for (size_t i = 0; i < width; i++) {
        value |= (uint64_t)word[CHECK_BITS + i] << (reflected ? i : width - 1 - i);
    }
    return value;
}

static const struct {
    const char *name;
    bool reflected;
    uint64_t check;
} published[] = {
    {"CRC-4/G-704", true, 0x7},
    {"CRC-5/EPC-C1G2", false, 0x00},
    {"CRC-5/USB", true, 0x19},
    {"CRC-7/MMC", false, 0x75},
    {"CRC-8/AUTOSAR", false, 0xDF},
    {"CRC-8/BLUETOOTH", true, 0x26},
    {"CRC-8/DVB-S2", false, 0xBC},
    {"CRC-8/I-432-1", false, 0xA1},
    {"CRC-8/LTE", false, 0xEA},
    {"CRC-8/MAXIM-DOW", true, 0xA1},
    {"CRC-8/SAE-J1850", false, 0x4B},
    {"CRC-8/SMBUS", false, 0xF4},
    {"CRC-10/ATM", false, 0x199},
    {"CRC-11/FLEXRAY", false, 0x5A3},
    {"CRC-12/DECT", false, 0xF5B},
    {"CRC-15/CAN", false, 0x059E},
    {"CRC-16/ARC", true, 0xBB3D},
    {"CRC-16/CMS", false, 0xAEE7},
    {"CRC-16/DECT-R", false, 0x007E},
    {"CRC-16/DNP", true, 0xEA82},
    {"CRC-16/EN-13757", false, 0xC2B7},
    {"CRC-16/GENIBUS", false, 0xD64E},
    {"CRC-16/GSM", false, 0xCE3C},
    {"CRC-16/IBM-3740", false, 0x29B1},
    {"CRC-16/IBM-SDLC", true, 0x906E},
    {"CRC-16/ISO-IEC-14443-3-A", true, 0xBF05},
    {"CRC-16/KERMIT", true, 0x2189},
    {"CRC-16/M17", false, 0x772B},
    {"CRC-16/MCRF4XX", true, 0x6F91},
    {"CRC-16/MODBUS", true, 0x4B37},
    {"CRC-16/SPI-FUJITSU", false, 0xE5CC},
    {"CRC-16/UMTS", false, 0xFEE8},
    {"CRC-16/USB", true, 0xB4C8},
    {"CRC-16/XMODEM", false, 0x31C3},
    {"CRC-17/CAN-FD", false, 0x04F03},
    {"CRC-21/CAN-FD", false, 0x0ED841},
    {"CRC-24/BLE", true, 0xC25A56},
    {"CRC-24/FLEXRAY-A", false, 0x7979BD},
    {"CRC-24/LTE-A", false, 0xCDE703},
    {"CRC-24/LTE-B", false, 0x23EF52},
    {"CRC-24/OPENPGP", false, 0x21CF02},
    {"CRC-32/AUTOSAR", true, 0x1697D06A},
    {"CRC-32/BZIP2", false, 0xFC891918},
    {"CRC-32/ISCSI", true, 0xE3069283},
    {"CRC-32/ISO-HDLC", true, 0xCBF43926},
    {"CRC-32/MPEG-2", false, 0x0376E6E7},
    {"CRC-40/GSM", false, 0xD4164FC646},
    {"CRC-64/ECMA-182", false, 0x6C40DF5F0B497347},
    {"CRC-64/GO-ISO", true, 0xB90956C775A41001},
    {"CRC-64/XZ", true, 0x995DC9BBDF1939FA},
};

Test(crc, every_catalogue_crc_gives_its_check_value)
{
    for (size_t i = 0; i < COUNT_OF(published); i++) {
        const char *name = published[i].name;
        cr_assert_str_eq(sgrand_crc_name(i), name);
        const long width = strtol(name + strlen("CRC-"), NULL, 10);
        sgrand_code *code = code_of_format("crc:%s,%ld", name, CHECK_BITS + width);
        cr_assert_eq(check_value(code, published[i].reflected), published[i].check, "%s", name);
        check_consistent(code);
        sgrand_code_free(code);
    }
    cr_assert_null(sgrand_crc_name(COUNT_OF(published)));
}

Test(crc, parameters_aliases_and_overrides_give_the_same_crcs)
{
    static const struct {
        const char *spec;
        bool reflected;
        uint64_t check;
    } cases[] = {
        {"crc:0x11021,88", false, 0x31C3},
        {"crc:69665,88,init=0xFFFF", false, 0x29B1},
        {"crc:0x100065B,96,reflected,init=0x555555", true, 0xC25A56},
        {"crc:0x11021,88,xorout=0x00FF,reflected", true, 0x2189 ^ 0x00FF},
        {"crc:0x142F0E1EBA9EA3693,136", false, 0x6C40DF5F0B497347},
        {"crc:0x3,73", false, 1},
        {"crc:crc-16/kermit,88,init=0xffff", true, 0x6F91},
        {"crc:CRC-16/CCITT-FALSE,88", false, 0x29B1},
        {"crc:CRC-16/ISO-HDLC,88", true, 0x906E},
        {"crc:CRC-16/LTE,88", false, 0x31C3},
        {"crc:CRC-16/X-25,88", true, 0x906E},
        {"crc:CRC-32,104", true, 0xCBF43926},
        {"crc:CRC-32C,104", true, 0xE3069283},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sgrand_code *code = code_of(cases[i].spec);
        cr_assert_eq(check_value(code, cases[i].reflected), cases[i].check, "%s", cases[i].spec);
        sgrand_code_free(code);
    }
}

Test(crc, a_mask_is_xored_onto_the_value_and_replaces_the_last_one)
{
    static const char *const specs[] = {"crc:CRC-64/ECMA-182,136", "crc:CRC-64/XZ,136"};
    for (size_t reflected = 0; reflected < 2; reflected++) {
        sgrand_code *base = code_of(specs[reflected]);
        sgrand_code *first;
        sgrand_code *second;
        cr_assert_eq(sgrand_code_mask_bits(base), 64);
        cr_assert_eq(sgrand_code_with_mask(&first, base, 0x8000000000001234, NULL), SGRAND_OK);
        cr_assert_eq(sgrand_code_with_mask(&second, first, 0x77, NULL), SGRAND_OK);
        const uint64_t plain = check_value(base, reflected);
        cr_assert_eq(check_value(first, reflected), plain ^ 0x8000000000001234);
        cr_assert_eq(check_value(second, reflected), plain ^ 0x77);
        check_consistent(second);
        sgrand_code_free(first);
        sgrand_code_free(base);
        sgrand_code_free(second);
    }
}

Test(crc, every_length_works)
{
    for (size_t n = 25; n <= SGRAND_MAX_N; n = n < 200 ? n + 1 : 2 * n + (n == 200) * 112) {
        sgrand_code *code = code_of_format("crc:CRC-24/BLE,%zu", n);
        check_consistent(code);
        sgrand_code_free(code);
    }
}

Test(crc, wrong_parameters_are_refused)
{
    check_refused("crc:1,8", SGRAND_ERROR_ARGUMENT, "degree from 1 to 64");
    check_refused("crc:0x20000000000000001,100", SGRAND_ERROR_LIMIT, "degree 64");
    check_refused("crc:0x11021,16", SGRAND_ERROR_ARGUMENT, "no message bit");
    check_refused("crc:0x1021,64,init=0xFFFF", SGRAND_ERROR_ARGUMENT, "top term");
    check_refused("crc:0x11021,64,init=1,init=2", SGRAND_ERROR_ARGUMENT, "each once");
    check_refused("crc:0x11021,64,reflected=0", SGRAND_ERROR_ARGUMENT, "\"reflected=0\"");
    check_refused("crc:0x11021,64,xorout=", SGRAND_ERROR_ARGUMENT, "xorout is missing");
    check_refused("crc:CRC-16/CCITT,64", SGRAND_ERROR_ARGUMENT, "CRC-16/KERMIT");
    check_refused("crc:CRC-24,64", SGRAND_ERROR_ARGUMENT, "CRC-24/BLE, CRC-24/FLEXRAY-A");
    check_refused("crc:FFF409,112", SGRAND_ERROR_ARGUMENT, "such as 0x11021");
    check_refused("crc:CRC-32", SGRAND_ERROR_ARGUMENT, "crc:POLY,N");
}
