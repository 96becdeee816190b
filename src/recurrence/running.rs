//! Runs a recurrence over any finite ring: on from its latest terms, or from any index.
//!
//! Let c be the minimal polynomial. If x^k = r_0 + r_1 x + ... modulo c, then s(k + j) = r_0 s(j) + r_1 s(j + 1) + ... for
//! every j. So the L terms from index k cost log k squarings modulo c, and one middle product.
//!
//! Source: C. M. Fiduccia, *An efficient formula for linear recurrences* (SIAM J. Comput. 14, 1985).

use crate::error::invalid;
use crate::field::{FieldOps, trimmed};
use crate::poly::Products;
use crate::runtime::Task;
use crate::{Error, Result};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// Terms are made in blocks of at least this many words.
const BLOCK_WORDS: usize = 1 << 12;

pub struct Runner<'a, R: Products> {
    pub ring: &'a R,
    /// Its constant term is 1, and its degree is at most the order.
    pub connection: &'a [R::Word],
    pub order: usize,
}

pub fn cannot_run_backwards(reason: &str) -> Error {
    invalid!("the recurrence cannot run backwards, since its last coefficient {reason}: no term comes before the first")
}

impl<R: Products + FieldOps> Runner<'_, R> {
    /// `count` terms, which start with the L terms of `state`.
    pub fn run(&self, state: &[R::Word], count: usize) -> Result<Vec<R::Word>> {
        let Self { ring, connection, order } = *self;
        let mut terms = ring.extract(state, 0, count);
        if count <= order || order == 0 {
            return Ok(terms);
        }
        let block = (count - order).min(order.max(BLOCK_WORDS * R::PACKING));
        let inverse = trimmed(ring.series_inverse(connection, &ring.one(), block));
        let task = Task::begin(count - order);
        for start in (order..count).step_by(block) {
            let len = block.min(count - start);
            let remainder = ring.segment(connection, &ring.extract(&terms, start - order, order), order, order);
            ring.add_scaled(&mut terms, start, &ring.segment(&inverse, &remainder, 0, len), &ring.neg(&ring.one()));
            task.advance(len)?;
        }
        Ok(terms)
    }

    /// `count` terms from `index`, where `state` is the L terms from index 0.
    pub fn run_from(&self, state: &[R::Word], index: &IBig, count: usize) -> Result<Vec<R::Word>> {
        let Self { ring, connection, order } = *self;
        let distance = index.unsigned_abs();
        if *index >= IBig::ZERO {
            return self.run(&self.state_at(state, &distance)?, count);
        }
        // The terms in reverse order obey the reversed polynomial.
        let scale = ring.inverse(&ring.get(connection, order)).ok_or_else(|| cannot_run_backwards("has no inverse"))?;
        let reversed = ring.scaled(&ring.reversed(connection, order + 1), 0, &scale);
        let backwards = Runner { ring, connection: &reversed, order };
        let earlier = backwards.state_at(&ring.reversed(state, order), &distance)?;
        self.run(&ring.reversed(&earlier, order), count)
    }

    fn state_at(&self, state: &[R::Word], index: &UBig) -> Result<Vec<R::Word>> {
        let Self { ring, order, .. } = *self;
        if order == 0 || index.is_zero() {
            return Ok(state.to_vec());
        }
        let power = ring.reversed(&self.power_of_x(index)?, order);
        Ok(ring.segment(&power, &self.run(state, 2 * order - 1)?, order - 1, order))
    }

    /// Modulo the minimal polynomial.
    fn power_of_x(&self, exponent: &UBig) -> Result<Vec<R::Word>> {
        let Self { ring, connection, order } = *self;
        let minimal = ring.reversed(connection, order + 1);
        let inverse = trimmed(ring.series_inverse(connection, &ring.one(), order));
        let task = Task::begin(exponent.bit_len());
        let mut power = ring.monomial(0);
        for bit in (0..exponent.bit_len()).rev() {
            let square = ring.scaled(&ring.product(&power, &power), exponent.bit(bit).into(), &ring.one());
            power = ring.extract(&square, 0, order);
            if ring.significant(&square) > order {
                // Read from the top, a quotient is a product of series.
                let top = ring.reversed(&ring.extract(&square, order, order), order);
                let quotient = ring.reversed(&ring.segment(&inverse, &top, 0, order), order);
                ring.add_scaled(&mut power, 0, &ring.segment(&quotient, &minimal, 0, order), &ring.neg(&ring.one()));
            }
            power = trimmed(power);
            task.advance(1)?;
        }
        Ok(power)
    }
}
