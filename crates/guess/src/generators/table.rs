//! The known generators. To add one, add an entry.

use super::Recipe::{Added, Joined, LowFirst, OverLargest, Reciprocal, Top, Whole};
use super::congruential::Congruential;
use super::lagged::Lagged;
use super::linear::Linear;
use super::{Engine, Generator};
use crate::Model;

const fn congruential(multiplier: u128, increment: u128, modulus: u128) -> Engine {
    Engine::Congruential(Congruential { multiplier, increment, modulus })
}

pub static GENERATORS: [Generator; 11] = [
    Generator {
        name: "java",
        title: "Java's Random",
        engine: congruential(0x5_deec_e66d, 11, 1 << 48),
        recipes: &[Top(32), Top(24), Joined(26, 27), Added(32, 32)],
        block: 1,
        needs: "3 of nextInt, 2 of nextDouble or nextLong, or 10 of nextInt(256)",
    },
    Generator {
        name: "rand48",
        title: "drand48 and Perl's rand",
        engine: congruential(0x5_deec_e66d, 11, 1 << 48),
        recipes: &[Whole],
        block: 1,
        needs: "2 in full, or 4 to six decimals",
    },
    Generator {
        name: "msvc",
        title: "Microsoft's rand",
        engine: congruential(214_013, 2_531_011, 1 << 31),
        recipes: &[Top(15), OverLargest(15)],
        block: 1,
        needs: "4",
    },
    Generator {
        name: "ansi-c",
        title: "the rand that the C standard gives as an example",
        engine: congruential(1_103_515_245, 12_345, 1 << 31),
        recipes: &[Whole, Top(15), OverLargest(15)],
        block: 1,
        needs: "4",
    },
    Generator {
        name: "minstd",
        title: "C++'s minstd_rand",
        engine: congruential(48_271, 0, (1 << 31) - 1),
        recipes: &[Whole],
        block: 1,
        needs: "2",
    },
    Generator {
        name: "minstd",
        title: "Park and Miller's minimal standard, C++'s minstd_rand0",
        engine: congruential(16_807, 0, (1 << 31) - 1),
        recipes: &[Whole],
        block: 1,
        needs: "2",
    },
    Generator {
        name: "glibc",
        title: "the GNU C library's rand and random",
        engine: Engine::Lagged(Lagged { short: 3, long: 31, sign: 1, modulus: 1 << 32 }),
        recipes: &[Top(31), OverLargest(31)],
        block: 1,
        needs: "33 to come within 2, and about 200 to be exact",
    },
    Generator {
        name: "dotnet",
        title: ".NET's Random, when it is given a seed",
        engine: Engine::Lagged(Lagged { short: 34, long: 55, sign: -1, modulus: (1 << 31) - 1 }),
        recipes: &[Reciprocal, Whole],
        block: 1,
        needs: "57",
    },
    Generator {
        name: "mt19937",
        title: "the Mersenne Twister of 32 bits, as in Python, NumPy's RandomState, Ruby and C++",
        engine: Engine::Linear(Linear {
            model: Model::Mt19937,
            words: 624,
            width: 32,
            order: 19_937,
            next: |words| twisted(words, 397, 0x9908_b0df),
            output: |word| tempered(word, [11, 7, 15, 18], [u64::MAX, 0x9d2c_5680, 0xefc6_0000]),
        }),
        recipes: &[Top(32), Top(24), Joined(27, 26), LowFirst(32, 32)],
        block: 1,
        needs: "624 floats or words of 32 bits, 312 words of 64, 1,248 of 16, or 2,496 of 8",
    },
    Generator {
        name: "mt19937-64",
        title: "the Mersenne Twister of 64 bits",
        engine: Engine::Linear(Linear {
            model: Model::Mt19937,
            words: 312,
            width: 64,
            order: 19_937,
            next: |words| twisted(words, 156, 0xb502_6f5a_a966_19e9),
            output: |word| {
                tempered(word, [29, 17, 37, 43], [0x5555_5555_5555_5555, 0x71d6_7fff_eda6_0000, 0xfff7_eee0_0000_0000])
            },
        }),
        recipes: &[Whole, Top(53)],
        block: 1,
        needs: "312 words, or 624 floats",
    },
    Generator {
        name: "v8",
        title: "Math.random in Node.js and other programs on V8",
        engine: Engine::Linear(Linear {
            model: Model::Xor,
            words: 2,
            width: 64,
            order: 128,
            next: |words| {
                let first = words[0] ^ words[0] << 23;
                first ^ first >> 17 ^ words[1] ^ words[1] >> 26
            },
            output: |word| word,
        }),
        recipes: &[Top(52), Top(53)],
        block: 64,
        needs: "4 floats, and 65 to be sure of its place in a block of 64",
    },
];

/// The step of the Mersenne Twister (M. Matsumoto and T. Nishimura, ACM Trans. Model. Comput. Simul. 8, 1998, and 10, 2000).
fn twisted(words: &[u64], middle: usize, twist: u64) -> u64 {
    const LOWER: u64 = (1 << 31) - 1;
    let joined = words[0] & !LOWER | words[1] & LOWER;
    words[middle] ^ joined >> 1 ^ (twist * (joined & 1))
}

fn tempered(word: u64, shifts: [u32; 4], masks: [u64; 3]) -> u64 {
    let word = word ^ word >> shifts[0] & masks[0];
    let word = word ^ word << shifts[1] & masks[1];
    let word = word ^ word << shifts[2] & masks[2];
    word ^ word >> shifts[3]
}
