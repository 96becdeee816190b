//! The Mersenne Twister, from one state's worth of its output.
//!
//! An output is a word of the state, *tempered* by a map that can be undone. The words obey
//!
//! ```text
//! x(k + n) = x(k + m) XOR twist(the upper bits of x(k), joined to the lower 31 bits of x(k + 1))
//! ```
//!
//! So n outputs give the state. The last of them also depends on the first, which is a check of 31 bits.
//!
//! Source: M. Matsumoto and T. Nishimura (ACM Trans. Model. Comput. Simul. 8, 1998), and Nishimura (10, 2000) for 64 bits.

use crate::evidence::Saving;
use crate::field::{Words, planes};
use crate::guess::model::Model;
use crate::guess::problem::Problem;
use crate::guess::program::Program;
use crate::guess::rule::{About, Log, ModelRule, Rule};
use crate::poly::text::Style;
use crate::recurrence::ensure_room;
use crate::value::Value;
use crate::{Element, Result, Sequence, find_together};
use dashu_int::IBig;

const LOWER_BITS: u32 = 31;
const LOWER: u64 = (1 << LOWER_BITS) - 1;
/// A word up to this place is reached by running on, and any other through the recurrence of the bit planes.
const NEAR: usize = 1 << 22;

struct Parameters {
    width: u32,
    n: usize,
    m: usize,
    twist: u64,
    /// Each step adds the word, shifted left (or right, if the shift is negative) and masked.
    tempering: [(i32, u64); 4],
}

const TWISTERS: [Parameters; 2] = [
    Parameters {
        width: 32,
        n: 624,
        m: 397,
        twist: 0x9908_b0df,
        tempering: [(-11, u64::MAX), (7, 0x9d2c_5680), (15, 0xefc6_0000), (-18, u64::MAX)],
    },
    Parameters {
        width: 64,
        n: 312,
        m: 156,
        twist: 0xb502_6f5a_a966_19e9,
        tempering: [
            (-29, 0x5555_5555_5555_5555),
            (17, 0x71d6_7fff_eda6_0000),
            (37, 0xfff7_eee0_0000_0000),
            (-43, u64::MAX),
        ],
    },
];

fn shifted(word: u64, (shift, mask): (i32, u64)) -> u64 {
    mask & if shift < 0 { word >> -shift } else { word << shift }
}

impl Parameters {
    fn tempered(&self, word: u64) -> u64 {
        self.tempering.iter().fold(word, |word, &step| word ^ shifted(word, step))
    }

    /// Each round puts at least one more shift's worth of bits right.
    fn untempered(&self, output: u64) -> u64 {
        let undo = |output: u64, &step: &(i32, u64)| {
            (0..64 / step.0.abs()).fold(output, |word, _| output ^ shifted(word, step))
        };
        self.tempering.iter().rev().fold(output, undo)
    }

    /// The word after these n.
    fn next(&self, latest: &[u64]) -> u64 {
        let joined = latest[0] & !LOWER | latest[1] & LOWER;
        latest[self.m] ^ joined >> 1 ^ (self.twist * (joined & 1))
    }

    /// Whether word n - 1 follows from word 0, whatever the upper bits of the word before were.
    fn starts_well(&self, words: &[u64]) -> bool {
        let with_no_upper_bits = self.next(&[&[0], &words[..self.n - 1]].concat());
        (with_no_upper_bits ^ words[self.n - 1]) & !((!LOWER & u64::MAX >> (64 - self.width)) >> 1) == 0
    }
}

pub struct Twister {
    parameters: &'static Parameters,
    pub format: Words,
    /// The first n words of the state.
    state: Vec<u64>,
}

impl ModelRule for Twister {
    fn about() -> About {
        let tried = "the Mersenne Twister, which needs 624 outputs of 32 bits or 312 of 64";
        About { model: Model::Mt19937, is_costly: false, keys: &["width"], obstacle: Problem::unless_integers, tried }
    }

    fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
        let is_sought = log.settled_by.is_none() && problem.bounds.allows_order(Self::ORDER);
        let found = is_sought.then(|| Self::of(problem)).flatten();
        Ok(found.and_then(|(twister, spare)| Rule::new(problem, twister, spare, Saving::of_bits(spare))))
    }

    fn order(&self) -> usize {
        Self::ORDER
    }

    fn terms(&self, place: &IBig, count: usize) -> Result<Sequence> {
        self.terms_from(place, count)
    }

    fn description(&self) -> String {
        format!("the Mersenne Twister of {} bits", self.format.width)
    }

    fn formula(&self, _: Style, _: usize) -> Option<String> {
        None
    }

    fn rows(&self, _: usize) -> Result<Vec<(&'static str, String)>> {
        Ok(Vec::new())
    }

    fn value(&self, _: &str) -> Result<Value> {
        Ok(u64::from(self.format.width).into())
    }

    fn program(&self, _: Program) -> Result<String> {
        Err(Program::none_for(&self.description()))
    }
}

impl Twister {
    pub const ORDER: usize = 19_937;

    /// The generator that gave all these outputs, and how many bits of them are spare.
    pub fn of(problem: &Problem) -> Option<(Self, i64)> {
        TWISTERS.iter().filter(|parameters| problem.len() >= parameters.n).find_map(|parameters| {
            let (format, outputs) = Words::of(&problem.terms, parameters.width).ok()?;
            let state: Vec<_> = outputs[..parameters.n].iter().map(|&output| parameters.untempered(output)).collect();
            let is_state = parameters.starts_well(&state) && state.iter().any(|&word| word != 0);
            let twister = Self { parameters, format, state };
            let spare = (outputs.len() * parameters.width as usize - Self::ORDER) as i64;
            (is_state && twister.outputs(outputs.len()) == outputs).then_some((twister, spare))
        })
    }

    fn outputs(&self, count: usize) -> Vec<u64> {
        let mut words = self.state.clone();
        for start in 0..count.saturating_sub(words.len()) {
            words.push(self.parameters.next(&words[start..]));
        }
        words[..count].iter().map(|&word| self.parameters.tempered(word)).collect()
    }

    pub fn terms_from(&self, place: &IBig, count: usize) -> Result<Sequence> {
        ensure_room(count, count.saturating_mul(size_of::<Element>()))?;
        if let Some(start) = usize::try_from(place).ok().filter(|&start| start <= NEAR) {
            return Ok(self.format.integers(&self.outputs(start + count)[start..]));
        }
        let recurrence = find_together(&planes::of_words(&self.outputs(3 * Self::ORDER), self.format.width))?;
        Ok(self.format.join(&recurrence.terms_from(Element(place.clone().into()), count)?))
    }
}
