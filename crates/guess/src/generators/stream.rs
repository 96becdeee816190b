//! An engine with its state: the value of every step.

use super::carries::Summed;
use super::lagged::Lagged;
use super::linear::Linear;
use lincomp_core::{Element, Field, IBig, ModularRecurrence, Modulus, Result, Sequence};

#[derive(Clone)]
pub struct StateStream {
    source: StateSource,
    /// The step of the source's first value.
    pub origin: usize,
    /// If the values are only estimates, how far off each of the first ones may be, with the lags by which that grows.
    pub slack: Option<(u128, Lagged)>,
}

#[derive(Clone)]
enum StateSource {
    Modular(ModularRecurrence),
    Linear(&'static Linear, Vec<u64>),
    Summed(&'static Summed, [u64; 2]),
}

impl StateStream {
    /// Its first values are these, and it obeys the recurrence with this connection polynomial.
    pub fn modular(modulus: u128, connection: &[i128], first: &[u128], origin: usize) -> Result<Self> {
        let integers = |numbers: Vec<i128>| Sequence::new(&Field::rationals(), numbers);
        let first = integers(first.iter().map(|&value| value as i128).collect())?;
        let recurrence =
            ModularRecurrence::known(&Modulus::new(modulus as i128)?, &first, &integers(connection.to_vec())?)?;
        Ok(Self { source: StateSource::Modular(recurrence), origin, slack: None })
    }

    pub fn linear(engine: &'static Linear, state: Vec<u64>, origin: usize) -> Self {
        Self { source: StateSource::Linear(engine, state), origin, slack: None }
    }

    pub fn summed(engine: &'static Summed, state: [u64; 2], origin: usize) -> Self {
        Self { source: StateSource::Summed(engine, state), origin, slack: None }
    }

    pub fn values(&self, step: &IBig, count: usize) -> Result<Vec<u128>> {
        let index = step - self.origin;
        Ok(match &self.source {
            StateSource::Modular(recurrence) => {
                let terms = recurrence.terms_from(Element(index.into()), count)?;
                terms.iter().map(|term| term.to_i128().expect("a state is small") as u128).collect()
            }
            StateSource::Linear(engine, state) => {
                engine.words_from(state, &index, count)?.into_iter().map(|word| (engine.output)(word).into()).collect()
            }
            StateSource::Summed(engine, state) => engine.values(&engine.words.words_from(state, &index, count + 1)?),
        })
    }

    /// The `count` words that the generator holds just before this step, the oldest first.
    pub fn state_before(&self, step: &IBig, count: usize) -> Result<Vec<u128>> {
        let index = step - self.origin - count;
        let words = match &self.source {
            StateSource::Modular(_) => return self.values(&(step - count), count),
            StateSource::Linear(engine, state) => engine.words_from(state, &index, count),
            StateSource::Summed(engine, state) => engine.words.words_from(state, &(index + 1u8), count),
        };
        Ok(words?.into_iter().map(u128::from).collect())
    }

    pub fn is_exact(&self) -> bool {
        self.slack.is_none()
    }

    /// The most by which those values may be off.
    pub fn slack(&self, step: &IBig, count: usize) -> u128 {
        self.slack.map_or(0, |(first, engine)| engine.grown_slack(first, &(step - self.origin), count))
    }
}
