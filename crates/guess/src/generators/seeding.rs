//! From a seed to an engine's first values. Each works on many seeds side by side, in loops that become vectors.

use super::{Congruential, Engine, table};
use lincomp_core::runtime::in_vectors;

const MERSENNE: u64 = (1 << 31) - 1;
/// The Twister's state, and the lag of its middle word.
const WORDS: usize = 624;
const MIDDLE: usize = 397;

#[derive(Clone, Copy, PartialEq)]
pub enum Seeding {
    /// A congruential state is the seed, moved up by `shift` and then with these bits flipped.
    State {
        shift: u32,
        flipped: u64,
    },
    Glibc,
    Dotnet,
    /// The Twister's `init_genrand`.
    Twister,
    /// Its `init_by_array`, whose key is the seed's words of 32 bits.
    TwisterArray,
    /// `init_genrand64`, of the Twister of 64 bits.
    WideTwister,
}

impl Seeding {
    /// About how long a seed takes, in nanoseconds.
    pub fn cost(self) -> f64 {
        match self {
            Self::State { .. } => 10.0,
            Self::Glibc | Self::Twister => 25.0,
            Self::Dotnet | Self::TwisterArray | Self::WideTwister => 60.0,
        }
    }

    /// Fills `values` with the engine's first ones, from each seed. Those of the Twister are its words before tempering, and
    /// are no more than its state has. `room` is scratch space.
    pub fn fill<const N: usize>(
        self,
        engine: &Engine,
        seeds: &[u64; N],
        values: &mut [[u64; N]],
        room: &mut Vec<[u32; N]>,
    ) {
        room.resize(2 * WORDS, [0; N]);
        in_vectors(
            #[inline(always)]
            || {
                let first = match (self, engine) {
                    (Self::State { shift, flipped }, Engine::Congruential(engine)) => {
                        return congruential(engine, lanes(|lane| seeds[lane] << shift ^ flipped), values);
                    }
                    (Self::State { .. }, _) => unreachable!("only a congruential engine has its seed for a state"),
                    (Self::WideTwister, _) => return wide_twister(*seeds, values),
                    (Self::Glibc, _) => glibc(seeds, room, values.len()),
                    (Self::Dotnet, _) => dotnet(seeds, room, values.len()),
                    (Self::Twister, _) => {
                        twister(lanes(|lane| seeds[lane] as u32), &mut room[..WORDS.min(MIDDLE + values.len())]);
                        twisted(room, values.len())
                    }
                    (Self::TwisterArray, _) => {
                        twister_array(seeds, &mut room[..WORDS]);
                        twisted(room, values.len())
                    }
                };
                for (values, words) in values.iter_mut().zip(&room[first..]) {
                    *values = lanes(|lane| words[lane].into());
                }
            },
        )
    }
}

#[inline(always)]
fn lanes<T: Copy + Default, const N: usize>(of_lane: impl Fn(usize) -> T) -> [T; N] {
    let mut lanes = [T::default(); N];
    for (lane, value) in lanes.iter_mut().enumerate() {
        *value = of_lane(lane);
    }
    lanes
}

/// Modulo 2^31 - 1, for a number below 2^62.
#[inline(always)]
fn folded(number: u64) -> u64 {
    let sum = (number & MERSENNE) + (number >> 31);
    sum.min(sum.wrapping_sub(MERSENNE))
}

/// The modulus is a power of two, or 2^31 - 1.
#[inline(always)]
fn congruential<const N: usize>(engine: &Congruential, mut states: [u64; N], values: &mut [[u64; N]]) {
    let [multiplier, increment, largest] =
        [engine.multiplier, engine.increment, engine.modulus - 1].map(|number| number as u64);
    if !engine.modulus.is_power_of_two() {
        states = lanes(|lane| folded(states[lane] & u64::from(u32::MAX)).max(1));
    }
    for values in values {
        states = match engine.modulus.is_power_of_two() {
            true => lanes(|lane| states[lane].wrapping_mul(multiplier).wrapping_add(increment) & largest),
            false => lanes(|lane| folded(u64::from(states[lane] as u32) * u64::from(multiplier as u32))),
        };
        *values = states;
    }
}

/// This and the next give the place in `words` of the first of `count` values.
#[inline(always)]
fn glibc<const N: usize>(seeds: &[u64; N], words: &mut [[u32; N]], count: usize) -> usize {
    const FIRST: usize = 344;
    words[0] = lanes(|lane| (seeds[lane] as u32).max(1));
    // The seed is taken for a signed number.
    let mut residues: [u64; N] = lanes(|lane| folded((i64::from(words[0][lane] as i32) + 2 * MERSENNE as i64) as u64));
    for word in &mut words[1..31] {
        residues = lanes(|lane| folded(u64::from(residues[lane] as u32) * 16_807));
        *word = lanes(|lane| residues[lane] as u32);
    }
    words.copy_within(..3, 31);
    for place in 34..FIRST + count {
        words[place] = lanes(|lane| words[place - 3][lane].wrapping_add(words[place - 31][lane]));
    }
    FIRST
}

/// The table is mixed in signed words, which may overflow.
#[inline(always)]
fn dotnet<const N: usize>(seeds: &[u64; N], words: &mut [[u32; N]], count: usize) -> usize {
    const LONG: usize = 55;
    let difference = |a: &[u32; N], b: &[u32; N]| {
        lanes(
            #[inline(always)]
            |lane| {
                let own = a[lane].wrapping_sub(b[lane]);
                if (own as i32) < 0 { own.wrapping_add(MERSENNE as u32) } else { own }
            },
        )
    };
    let mut earlier = lanes(|lane| 161_803_398u32.wrapping_sub((seeds[lane] as i32).saturating_abs() as u32));
    let mut latest = [1; N];
    words[LONG - 1] = earlier;
    for step in 1..LONG {
        words[21 * step % LONG - 1] = latest;
        (earlier, latest) = (latest, difference(&earlier, &latest));
    }
    for place in LONG..5 * LONG + count {
        words[place] = difference(&words[place - LONG], &words[place - if place < 5 * LONG { 24 } else { 34 }]);
    }
    5 * LONG
}

#[inline(always)]
fn twister<const N: usize>(mut word: [u32; N], words: &mut [[u32; N]]) {
    for (place, own) in (1u32..).zip(words) {
        *own = word;
        word = lanes(|lane| (word[lane] ^ word[lane] >> 30).wrapping_mul(1_812_433_253).wrapping_add(place));
    }
}

#[inline(always)]
fn twister_array<const N: usize>(seeds: &[u64; N], words: &mut [[u32; N]]) {
    let mut start = [[0]; WORDS];
    twister([19_650_218], &mut start);
    let low: [u32; N] = lanes(|lane| seeds[lane] as u32);
    let keys = [
        low,
        lanes(|lane| if seeds[lane] >> 32 == 0 { low[lane] } else { ((seeds[lane] >> 32) as u32).wrapping_add(1) }),
    ];
    let mixed = |word: u32, factor: u32| (word ^ word >> 30).wrapping_mul(factor);
    let mut word = [start[0][0]; N];
    for (step, (own, [first])) in words.iter_mut().zip(start).skip(1).enumerate() {
        word = lanes(|lane| (first ^ mixed(word[lane], 1_664_525)).wrapping_add(keys[step % 2][lane]));
        *own = word;
    }
    word = lanes(|lane| (words[1][lane] ^ mixed(word[lane], 1_664_525)).wrapping_add(keys[1][lane]));
    words[1] = word;
    for place in (2..WORDS).chain([1]) {
        word = lanes(|lane| (words[place][lane] ^ mixed(word[lane], 1_566_083_941)).wrapping_sub(place as u32));
        words[place] = word;
    }
    words[0] = [1 << 31; N];
}

/// The state is never stored: its oldest word and its middle one are each made as they are needed.
#[inline(always)]
fn wide_twister<const N: usize>(mut oldest: [u64; N], values: &mut [[u64; N]]) {
    const HALF: usize = 156;
    let next = |word: [u64; N], place: usize| {
        lanes(|lane| (word[lane] ^ word[lane] >> 62).wrapping_mul(6_364_136_223_846_793_005).wrapping_add(place as u64))
    };
    let mut middle = oldest;
    for place in 1..=HALF {
        middle = next(middle, place);
    }
    for place in 0..values.len() {
        let second = if place + 1 < 2 * HALF { next(oldest, place + 1) } else { values[0] };
        values[place] = lanes(|lane| table::twist([oldest[lane], second[lane], middle[lane]], table::WIDE_TWIST));
        oldest = second;
        middle = if place + 1 < HALF { next(middle, place + 1 + HALF) } else { values[place + 1 - HALF] };
    }
}

/// Puts `count` words after the state, and gives their place.
#[inline(always)]
fn twisted<const N: usize>(words: &mut [[u32; N]], count: usize) -> usize {
    for place in 0..count {
        words[WORDS + place] = lanes(|lane| {
            let three = [place, place + 1, place + MIDDLE].map(|own| u64::from(words[own][lane]));
            table::twist(three, table::TWIST) as u32
        });
    }
    WORDS
}
