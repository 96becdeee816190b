//! Random sequences with a perfect profile.

use crate::error::{invalid, past_limit};
use crate::number::{from_limbs, limbs};
use crate::runtime::{Task, as_size};
use crate::{Blocks, Element, Field, Polynomial, Result, Sequence, limits};
use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use dashu_int::UBig;

/// A sequence of `len` terms, drawn uniformly from those with a perfect profile over a finite field.
///
/// The same seed always gives the same terms, whatever the length. Over GF(2) it takes linear time and almost no memory.
/// Over other fields it takes quasi-linear time, and holds the whole sequence.
///
/// ```
/// # use lincomp_core as lincomp;
/// let terms = lincomp::generate_perfect(&"7".parse()?, 100, 1)?.into_sequence()?;
/// assert!(lincomp::profile(&terms)?.is_perfect());
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn generate_perfect(field: &Field, len: u64, seed: u64) -> Result<Blocks> {
    let random = ChaCha8Rng::seed_from_u64(seed);
    let size = field.size().ok_or_else(|| invalid!("a random perfect sequence needs a finite `field`"))?;
    if field.is_binary() {
        let mut words = PerfectBits::new(random);
        return Ok(Blocks::new(field, len, move |len| {
            Ok(Sequence::of_bits((0..len.div_ceil(64)).map(|_| words.next()).collect(), len))
        }));
    }
    if len > limits::TERMS {
        return Err(past_limit!("that is past the limit of 2^{} terms", limits::TERMS.ilog2()));
    }
    let order = as_size(len).div_ceil(2).max(1);
    Polynomial::ensure_workspace(field, order.saturating_mul(4))?;
    let [denominator, _, numerator, _] = convergents(field, &size, order, &mut copy(&random), &Task::begin(order))?;
    let inverse = denominator.reciprocal(order).series_inverse(len as usize);
    let terms = numerator.reciprocal(order - 1).segment(inverse.coefficients(), 0, len as usize);
    let mut start = 0;
    Ok(Blocks::new(field, len, move |len| {
        start += len;
        Ok(terms.part(start - len, len))
    }))
}

/// A profile is perfect when every partial quotient has degree 1. This is the product of `count` matrices [a 1; 1 0].
fn convergents(
    field: &Field,
    size: &UBig,
    count: usize,
    random: &mut ChaCha8Rng,
    task: &Task,
) -> Result<[Polynomial; 4]> {
    if count == 1 {
        let mut below =
            |bound: UBig| from_limbs(&(0..=limbs(&bound).len()).map(|_| random.next_u64()).collect::<Vec<_>>()) % bound;
        let slope = below(size - UBig::ONE) + UBig::ONE;
        let constant = below(size.clone());
        let quotient = Sequence::new(field, [constant, slope].map(|number| Element(number.into())))?;
        let one = Polynomial::power_of_x(field, 0);
        return task.advance(1).map(|()| [Polynomial::new(quotient), one.clone(), one, Polynomial::zero(field)]);
    }
    let left = convergents(field, size, count / 2, random, task)?;
    Ok(Polynomial::matrix_product(&left, &convergents(field, size, count - count / 2, random, task)?))
}

/// Wang and Massey's rule: s(0) = 1, and s(2i) = s(2i-1) + s(i-1). The terms s(i-1) come from a copy at half the speed.
struct PerfectBits {
    start: ChaCha8Rng,
    random: ChaCha8Rng,
    slower: Option<Box<PerfectBits>>,
    /// The words given so far, the last of them, and the copy's last two.
    count: u64,
    last: u64,
    earlier: u128,
}

impl PerfectBits {
    fn new(random: ChaCha8Rng) -> Self {
        Self { start: copy(&random), random, slower: None, count: 0, last: 0, earlier: 0 }
    }

    fn next(&mut self) -> u64 {
        let odd = self.random.next_u64() & 0xaaaa_aaaa_aaaa_aaaa;
        self.last = if self.count == 0 {
            (1..32).fold(odd | 1, |word, i| word | ((word >> (2 * i - 1) ^ word >> (i - 1)) & 1) << (2 * i))
        } else {
            if self.count == 1 || self.count.is_multiple_of(2) {
                let slower = self.slower.get_or_insert_with(|| Box::new(Self::new(copy(&self.start))));
                self.earlier = self.earlier >> 64 | u128::from(slower.next()) << 64;
            }
            let halves = (self.earlier >> (63 + 32 * (self.count % 2))) as u32;
            let spread = [
                (16, 0x0000_ffff_0000_ffff),
                (8, 0x00ff_00ff_00ff_00ff),
                (4, 0x0f0f_0f0f_0f0f_0f0f),
                (2, 0x3333_3333_3333_3333),
                (1, 0x5555_5555_5555_5555),
            ];
            odd | (odd << 1 | self.last >> 63)
                ^ spread.iter().fold(u64::from(halves), |bits, (shift, mask)| (bits | bits << shift) & mask)
        };
        self.count += 1;
        self.last
    }
}

/// A generator that goes on as this one will.
fn copy(random: &ChaCha8Rng) -> ChaCha8Rng {
    let mut copy = ChaCha8Rng::from_seed(random.get_seed());
    copy.set_word_pos(random.get_word_pos());
    copy
}
