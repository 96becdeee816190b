//! The known generators, and the calls that draw from each. To add a runtime, add its rows.

use super::Recipe::{self, Added, Canonical, Joined, LowFirst, OverLargest, Reciprocal, Top, Whole};
use super::Reduction::{self, EvenRemainder, EvenlyScaled, Masked, Quotient, Remainder, Rounded, Scaled, TopBits};
use super::Takes::{self, Bytes, Coins, Fractions, Integers, LongIntegers, OtherSizes, PowersOfTwo, Unit, Words};
use super::{Call, Congruential, Engine, Generator, Lagged, Linear, Seeding, Summed};
use crate::Model;

type Texts = &'static [(Takes, &'static str)];

const fn call(recipe: Recipe, reduction: Reduction, seeding: Option<Seeding>, texts: Texts) -> Call {
    Call { recipe, reduction, seeding, texts }
}

const fn congruential(multiplier: u128, increment: u128, modulus: u128) -> Engine {
    Engine::Congruential(Congruential { multiplier, increment, modulus })
}

const JAVA: Option<Seeding> = Some(Seeding::State { shift: 0, flipped: 0x5_deec_e66d });
const RAND48: Option<Seeding> = Some(Seeding::State { shift: 16, flipped: 0x330e });
const STATE: Option<Seeding> = Some(Seeding::State { shift: 0, flipped: 0 });
const GLIBC: Option<Seeding> = Some(Seeding::Glibc);
const DOTNET: Option<Seeding> = Some(Seeding::Dotnet);
const PLAIN: Option<Seeding> = Some(Seeding::Twister);
const ARRAY: Option<Seeding> = Some(Seeding::TwisterArray);
const WIDE: Option<Seeding> = Some(Seeding::WideTwister);

/// The usual ways with a `rand()` of so many bits.
macro_rules! c_calls {
    ($bits:literal, $seeding:expr $(, $more:expr)*) => {
        &[
            $($more,)*
            call(Top($bits), Scaled, $seeding, &[
                (Words, "C: rand()"),
                (Unit, "C: rand() / (RAND_MAX + 1.0)"),
                (Fractions, "C: rand() / (RAND_MAX + 1.0) * {n}{+}"),
                (Integers, "C: (int) (rand() / (RAND_MAX + 1.0) * {n}){+}"),
            ]),
            call(OverLargest($bits), Scaled, $seeding, &[
                (Unit, "C: rand() / (double) RAND_MAX"),
                (Fractions, "C: rand() / (double) RAND_MAX * {n}{+}"),
            ]),
            call(Top($bits), Remainder, $seeding, &[(Integers, "C: rand() % {n}{+}")]),
        ]
    };
}

/// Those with one of C++'s two minimal engines.
macro_rules! minstd_calls {
    ($engine:literal) => {
        &[
            call(
                Whole,
                Scaled,
                STATE,
                &[
                    (Words, concat!("C++: ", $engine, " g; g()")),
                    (Unit, concat!("C++: ", $engine, " g; g() / 2147483647.0")),
                ],
            ),
            call(Whole, Remainder, STATE, &[(Integers, concat!("C++: ", $engine, " g; g() % {n}{+}"))]),
            call(
                Whole,
                Quotient,
                STATE,
                &[(Integers, concat!("C++: ", $engine, " g; uniform_int_distribution<>({a}, {b})(g)"))],
            ),
            call(
                Canonical,
                Scaled,
                STATE,
                &[
                    (Unit, concat!("C++: ", $engine, " g; uniform_real_distribution<>()(g)")),
                    (Fractions, concat!("C++: ", $engine, " g; uniform_real_distribution<>({a}, {b})(g)")),
                ],
            ),
        ]
    };
}

const JAVASCRIPT: Texts = &[
    (Unit, "JavaScript: Math.random()"),
    (Fractions, "JavaScript: Math.random() * {n}{+}"),
    (Integers, "JavaScript: Math.floor(Math.random() * {n}){+}"),
    (Coins, "JavaScript: Math.random() < 0.5"),
];

const JAVASCRIPT_ROUNDED: Texts = &[(Integers, "JavaScript: Math.round(Math.random() * {m}){+}")];

const fn xorshift(next: fn(&[u64]) -> u64) -> Linear {
    Linear { model: Model::Xor, words: 2, width: 64, order: 128, next, output: |word| word }
}

/// xorshift128+, whose values are `width` bits of the sum, in blocks of some size.
const fn summed(title: &'static str, next: fn(&[u64]) -> u64, width: u32, block: usize) -> Generator {
    let calls: &[Call] = match (width, block) {
        (64, 1) => {
            const { &[call(Top(53), Scaled, None, JAVASCRIPT), call(Top(53), Rounded, None, JAVASCRIPT_ROUNDED)] }
        }
        (64, _) => const { &[call(Top(53), Scaled, None, JAVASCRIPT)] },
        _ => const { &[call(Whole, Scaled, None, JAVASCRIPT)] },
    };
    let needs = "6 floats, or 60 percentages";
    Generator {
        name: "xorshift128+",
        title,
        engine: Engine::Summed(Summed { words: xorshift(next), width }),
        calls,
        block,
        needs,
    }
}

#[rustfmt::skip]
pub static GENERATORS: [Generator; 16] = [
    Generator {
        name: "java",
        title: "Java's Random",
        engine: congruential(0x5_deec_e66d, 11, 1 << 48),
        calls: &[
            call(Top(32), Scaled, JAVA, &[(Words, "Java: nextInt()"), (PowersOfTwo, "Java: nextInt({n}){+}"), (Coins, "Java: nextBoolean()")]),
            call(Top(24), Scaled, JAVA, &[
                (Unit, "Java: nextFloat()"), (Fractions, "Java: nextFloat({a}, {b})"), (OtherSizes, "Java: (int) (nextFloat() * {n}){+}"),
            ]),
            call(Joined(26, 27), Scaled, JAVA, &[
                (Unit, "Java: nextDouble()"), (Fractions, "Java: nextDouble({a}, {b})"), (Integers, "Java: (int) (Math.random() * {n}){+}"),
            ]),
            call(Joined(26, 27), Rounded, JAVA, &[(Integers, "Java: Math.round(Math.random() * {m}){+}")]),
            call(Added(32, 32), Scaled, JAVA, &[(Words, "Java: nextLong()")]),
            call(Top(31), EvenRemainder, JAVA, &[(OtherSizes, "Java: nextInt({n}){+}")]),
            call(Top(32), Remainder, JAVA, &[(PowersOfTwo, "Java: nextInt({a}, {c})")]),
        ],
        block: 1,
        needs: "3 of nextInt(), 2 of nextDouble or nextLong, 13 percentages, or 30 throws of a die",
    },
    Generator {
        name: "rand48",
        title: "drand48 and Perl's rand",
        engine: congruential(0x5_deec_e66d, 11, 1 << 48),
        calls: &[
            call(Whole, Scaled, RAND48, &[
                (Unit, "C: drand48()"), (Unit, "Perl: rand()"), (Fractions, "Perl: rand({n}){+}"), (Integers, "Perl: int(rand({n})){+}"),
            ]),
            call(Top(31), Scaled, RAND48, &[(Words, "C: lrand48()")]),
            call(Top(31), Remainder, RAND48, &[(Integers, "C: lrand48() % {n}{+}")]),
        ],
        block: 1,
        needs: "2 in full, or 4 to six decimals",
    },
    Generator { name: "msvc", title: "Microsoft's rand", engine: congruential(214_013, 2_531_011, 1 << 31), calls: c_calls!(15, STATE), block: 1, needs: "4" },
    Generator {
        name: "ansi-c",
        title: "the rand that the C standard gives as an example",
        engine: congruential(1_103_515_245, 12_345, 1 << 31),
        calls: c_calls!(15, STATE, call(Whole, Scaled, STATE, &[(Words, "C: next = next * 1103515245 + 12345 & 0x7fffffff")])),
        block: 1,
        needs: "4",
    },
    Generator { name: "minstd", title: "C++'s minstd_rand", engine: congruential(48_271, 0, (1 << 31) - 1), calls: minstd_calls!("minstd_rand"), block: 1, needs: "2" },
    Generator {
        name: "minstd",
        title: "Park and Miller's minimal standard, C++'s minstd_rand0",
        engine: congruential(16_807, 0, (1 << 31) - 1),
        calls: minstd_calls!("default_random_engine"),
        block: 1,
        needs: "2",
    },
    Generator {
        name: "glibc",
        title: "the GNU C library's rand and random",
        engine: Engine::Lagged(Lagged { short: 3, long: 31, sign: 1, modulus: 1 << 32 }),
        calls: c_calls!(31, GLIBC),
        block: 1,
        needs: "33 to come within 2, and about 200 to be exact; or a few from a small seed",
    },
    Generator {
        name: "dotnet",
        title: ".NET's Random, when it is given a seed",
        engine: Engine::Lagged(Lagged { short: 34, long: 55, sign: -1, modulus: (1 << 31) - 1 }),
        calls: &[
            call(Reciprocal, Scaled, DOTNET, &[(Unit, "C#: NextDouble()"), (Fractions, "C#: NextDouble() * {n}{+}")]),
            call(Whole, Scaled, DOTNET, &[(Words, "C#: Next()"), (Integers, "C#: Next({a}, {c})")]),
        ],
        block: 1,
        needs: "57; or 10 percentages, if they are its first",
    },
    Generator {
        name: "v8",
        title: "Math.random in Node.js and other programs on V8",
        engine: Engine::Linear(xorshift(shifted)),
        calls: &[call(Top(52), Scaled, None, JAVASCRIPT), call(Top(53), Scaled, None, JAVASCRIPT), call(Top(52), Rounded, None, JAVASCRIPT_ROUNDED)],
        block: 64,
        needs: "4 floats, and 65 to be sure of its place in a block of 64",
    },
    Generator {
        name: "mt19937",
        title: "the Mersenne Twister of 32 bits, as in Python, NumPy's RandomState, Ruby, PHP and C++",
        engine: Engine::Linear(Linear {
            model: Model::Mt19937,
            words: 624,
            width: 32,
            order: 19_937,
            next: |words| twist([words[0], words[1], words[397]], TWIST),
            output: tempered_word,
        }),
        calls: &[
            call(Top(32), Scaled, PLAIN, &[(Words, "C++: mt19937 g; g()"), (Unit, "C++: mt19937 g; uniform_real_distribution<float>()(g)")]),
            call(Top(32), Scaled, ARRAY, &[
                (Words, "Python: getrandbits(32)"), (PowersOfTwo, "Python: getrandbits({k}){+}"),
                (LongIntegers, "Python: getrandbits({k})"), (Bytes, "Python: randbytes({j})"),
            ]),
            call(Top(32), EvenlyScaled, PLAIN, &[(Integers, "C++: mt19937 g; uniform_int_distribution<>({a}, {b})(g)")]),
            call(Top(32), Masked, PLAIN, &[(Integers, "NumPy: randint({a}, {c})"), (Integers, "Ruby: rand({a}..{b})")]),
            call(Top(32), EvenRemainder, PLAIN, &[(Integers, "PHP: mt_rand({a}, {b})")]),
            call(Top(32), Remainder, PLAIN, &[(Integers, "C++: mt19937 g; g() % {n}{+}")]),
            call(Top(32), TopBits, ARRAY, &[(Integers, "Python: randint({a}, {b})")]),
            call(Top(31), Scaled, PLAIN, &[(Words, "PHP: mt_rand()")]),
            call(LowFirst(32, 32), TopBits, ARRAY, &[(Integers, "Python: randint({a}, {b})")]),
            call(OverLargest(31), Scaled, PLAIN, &[(Unit, "PHP: mt_rand() / mt_getrandmax()"), (Fractions, "PHP: mt_rand() / mt_getrandmax() * {n}{+}")]),
            call(Top(31), Remainder, PLAIN, &[(Integers, "PHP: mt_rand() % {n}{+}")]),
            call(Top(24), Scaled, None, &[(Unit, "NumPy: Generator(MT19937()).random(dtype='f4')")]),
            call(Joined(27, 26), Scaled, ARRAY, &[
                (Unit, "Python: random()"), (Fractions, "Python: uniform({a}, {b})"), (Integers, "Python: choices(range({a}, {c}))"),
                (Coins, "Python: random() < 0.5"),
            ]),
            call(Joined(27, 26), Scaled, PLAIN, &[
                (Unit, "NumPy: rand()"), (Unit, "Ruby: rand"), (Fractions, "NumPy: uniform({a}, {b})"), (Integers, "NumPy: int(rand() * {n}){+}"),
            ]),
            call(LowFirst(32, 32), Scaled, ARRAY, &[(Words, "Python: getrandbits({k})")]),
            call(LowFirst(32, 32), Scaled, PLAIN, &[
                (Unit, "C++: mt19937 g; uniform_real_distribution<>()(g)"), (Fractions, "C++: mt19937 g; uniform_real_distribution<>({a}, {b})(g)"),
            ]),
        ],
        block: 1,
        needs: "624 floats or words of 32 bits, 312 words of 64, 1,248 of 16, or 2,496 of 8; or a few from a small seed",
    },
    Generator {
        name: "mt19937-64",
        title: "the Mersenne Twister of 64 bits",
        engine: Engine::Linear(Linear {
            model: Model::Mt19937,
            words: 312,
            width: 64,
            order: 19_937,
            next: |words| twist([words[0], words[1], words[156]], WIDE_TWIST),
            output: tempered_wide_word,
        }),
        calls: &[
            call(Whole, Scaled, WIDE, &[
                (Words, "C++: mt19937_64 g; g()"), (Integers, "C++: mt19937_64 g; uniform_int_distribution<>({a}, {b})(g)"),
                (Unit, "C++: mt19937_64 g; uniform_real_distribution<>()(g)"), (Fractions, "C++: mt19937_64 g; uniform_real_distribution<>({a}, {b})(g)"),
            ]),
            call(Whole, Remainder, WIDE, &[(Integers, "C++: mt19937_64 g; g() % {n}{+}")]),
            call(Top(53), Scaled, WIDE, &[(Unit, "C: genrand64_real2()")]),
        ],
        block: 1,
        needs: "312 words, or 624 floats; or a few from a small seed",
    },
    // These take longest to rule out, so they come last.
    summed("Math.random in Chromium", shifted, 64, 1),
    summed("Math.random in Firefox, Safari and Bun", shifted, 53, 1),
    summed("Math.random in some builds of Safari and Bun", shifted_with_sign, 53, 1),
    summed("Math.random in Chrome of early 2026", shifted, 64, 64),
    summed("Math.random in Node.js 10 and 11", shifted, 52, 64),
];

/// The step of xorshift128, with the shifts 23, 17 and 26 (S. Vigna, J. Comput. Appl. Math. 315, 2017).
fn shifted(words: &[u64]) -> u64 {
    let first = words[0] ^ words[0] << 23;
    first ^ first >> 17 ^ words[1] ^ words[1] >> 26
}

fn shifted_with_sign(words: &[u64]) -> u64 {
    let (first, second) = ((words[0] ^ words[0] << 23) as i64, words[1] as i64);
    (first ^ first >> 17 ^ second ^ second >> 26) as u64
}

pub const TWIST: u64 = 0x9908_b0df;
pub const WIDE_TWIST: u64 = 0xb502_6f5a_a966_19e9;

/// The step of the Mersenne Twister (M. Matsumoto and T. Nishimura, ACM Trans. Model. Comput. Simul. 8, 1998, and 10, 2000).
#[inline(always)]
pub fn twist([first, second, middle]: [u64; 3], twist: u64) -> u64 {
    const LOWER: u64 = (1 << 31) - 1;
    let joined = first & !LOWER | second & LOWER;
    middle ^ joined >> 1 ^ twist & (joined & 1).wrapping_neg()
}

#[inline(always)]
pub fn tempered_word(word: u64) -> u64 {
    tempered(word, [11, 7, 15, 18], [u64::MAX, 0x9d2c_5680, 0xefc6_0000])
}

#[inline(always)]
pub fn tempered_wide_word(word: u64) -> u64 {
    tempered(word, [29, 17, 37, 43], [0x5555_5555_5555_5555, 0x71d6_7fff_eda6_0000, 0xfff7_eee0_0000_0000])
}

#[inline(always)]
fn tempered(word: u64, shifts: [u32; 4], masks: [u64; 3]) -> u64 {
    let word = word ^ word >> shifts[0] & masks[0];
    let word = word ^ word << shifts[1] & masks[1];
    let word = word ^ word << shifts[2] & masks[2];
    word ^ word >> shifts[3]
}
