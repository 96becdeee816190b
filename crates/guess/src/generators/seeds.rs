//! The search of seeds: each is run for a few values, and those are compared with what the outputs reveal.

use super::affine::{self, AffineMap};
use super::call::Rejection;
use super::seeding::Seeding;
use super::{Effort, Engine, Recipe, Revealed, Solved, table};
use lincomp_core::number::inverse;
use lincomp_core::runtime::in_vectors;
use lincomp_core::settings::{Domain, refusal};
use lincomp_core::{Error, Result, Task, UBig, Value, invalid, parallel, parse_count, quoted, scalar};
use std::fmt;
use std::str::FromStr;
use std::time::UNIX_EPOCH;

/// So many seeds are run side by side, for so many values.
const LANES: usize = 64;
pub const VALUES: usize = 28;
/// The seeds in one job for a thread, and the jobs between two looks at what has been found.
const JOB_SEEDS: u64 = 1 << 14;
const ROUND_JOBS: u64 = 64;
/// About how long it takes to compare one seed's values with one call's outputs, in nanoseconds.
const TEST_COST: f64 = 6.0;
/// .NET's seeding is affine but for overflows, and this many seeds show all the usual ones.
const SAMPLED_SEEDS: u64 = 1 << 12;
const DAY_SECONDS: u64 = 24 * 60 * 60;

/// The seeds from one number to another, both included. It parses from `A..B`, or from one seed. A date such as `2026-12-31`
/// or `2026-12-31T18:00:00` stands for its seconds since 1970, in UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seeds {
    /// The first seed.
    pub first: u64,
    /// The last seed.
    pub last: u64,
}

impl Default for Seeds {
    fn default() -> Self {
        Self { first: 0, last: 1 << 20 }
    }
}

impl Seeds {
    fn new(first: u64, last: u64) -> Result<Self> {
        if first <= last { Ok(Self { first, last }) } else { Err(refusal("a range that goes up")) }
    }

    /// How many there are.
    pub fn count(self) -> f64 {
        (self.last - self.first) as f64 + 1.0
    }

    /// About how long a search of them takes on one thread.
    pub(crate) fn seconds(self, seeding: Seeding, tests: usize) -> f64 {
        self.count() * (seeding.cost() + TEST_COST * tests as f64) * 1e-9
    }
}

/// The first and the last second of a date or a time, or twice the number.
fn seconds_of(text: &str) -> Result<[u64; 2]> {
    let text = text.trim();
    if text.matches('-').count() != 2 {
        return parse_count(text).map(|seed| [seed; 2]);
    }
    let (rest, span) = match text.matches(':').count() {
        0 => (" 00:00:00", DAY_SECONDS),
        1 => (":00", 60),
        _ => ("", 1),
    };
    let time = humantime::parse_rfc3339_weak(&format!("{text}{rest}"))
        .ok()
        .and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    let first =
        time.ok_or_else(|| invalid!("{} is no date; write it as 2026-12-31, or as 2026-12-31T18:00:00", quoted(text)))?;
    Ok([first.as_secs(), first.as_secs() + span - 1])
}

impl FromStr for Seeds {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (first, last) = text.split_once("..").unwrap_or((text, text));
        Self::new(seconds_of(first)?[0], seconds_of(last)?[1])
    }
}

impl fmt::Display for Seeds {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}..{}", self.first, self.last)
    }
}

scalar!(Seeds, Domain::Compound,
    parse: str::parse,
    from: |value| {
        let ends = |value: &Value| if let Value::Text(text) = value { seconds_of(text) } else { u64::from_value(value).map(|seed| [seed; 2]) };
        match value {
            Value::List(both) if both.len() == 2 => Self::new(ends(&both[0])?[0], ends(&both[1])?[1]),
            one => Self::new(ends(one)?[0], ends(one)?[1]),
        }
    },
    to: |seeds| seeds.to_string().into(),
);

/// What the first values must be, once any that are dropped have been passed over.
#[derive(PartialEq)]
pub struct Test {
    /// For each step: the least value modulo the period, and by how much it may be more.
    steps: Vec<[u64; 2]>,
    /// Zero for none.
    period: u64,
    rejection: Rejection,
    /// A word is a value without this many low bits.
    shift: u32,
    /// If each step is a word of two values, its recipe and the engine's size.
    joined: Option<(Recipe, u128)>,
}

impl Test {
    pub fn new(seen: &[Revealed], size: u128, rejection: Rejection, shift: u32) -> Self {
        let mut steps = vec![[0, u64::MAX]; VALUES];
        for own in seen.iter().filter(|own| own.step < VALUES) {
            steps[own.step] = [*own.values.start() as u64, (own.values.end() - own.values.start()) as u64];
        }
        let period = seen.first().map(|own| own.period).filter(|&period| period != size);
        Self { steps, period: period.unwrap_or(0) as u64, rejection, shift, joined: None }
    }

    pub fn joining(self, recipe: Recipe, size: u128) -> Self {
        Self { joined: Some((recipe, size)), ..self }
    }

    #[inline(always)]
    fn admits(&self, step: usize, value: u64) -> bool {
        let own = match self.period {
            0 => value,
            period if period.is_power_of_two() => value & (period - 1),
            period => value % period,
        };
        own.wrapping_sub(self.steps[step][0]) <= self.steps[step][1]
    }

    /// The lanes whose values pass. All take each step together, with no branch, until none is left.
    fn survivors(&self, values: &[[u64; LANES]; VALUES]) -> impl Iterator<Item = usize> {
        let (mut lanes, mut steps, mut count) =
            (std::array::from_fn::<_, LANES, _>(|lane| lane as u8), [0u8; LANES], LANES);
        let words: Option<Vec<[u64; LANES]>> = self.joined.map(|(recipe, size)| {
            let word =
                |pair: &[[u64; LANES]], lane: usize| recipe.word(&[pair[0][lane].into(), pair[1][lane].into()], size);
            values.chunks(2).map(|pair| std::array::from_fn(|lane| word(pair, lane) as u64)).collect()
        });
        for values in words.as_deref().unwrap_or(values) {
            let mut kept = 0;
            for place in 0..count {
                let (lane, step) = (lanes[place % LANES], steps[place % LANES]);
                let value = values[usize::from(lane) % LANES];
                let is_dropped = self.rejection.drops(value >> self.shift);
                (lanes[kept % LANES], steps[kept % LANES]) = (lane, step + u8::from(!is_dropped));
                kept += usize::from(is_dropped | self.admits(step.into(), value));
            }
            count = kept;
            if count == 0 {
                break;
            }
        }
        lanes.into_iter().take(count).map(usize::from)
    }
}

/// Gives `is_done` each seed that passes a test, with the number of that test, in order, until it says that that was enough.
pub fn search(
    engine: &Engine,
    seeding: Seeding,
    seeds: Seeds,
    tests: &[&Test],
    task: &Task,
    is_done: &mut dyn FnMut(u64, usize) -> Result<bool>,
) -> Result<()> {
    let job = |first: u64| -> Result<Vec<(u64, usize)>> {
        let (mut values, mut room, mut found) = ([[0; LANES]; VALUES], Vec::new(), Vec::new());
        for first in (first..=seeds.last.min(first.saturating_add(JOB_SEEDS - 1))).step_by(LANES) {
            let own = std::array::from_fn(|lane| first.saturating_add(lane as u64));
            seeding.fill(engine, &own, &mut values, &mut room);
            let words = values.as_flattened_mut().iter_mut();
            in_vectors(
                #[inline(always)]
                || match seeding {
                    Seeding::Twister | Seeding::TwisterArray => {
                        words.for_each(|word| *word = table::tempered_word(*word))
                    }
                    Seeding::WideTwister => words.for_each(|word| *word = table::tempered_wide_word(*word)),
                    _ => {}
                },
            );
            for (number, test) in tests.iter().enumerate() {
                found.extend(test.survivors(&values).map(|lane| (own[lane], number)).filter(|own| own.0 <= seeds.last));
            }
        }
        task.advance(1).map(|()| found)
    };
    let jobs = job_count(seeds);
    for round in (0..jobs).step_by(ROUND_JOBS as usize) {
        let count = ROUND_JOBS.min(jobs - round) as usize;
        let mut is_enough = false;
        for found in parallel::map(true, count, |number| job(seeds.first + (round + number as u64) * JOB_SEEDS)) {
            for (seed, test) in found? {
                is_enough |= is_done(seed, test)?;
            }
        }
        if is_enough {
            break;
        }
    }
    Ok(())
}

/// The steps of progress in one search.
pub fn job_count(seeds: Seeds) -> u64 {
    (seeds.last - seeds.first) / JOB_SEEDS + 1
}

/// Every seed of .NET whose first values may be in these ranges. Each value is affine in the seed, with one of a few constants.
pub fn of_dotnet(engine: &Engine, seen: &[Revealed]) -> Result<Vec<u64>> {
    let modulus = engine.size();
    let seen: Vec<_> = seen.iter().filter(|own| own.step < VALUES).cloned().collect();
    let Some(first) = seen.first().map(|own| own.step) else { return Ok(Vec::new()) };
    let values_of = |seed: u64| {
        let mut values = [[0]; VALUES];
        Seeding::Dotnet.fill(engine, &[seed], &mut values, &mut Vec::new());
        values.map(|[value]| u128::from(value))
    };
    let less = |a: u128, b: u128| (a + modulus - b % modulus) % modulus;
    let (of_zero, of_one) = (values_of(0), values_of(1));
    let slopes: Vec<_> = (0..VALUES).map(|step| less(of_one[step], of_zero[step])).collect();
    let undone = inverse(&UBig::from(slopes[first]), &modulus.into()).and_then(|inverse| u128::try_from(inverse).ok());
    let undone = undone.expect("each value depends on the seed");
    let constants_of = |seed: u64| {
        let values = values_of(seed);
        Vec::from_iter((0..VALUES).map(|step| less(values[step], slopes[step] * u128::from(seed))))
    };
    let mut all: Vec<_> =
        (0..SAMPLED_SEEDS).map(|sample| constants_of(sample * (modulus as u64 / SAMPLED_SEEDS))).collect();
    all.sort_unstable();
    all.dedup();
    let mut seeds = Vec::new();
    for constants in all {
        let line = |own: &Revealed| {
            let slope = slopes[own.step] * undone % modulus;
            AffineMap { slope, constant: less(constants[own.step], slope * constants[first]) }
        };
        if let Solved::Found(values) =
            affine::solve(modulus, &seen, &Vec::from_iter(seen.iter().map(line)), Effort::Quick)?
        {
            seeds.extend(values.into_iter().map(|value| (less(value, constants[first]) * undone % modulus) as u64));
        }
    }
    Ok(seeds)
}
