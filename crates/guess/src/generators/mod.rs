//! Known generators. Each is an entry in `table`: an *engine*, which steps a state, and the *recipes* by which programs make
//! a word from its steps. There is one solver for each kind of engine.

mod congruential;
mod lagged;
mod linear;
mod recipe;
mod table;

pub use recipe::Recipe;
pub use table::GENERATORS;

use crate::Model;
use congruential::Congruential;
use lagged::Lagged;
use lincomp_core::{Element, Field, IBig, ModularRecurrence, Modulus, Result, Sequence, invalid, quoted};
use linear::Linear;
use std::ops::RangeInclusive;

pub struct Generator {
    pub name: &'static str,
    /// What it is, or where it is used.
    pub title: &'static str,
    pub engine: Engine,
    pub recipes: &'static [Recipe],
    /// The generator makes this many words at a time, and hands them out last first.
    pub block: usize,
    /// The outputs that it needs, for people.
    pub needs: &'static str,
}

impl Generator {
    pub fn named(name: &str) -> Result<&'static Self> {
        GENERATORS.iter().find(|generator| generator.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<_> = GENERATORS.iter().map(|generator| generator.name).collect();
            invalid!("there is no generator {}", quoted(name)).advise(format!("they are {}", names.join(", ")))
        })
    }
}

pub enum Engine {
    Congruential(Congruential),
    Lagged(Lagged),
    Linear(Linear),
}

/// What an output reveals of one step of an engine.
#[derive(Clone, PartialEq)]
pub struct Revealed {
    pub step: usize,
    pub values: RangeInclusive<u128>,
}

/// The bits that are revealed by knowing that a value below `size` is one of these.
pub fn bits_revealed(values: &RangeInclusive<u128>, size: u128) -> f64 {
    if values.is_empty() { 0.0 } else { (size as f64 / (values.end() - values.start() + 1) as f64).log2() }
}

/// An engine with its state: the value of every step.
#[derive(Clone)]
pub struct StateStream {
    source: StateSource,
    /// The step of the source's first value.
    origin: usize,
    /// If the values are only estimates, how far off each of the first ones may be, with the lags by which that grows.
    slack: Option<(u128, &'static Lagged)>,
}

#[derive(Clone)]
enum StateSource {
    Modular(ModularRecurrence),
    Linear(&'static Linear, Vec<u64>),
}

impl StateStream {
    pub fn values(&self, step: &IBig, count: usize) -> Result<Vec<u128>> {
        let index = step - self.origin;
        match &self.source {
            StateSource::Modular(recurrence) => {
                let terms = recurrence.terms_from(Element(index.into()), count)?;
                Ok(terms.iter().map(|term| term.to_i128().expect("a state is small") as u128).collect())
            }
            StateSource::Linear(engine, state) => {
                Ok(engine.outputs_from(state, &index, count)?.into_iter().map(u128::from).collect())
            }
        }
    }

    pub fn is_exact(&self) -> bool {
        self.slack.is_none()
    }

    /// The most by which those values may be off.
    pub fn slack(&self, step: &IBig, count: usize) -> u128 {
        self.slack.map_or(0, |(first, engine)| engine.grown_slack(first, &(step - self.origin), count))
    }
}

impl Engine {
    /// The bound on the engine's values.
    pub fn size(&self) -> u128 {
        match self {
            Self::Congruential(engine) => engine.modulus,
            Self::Lagged(engine) => engine.modulus,
            Self::Linear(engine) => 1 << engine.width,
        }
    }

    pub fn state_bits(&self) -> f64 {
        match self {
            Self::Congruential(engine) => (engine.modulus as f64).log2(),
            Self::Lagged(engine) => engine.long as f64 * (engine.modulus as f64).log2(),
            Self::Linear(engine) => engine.order as f64,
        }
    }

    /// The fewest steps that can fix its state, however much of each is seen.
    pub fn fewest_steps(&self) -> usize {
        match self {
            Self::Congruential(_) => 1,
            Self::Lagged(engine) => engine.long + 2,
            Self::Linear(engine) => engine.words,
        }
    }

    /// The model that its rules belong to.
    pub fn model(&self) -> Model {
        match self {
            Self::Linear(engine) => engine.model,
            _ => Model::Truncated,
        }
    }

    /// The r_i of x(n) = r_1 x(n-1) + r_2 x(n-2) + ... + c, and c, if it is a recurrence modulo an integer.
    pub fn recurrence(&self) -> Option<(Vec<i128>, i128)> {
        match self {
            Self::Congruential(engine) => Some((vec![engine.multiplier as i128], engine.increment as i128)),
            Self::Lagged(engine) => Some((engine.coefficients(), 0)),
            Self::Linear(_) => None,
        }
    }

    /// The states that fit the first of what is seen, which is in order of steps. Without `is_named`, slow searches are left out.
    ///
    /// It is `None` if what is seen leaves too many states to list.
    pub fn solve(&'static self, seen: &[Revealed], is_named: bool) -> Result<Option<Vec<StateStream>>> {
        match self {
            Self::Congruential(engine) => engine.solve(seen).map(Some),
            Self::Lagged(engine) => Ok(Some(Vec::from_iter(engine.solve(seen)?))),
            Self::Linear(engine) => engine.solve(seen, is_named),
        }
    }
}

/// The stream whose first values are these, and which obeys the recurrence with this connection polynomial.
fn modular_stream(modulus: u128, connection: &[i128], first: &[u128], origin: usize) -> Result<StateStream> {
    let integers = |numbers: Vec<i128>| Sequence::new(&Field::rationals(), numbers);
    let first = integers(first.iter().map(|&value| value as i128).collect())?;
    let recurrence =
        ModularRecurrence::known(&Modulus::new(modulus as i128)?, &first, &integers(connection.to_vec())?)?;
    Ok(StateStream { source: StateSource::Modular(recurrence), origin, slack: None })
}
