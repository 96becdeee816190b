//! A modulus as a product of coprime powers.

use crate::number::gcd;
use dashu_int::UBig;

/// Primes below this are found by trial division.
const TRIAL_BOUND: u64 = 1 << 12;

/// The modulus q^e.
#[derive(Clone, Debug)]
pub struct ModulusPart {
    pub q: UBig,
    pub e: usize,
}

impl ModulusPart {
    pub fn value(&self) -> UBig {
        self.q.pow(self.e)
    }

    /// Into coprime parts, given a proper factor of q. This is factor refinement (Bach, Driscoll and Shallit, 1993).
    pub fn split(&self, factor: UBig) -> Vec<Self> {
        let mut waiting = vec![Self { q: &self.q / &factor, e: self.e }, Self { q: factor, e: self.e }];
        let mut coprime = Vec::<Self>::new();
        while let Some(part) = waiting.pop() {
            let Some(place) = coprime.iter().position(|other| !gcd(&other.q, &part.q).is_one()) else {
                coprime.push(part);
                continue;
            };
            let other = coprime.swap_remove(place);
            let common = gcd(&other.q, &part.q);
            let pieces = [
                Self { q: &part.q / &common, e: part.e },
                Self { q: &other.q / &common, e: other.e },
                Self { q: common, e: part.e + other.e },
            ];
            waiting.extend(pieces.into_iter().filter(|piece| !piece.q.is_one()));
        }
        coprime
    }
}

/// An answer modulo q^e, or else a proper factor of q that was met on the way.
pub type PartOutcome<T> = std::result::Result<T, UBig>;

/// The powers of small primes, and what is left.
pub fn of(m: &UBig) -> Vec<ModulusPart> {
    let mut rest = m.clone();
    let mut parts = Vec::new();
    for trial in 2..TRIAL_BOUND {
        if rest.is_one() {
            break;
        }
        if &rest % trial == 0 {
            let q = UBig::from(trial);
            parts.push(ModulusPart { e: rest.remove(&q).expect("neither is zero"), q });
        }
    }
    parts.extend((!rest.is_one()).then_some(ModulusPart { q: rest, e: 1 }));
    parts
}
