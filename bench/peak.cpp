// Prints the least nanoseconds that this CPU takes for one carry-less product of words, and for one product of 32-bit
// numbers, when it does nothing else. Build it with -march=native.
#include <immintrin.h>

#include <algorithm>
#include <chrono>
#include <cstdio>

constexpr int CHAINS = 12, ROUNDS = 200000;

// Each chain is an argument of its own: an array would stay in memory, and the loop would time its stores.
template <class Step, class Vector, class... Chains> void repeat(Step step, Vector other, Chains... chains) {
    if constexpr (sizeof...(chains) < CHAINS) {
        repeat(step, other, other, chains...);
    } else {
        const auto opaque = [](Vector value) {
            asm volatile("" : "+v"(value));
            return value;
        };
        other = opaque(other);
        for (int round = 0; round < ROUNDS; round++) {
            ((chains = opaque(step(chains, other))), ...);
        }
    }
}

template <class Vector, class Step> double nanoseconds(int products, Step step) {
    double least = 1e9;
    for (int attempt = 0; attempt < 100; attempt++) {
        const auto start = std::chrono::steady_clock::now();
        repeat(step, Vector{});
        least = std::min(least, std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count());
    }
    return least / ROUNDS / CHAINS / products;
}

int main() {
#if defined(__AVX512IFMA__) && defined(__VPCLMULQDQ__)
    const double carry_less = nanoseconds<__m512i>(4, [](auto a, auto b) { return _mm512_clmulepi64_epi128(a, b, 0); });
    const double whole = nanoseconds<__m512i>(8, [](auto a, auto b) { return _mm512_mul_epu32(a, b); });
    const double lower = nanoseconds<__m512i>(16, [](auto a, auto b) { return _mm512_mullo_epi32(a, b); });
#else
#ifdef __VPCLMULQDQ__
    const double carry_less = nanoseconds<__m256i>(2, [](auto a, auto b) { return _mm256_clmulepi64_epi128(a, b, 0); });
#else
    const double carry_less = nanoseconds<__m128i>(1, [](auto a, auto b) { return _mm_clmulepi64_si128(a, b, 0); });
#endif
    const double whole = nanoseconds<__m256i>(4, [](auto a, auto b) { return _mm256_mul_epu32(a, b); });
    const double lower = nanoseconds<__m256i>(8, [](auto a, auto b) { return _mm256_mullo_epi32(a, b); });
#endif
    // In the mix of Shoup's modular product: one whole product, and the lower halves of two more.
    std::printf("%g\n%g\n", carry_less, (whole + 2 * lower) / 3);
}
