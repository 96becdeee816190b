// Times NTL's MinPolySeq on a file, and prints the seconds for one call, the degree and the polynomial.
//
//   ntl FILE MODULUS BATCH
//
// For modulus 2 the file is bytes, highest bit first, and the polynomial is printed in hex. For a word-sized modulus it is
// little-endian words, and otherwise decimal text. The terms are cut into BATCH equal sequences, and only the last one's
// polynomial is printed.
#include <NTL/GF2X.h>
#include <NTL/ZZ_pX.h>
#include <NTL/lzz_pX.h>

#include <chrono>
#include <cstring>
#include <fstream>
#include <iostream>
#include <iterator>
#include <sstream>
#include <vector>

using namespace NTL;

template <class Polynomial, class Vector> Polynomial timed(const Vector &terms, long batch) {
    const long len = terms.length() / batch;
    std::vector<Vector> parts(batch);
    for (long part = 0; part < batch; part++) {
        parts[part].SetLength(len);
        for (long i = 0; i < len; i++) parts[part][i] = terms[part * len + i];
    }
    Polynomial minimal;
    const auto start = std::chrono::steady_clock::now();
    for (const Vector &part : parts) MinPolySeq(minimal, part, len / 2);
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::cout << seconds.count() / batch << '\n' << deg(minimal) << '\n';
    return minimal;
}

template <class Polynomial> void print(const Polynomial &minimal) {
    for (long i = 0; i <= deg(minimal); i++) std::cout << (i ? "," : "") << coeff(minimal, i);
    std::cout << '\n';
}

int main(int count, char **arguments) {
    if (count != 4) return 2;
    std::ifstream file(arguments[1], std::ios::binary);
    const std::string bytes{std::istreambuf_iterator<char>(file), {}};
    const ZZ modulus = conv<ZZ>(arguments[2]);
    const long batch = std::stol(arguments[3]);

    if (modulus == 2) {
        vec_GF2 terms;
        terms.SetLength(8 * bytes.size());
        for (long i = 0; i < terms.length(); i++) terms.put(i, bytes[i / 8] >> (7 - i % 8) & 1);
        const GF2X minimal = timed<GF2X>(terms, batch);
        std::cout << "0x";
        for (long digit = deg(minimal) / 4; digit >= 0; digit--) {
            long value = 0;
            for (long bit = 0; bit < 4; bit++) value |= rep(coeff(minimal, 4 * digit + bit)) << bit;
            std::cout << "0123456789abcdef"[value];
        }
        std::cout << '\n';
    } else if (NumBits(modulus) <= NTL_SP_NBITS) {
        const long p = conv<long>(modulus);
        // This is NTL's quickest setting for a prime with roots of unity, but it bounds the length.
        if ((p - 1) % (1L << 23) == 0 && bytes.size() / 8 < (1UL << 22)) zz_p::UserFFTInit(p);
        else zz_p::init(p);
        vec_zz_p terms;
        terms.SetLength(bytes.size() / 8);
        for (long i = 0; i < terms.length(); i++) {
            unsigned long word;
            std::memcpy(&word, &bytes[8 * i], 8);
            terms[i] = word % p;
        }
        print(timed<zz_pX>(terms, batch));
    } else {
        ZZ_p::init(modulus);
        vec_ZZ_p terms;
        std::istringstream text(bytes);
        for (ZZ term; text >> std::ws, !text.eof() && text >> term;) terms.append(conv<ZZ_p>(term));
        print(timed<ZZ_pX>(terms, batch));
    }
}
