//! Known generators. Each is an entry in `table`: an *engine*, which steps a state, and the *calls* by which programs draw
//! from it. An output *reveals* a range of the engine's value at a step, perhaps modulo some number. The solvers know only that:
//!
//! | engine | ranges | remainders |
//! |---|---|---|
//! | congruential | a closest vector, in `affine` | a sieve and then closest vectors, in `remainders` |
//! | lagged | its carries | the same, modulo a power of two |
//! | linear over GF(2) | elimination | the same, on the low bits |
//! | sums of a linear one | a walk, in `carries` | |
//!
//! `seeds` tries each seed instead, which needs the fewest outputs and does not mind rejections.

mod affine;
mod call;
mod carries;
mod congruential;
mod lagged;
mod linear;
mod recipe;
mod remainders;
mod seeding;
pub mod seeds;
mod stream;
mod table;

pub use call::{Call, Division, Reduction, Rejection, Takes};
pub use carries::Summed;
pub use recipe::Recipe;
pub use seeding::Seeding;
pub use stream::StateStream;
pub use table::GENERATORS;

use crate::Model;
use congruential::Congruential;
use lagged::Lagged;
use lincomp_core::{Result, invalid, quoted};
use linear::Linear;
use std::ops::RangeInclusive;

/// A solver lists no more states than this.
pub const MOST_STATES: usize = 16;

pub struct Generator {
    pub name: &'static str,
    /// What it is, or where it is used.
    pub title: &'static str,
    pub engine: Engine,
    pub calls: &'static [Call],
    /// The generator makes this many words at a time, and hands them out last first.
    pub block: usize,
    /// The outputs that it needs, for people.
    pub needs: &'static str,
}

impl Generator {
    pub fn named(name: &str) -> Result<&'static Self> {
        GENERATORS.iter().find(|generator| generator.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
            invalid!("there is no generator {}", quoted(name)).advise(format!("they are {}", Self::names().join(", ")))
        })
    }

    pub fn names() -> Vec<&'static str> {
        let mut names: Vec<_> = GENERATORS.iter().map(|generator| generator.name).collect();
        names.dedup();
        names
    }
}

pub enum Engine {
    Congruential(Congruential),
    Lagged(Lagged),
    Linear(Linear),
    Summed(Summed),
}

/// What an output reveals of one step of an engine: that its value, modulo the period, is one of these.
#[derive(Clone, PartialEq)]
pub struct Revealed {
    pub step: usize,
    pub values: RangeInclusive<u128>,
    /// The engine's size, unless the output is a remainder.
    pub period: u128,
}

impl Revealed {
    pub fn bits(&self) -> f64 {
        bits_revealed(&self.values, self.period)
    }
}

/// The bits that are revealed by knowing that a value below `size` is one of these.
pub fn bits_revealed(values: &RangeInclusive<u128>, size: u128) -> f64 {
    if values.is_empty() { 0.0 } else { (size as f64 / (values.end() - values.start() + 1) as f64).log2() }
}

/// How long a solver may take: about a millisecond, a tenth of a second, or a few seconds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Effort {
    Quick,
    Brief,
    Thorough,
}

#[derive(Clone)]
pub enum Solved<T> {
    /// All that fit. If there are none, the generator is ruled out.
    Found(Vec<T>),
    /// What is seen leaves too many to list.
    TooFew,
    TooLong,
}

impl<T> Solved<T> {
    fn filter_map<U>(self, own: impl FnMut(T) -> Option<Result<U>>) -> Result<Solved<U>> {
        Ok(match self {
            Self::Found(all) => Solved::Found(all.into_iter().filter_map(own).collect::<Result<_>>()?),
            Self::TooFew => Solved::TooFew,
            Self::TooLong => Solved::TooLong,
        })
    }
}

impl Engine {
    /// The bound on the engine's values.
    pub fn size(&self) -> u128 {
        match self {
            Self::Congruential(engine) => engine.modulus,
            Self::Lagged(engine) => engine.modulus,
            Self::Linear(engine) => 1 << engine.width,
            Self::Summed(engine) => 1 << engine.width,
        }
    }

    /// The number of words in its state.
    pub fn state_words(&self) -> usize {
        match self {
            Self::Congruential(_) => 1,
            Self::Lagged(engine) => engine.long,
            Self::Linear(words) | Self::Summed(Summed { words, .. }) => words.words,
        }
    }

    /// Whether its values modulo this period depend on only the same part of its state.
    pub fn is_closed_under(&self, period: u128) -> bool {
        self.recurrence().is_some() && period < self.size() && self.size().is_multiple_of(period)
    }

    /// The bits of its state that its values modulo this period depend on.
    pub fn state_bits(&self, period: u128) -> f64 {
        match self {
            Self::Linear(words) | Self::Summed(Summed { words, .. }) => words.order as f64,
            _ => {
                self.state_words() as f64
                    * (if self.is_closed_under(period) { period } else { self.size() } as f64).log2()
            }
        }
    }

    /// The fewest steps that can fix its state, however much of each is seen.
    pub fn fewest_steps(&self) -> usize {
        match self {
            Self::Lagged(engine) => engine.long + 2,
            Self::Summed(_) => 4,
            _ => self.state_words(),
        }
    }

    /// The model that its rules belong to.
    pub fn model(&self) -> Model {
        match self {
            Self::Linear(words) | Self::Summed(Summed { words, .. }) => words.model,
            _ => Model::Truncated,
        }
    }

    /// The r_i of x(n) = r_1 x(n-1) + r_2 x(n-2) + ... + c, and c, if it is a recurrence modulo an integer.
    pub fn recurrence(&self) -> Option<(Vec<i128>, i128)> {
        match self {
            Self::Congruential(engine) => Some((vec![engine.multiplier as i128], engine.increment as i128)),
            Self::Lagged(engine) => Some((engine.coefficients(), 0)),
            _ => None,
        }
    }

    pub fn order(&self) -> usize {
        self.recurrence().map_or(self.state_bits(self.size()) as usize, |(coefficients, _)| coefficients.len())
    }

    /// The states that fit the first of what is seen, which is in order of steps.
    pub fn solve(&'static self, seen: &[Revealed], effort: Effort) -> Result<Solved<StateStream>> {
        match self {
            Self::Congruential(engine) => engine.solve(seen, effort),
            Self::Lagged(engine) => engine.solve(seen),
            Self::Linear(engine) => engine.solve(seen, effort),
            Self::Summed(engine) => engine.solve(seen, effort),
        }
    }

    /// The stream from a seed.
    pub fn seeded(&'static self, seeding: Seeding, seed: u64) -> Result<StateStream> {
        let mut first = vec![[0]; self.state_words()];
        seeding.fill(self, &[seed], &mut first, &mut Vec::new());
        let first = first.as_flattened();
        match self {
            Self::Congruential(engine) => engine.stream(first[0].into(), 0),
            Self::Lagged(engine) => engine.stream(&Vec::from_iter(first.iter().map(|&value| value.into())), 0),
            Self::Linear(engine) => Ok(StateStream::linear(engine, first.to_vec(), 0)),
            Self::Summed(_) => unreachable!("no seeding is known for it"),
        }
    }
}
