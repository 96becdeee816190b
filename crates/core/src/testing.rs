//! Seeded inputs for the tests of every crate.

use crate::arch::Isa;
use crate::number::Rational;
use crate::{Element, Field, Sequence};
use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use dashu_int::{IBig, UBig};

/// One field for each implementation, and for each path inside one.
pub const FIELDS: [(&str, Option<&str>); 27] = [
    ("2", None),
    ("3", None),
    ("7681", None),
    ("998244353", None),
    ("1e9+7", None),
    ("1073741441", None),
    ("1125899865948161", None),
    ("2^50-27", None),
    ("2^61-1", None),
    ("2^62-57", None),
    ("2^64-59", None),
    ("2^64+13", None),
    ("2^255-19", None),
    ("2^256-189", None),
    ("2^521-1", None),
    ("2^607-1", None),
    ("4", None),
    ("2^8", None),
    ("2^9", None),
    ("2^64", Some("x^64+x^4+x^3+x+1")),
    ("2^65", Some("x^65+x^18+1")),
    ("2^128", Some("x^128+x^7+x^2+x+1")),
    ("2^130", Some("x^130+x^3+1")),
    ("3^5", None),
    ("251^2", None),
    ("1000003^2", Some("x^2+1")),
    ("Q", None),
];

/// Each of [`FIELDS`], and one more that is too long to name.
pub fn fields() -> impl Iterator<Item = Field> {
    fields_on(Isa::active())
}

pub(crate) fn fields_on(isa: Isa) -> impl Iterator<Item = Field> {
    let square = (UBig::from(2u8).pow(89) - UBig::ONE).sqr().to_string();
    let named = FIELDS.into_iter().map(move |(name, modulus)| Field::choose(name, modulus, isa).unwrap());
    named.chain([Field::choose(&square, Some("x^2+1"), isa).unwrap()])
}

/// The `quick` number, or the `thorough` one if the variable `LINCOMP_THOROUGH` is set, as `.ci/run` sets it.
pub fn trials(quick: usize, thorough: usize) -> usize {
    if std::env::var_os("LINCOMP_THOROUGH").is_some() { thorough } else { quick }
}

pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    pub fn words(&mut self, count: usize) -> Vec<u64> {
        (0..count).map(|_| self.word()).collect()
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.word() % bound as u64) as usize
    }

    /// Up to `most`, and as likely to be small as large on a logarithmic scale.
    pub fn size(&mut self, most: usize) -> usize {
        let halvings = self.below(most.max(1).ilog2() as usize / 2 + 1);
        self.below((most >> halvings) + 1)
    }

    pub fn element(&mut self, field: &Field) -> Element {
        Element(match field.size() {
            Some(size) => (crate::number::from_limbs(&self.words(crate::number::limbs(&size).len() + 1)) % size).into(),
            None => Rational::new(IBig::from(self.below(19)) - 9, UBig::from(1 + self.below(8) / 6 * self.below(4))),
        })
    }

    pub fn sequence(&mut self, field: &Field, len: usize) -> Sequence {
        Sequence::new(field, (0..len).map(|_| self.element(field))).unwrap()
    }

    /// Random, or one of the shapes that are hard for the engine.
    pub fn shaped(&mut self, field: &Field, len: usize) -> Sequence {
        let mut terms = Sequence::zeros(field, 0);
        let pieces = 1 + self.below(4);
        while terms.len() < len {
            let count = if pieces == 1 { len } else { 1 + self.size(2 * len / pieces) };
            let piece = match self.below(6) {
                0 => Sequence::zeros(field, count),
                1 => Sequence::unit(field).scaled(&1.into(), count - 1),
                2 | 3 => {
                    let order = 1 + self.size(if field.is_rational() { 4 } else { count / 3 });
                    let connection = Sequence::unit(field).plus_multiple(&1.into(), &self.sequence(field, order), 1);
                    crate::Polynomial::new(connection).series_inverse(count).segment(
                        &self.sequence(field, order),
                        0,
                        count,
                    )
                }
                _ => self.sequence(field, count),
            };
            terms.append(&piece).unwrap();
        }
        let error = Sequence::unit(field).scaled(&(self.below(2) as u8).into(), self.below(len + 1));
        terms.plus_multiple(&1.into(), &error, 0).part(0, len)
    }
}
