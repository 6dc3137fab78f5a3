/* Which engine the processor can run. An engine aborts if an instruction is missing, so this must never err high. */
#include "engine.h"

#if defined(__x86_64__)

#include <cpuid.h>
#include <stdbool.h>
#include <stddef.h>

/* What each level of the x86-64 ABI adds to the one before, by the register in which CPUID reports it. */
static const unsigned V2_BASIC = bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT | bit_CMPXCHG16B;
static const unsigned V3_BASIC = bit_AVX | bit_FMA | bit_F16C | bit_MOVBE | bit_OSXSAVE;
static const unsigned V3_STRUCTURED = bit_AVX2 | bit_BMI | bit_BMI2;
static const unsigned V3_EXTENDED = bit_LZCNT;
static const unsigned V4_STRUCTURED = bit_AVX512F | bit_AVX512BW | bit_AVX512CD | bit_AVX512DQ | bit_AVX512VL;

/* The registers that the system must save, as bits of XCR0: XMM and YMM; then also the masks and both parts of ZMM. */
static const unsigned V3_SAVED = 0x06;
static const unsigned V4_SAVED = 0xE6;

static const unsigned BASIC_LEAF = 1;
static const unsigned STRUCTURED_LEAF = 7;
static const unsigned EXTENDED_LEAF = 0x80000001;

struct leaf {
    unsigned eax, ebx, ecx, edx;
};

/* All zero for a leaf that the processor lacks. */
static struct leaf read_leaf(unsigned number)
{
    struct leaf leaf = {0, 0, 0, 0};
    __get_cpuid_count(number, 0, &leaf.eax, &leaf.ebx, &leaf.ecx, &leaf.edx);
    return leaf;
}

/* The instruction is illegal without OSXSAVE. */
static unsigned saved_registers(void)
{
    unsigned low = 0, high = 0;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}

static bool has(unsigned present, unsigned wanted)
{
    return (present & wanted) == wanted;
}

const char *engine_level(int most_bits)
{
    unsigned basic = read_leaf(BASIC_LEAF).ecx;
    unsigned structured = read_leaf(STRUCTURED_LEAF).ebx;
    unsigned extended = read_leaf(EXTENDED_LEAF).ecx;

    bool is_v2 = has(basic, V2_BASIC);
    bool is_v3 = is_v2 && has(basic, V3_BASIC) && has(structured, V3_STRUCTURED) && has(extended, V3_EXTENDED) &&
                 has(saved_registers(), V3_SAVED);
    bool is_v4 = is_v3 && has(structured, V4_STRUCTURED) && has(saved_registers(), V4_SAVED);

    if (is_v4 && most_bits >= 512) {
        return "x86-64-v4";
    }
    if (is_v3 && most_bits >= 256) {
        return "x86-64-v3";
    }

    /* The runtime inside every engine uses this one instruction, which the very first x86-64 processors lack. */
    return has(basic, bit_CMPXCHG16B) ? "x86-64" : NULL;
}

#elif defined(__aarch64__)

const char *engine_level(int most_bits)
{
    (void)most_bits;
    return "armv8-a";
}

#else
#error "There is no engine for this kind of processor."
#endif
