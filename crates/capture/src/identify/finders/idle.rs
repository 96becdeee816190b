//! A keystream over data that repeats: an idle pattern, or a constant mask on words.
//!
//! Data of period p obeys 1 + x^p. So the capture's polynomial is the register's, times a factor of that.

use crate::identify::constants::{SHORT_PERIOD, SOLVED_BITS};
use crate::identify::model::Model;
use crate::identify::phase::solve_state;
use lincomp_core::poly::factor;
use lincomp_core::{Polynomial, Result, Sequence, UBig};

/// A polynomial, parted into a register's and the period of the rest.
pub struct Split {
    pub connection: Polynomial,
    pub period: usize,
}

/// The likely splits: for a period that divides `word`, and for any short one.
pub fn splits(polynomial: &Polynomial, word: usize) -> Result<Vec<Split>> {
    if polynomial.len() > SOLVED_BITS + SHORT_PERIOD {
        return Ok(Vec::new());
    }
    let factors = factor(polynomial, &UBig::from(2u8))?;
    let mut splits = Vec::<Split>::new();
    for within in [Some(word), None] {
        let mut period = 1;
        let mut connection = polynomial.clone();
        for (factor, times) in &factors {
            let Some(own) = short_order(factor).map(|order| order * times.next_power_of_two()) else { continue };
            let both = (1..=SHORT_PERIOD).find(|multiple| multiple % own == 0 && multiple % period == 0);
            if let Some(both) = both.filter(|both| within.is_none_or(|word| word % both == 0)) {
                period = both;
                connection = (0..*times).fold(connection, |rest, _| rest.divided(factor).0);
            }
        }
        let is_new = splits.iter().all(|split| split.connection != connection);
        if is_new && period > 1 && (2..=SOLVED_BITS).contains(&connection.len()) {
            splits.push(Split { connection, period });
        }
    }
    Ok(splits)
}

/// The least p for which an irreducible polynomial divides 1 + x^p, if that is short.
fn short_order(irreducible: &Polynomial) -> Option<usize> {
    let degree = Some(irreducible.len() - 1).filter(|&degree| degree < 64)?;
    let modulus = irreducible.coefficients().bits()[0];
    let times_x = |power: &u64| Some(power << 1 ^ ((power >> (degree - 1)) * modulus));
    std::iter::successors(Some(1), times_x)
        .skip(1)
        .take(SHORT_PERIOD)
        .position(|power| power == 1)
        .map(|steps| steps + 1)
}

/// From the model of keystream and data together, that of the keystream alone. Differences over one period do not see the data.
pub fn key_alone(both: &Model, split: &Split) -> Result<Option<Model>> {
    let len = SOLVED_BITS + split.period;
    let view = |output: &Sequence| output.differences(split.period);
    let target = view(&both.register()?.generate(len as u64)?.into_sequence()?);
    let state = solve_state(&split.connection, len, view, &target);
    Ok(state.map(|state| Model { connection: split.connection.clone(), state, inverted: false, ..both.clone() }))
}
