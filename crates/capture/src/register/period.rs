//! The order of x modulo an irreducible polynomial, which needs the factors of q^d - 1. The effort on those is bounded.

use lincomp_core::field::integer_factors::{EFFORT, IntegerFactors, factor_integer};
use lincomp_core::poly::Residues;
use lincomp_core::{Polynomial, Result, UBig};
use std::collections::BTreeMap;

pub struct Orders {
    size: UBig,
    effort: usize,
    /// The value at q of each cyclotomic polynomial so far, and its parts.
    cyclotomic: BTreeMap<usize, (UBig, IntegerFactors)>,
}

impl Orders {
    pub fn new(size: &UBig) -> Self {
        Self { size: size.clone(), effort: EFFORT, cyclotomic: BTreeMap::new() }
    }

    /// `None` if it depends on a number that could not be factored. The polynomial is not x.
    pub fn of(&mut self, irreducible: &Polynomial) -> Result<Option<UBig>> {
        let degree = irreducible.len() - 1;
        let mut parts = Vec::new();
        for divisor in (1..=degree).filter(|divisor| degree.is_multiple_of(*divisor)) {
            if !self.cyclotomic.contains_key(&divisor) {
                let earlier = self.cyclotomic.iter().filter(|entry| divisor % entry.0 == 0);
                let value = earlier.fold(self.size.pow(divisor) - UBig::ONE, |rest, (_, (value, _))| rest / value);
                let factored = factor_integer(value.clone(), divisor, &mut self.effort)?;
                self.cyclotomic.insert(divisor, (value, factored));
            }
            parts.extend(self.cyclotomic[&divisor].1.clone());
        }
        let ring = Residues::new(irreducible.clone());
        let x = Polynomial::power_of_x(irreducible.field(), 1);
        let mut order = self.size.pow(degree) - UBig::ONE;
        parts.sort_by_key(|part| part.1);
        for (part, is_prime) in parts {
            let smaller = &order / &part;
            if ring.pow(&x, &smaller)? == Polynomial::power_of_x(x.field(), 0) {
                order = smaller;
            } else if !is_prime {
                return Ok(None);
            }
        }
        Ok(Some(order))
    }
}
