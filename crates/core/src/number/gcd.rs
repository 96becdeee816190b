//! Euclid's algorithm in O(M(n) log n) time, by the half-gcd.
//!
//! Source: N. Möller, *On Schönhage's algorithm and subquadratic integer gcd computation*, Math. Comp. 77 (2008).
//!
//! A step subtracts a multiple of one number from the other. Steps are recorded in a matrix M of determinant 1 with no
//! negative entry, and the invariant is (a, b) at the start = M (a, b) now. If the steps stop while both numbers still
//! have more than half of their bits, the entries of M are smaller than the numbers. Then M depends only on the leading
//! bits, and can be found from them alone (Möller's lemma 6).

use dashu_base::{BitTest, DivRem, Gcd};
use dashu_int::UBig;

/// Below this many bits, dashu's quadratic gcd is quicker.
pub(super) const HALF_GCD_BITS: usize = 1 << 17;
/// To remove no more bits than this, take the steps from the leading 128 bits again and again, as Lehmer does.
const LEHMER_BITS: usize = 1 << 10;

/// By rows.
struct Cofactors([[UBig; 2]; 2]);

impl Cofactors {
    fn identity() -> Self {
        Self([[UBig::ONE, UBig::ZERO], [UBig::ZERO, UBig::ONE]])
    }

    fn is_identity(&self) -> bool {
        self.0[0][1].is_zero() && self.0[1][0].is_zero()
    }

    fn multiply(&mut self, Self(right): &Self) {
        for row in &mut self.0 {
            *row = [0, 1].map(|column| &row[0] * &right[0][column] + &row[1] * &right[1][column]);
        }
    }
}

/// Takes steps for as long as both numbers keep more than `floor` bits, and gives their matrix.
fn reduce(pair: &mut [UBig; 2], floor: usize) -> Cofactors {
    let bits = |pair: &[UBig; 2]| pair[0].bit_len().max(pair[1].bit_len());
    let mut matrix = Cofactors::identity();
    // Leading parts of this size remove half of what is to go, so the recursion has two halves.
    let first_excess = bits(pair).saturating_sub(floor);
    let most_leading = if first_excess > LEHMER_BITS { first_excess } else { u128::BITS as usize };
    while pair.iter().all(|number| number.bit_len() > floor) {
        let leading = (2 * (bits(pair) - floor)).min(most_leading).min(bits(pair));
        let steps = reduce_by_leading(pair, bits(pair) - leading, leading / 2 + 1);
        let Some(steps) = steps.or_else(|| step(pair, floor)) else { break };
        matrix.multiply(&steps);
    }
    matrix
}

/// Takes the steps that keep the bits from `shift` up above their own `floor`, if there are any.
fn reduce_by_leading(pair: &mut [UBig; 2], shift: usize, floor: usize) -> Option<Cofactors> {
    let mut high = [&pair[0] >> shift, &pair[1] >> shift];
    let steps = match (u128::try_from(&high[0]), u128::try_from(&high[1])) {
        (Ok(a), Ok(b)) => reduce_words(&mut high, [a, b], floor),
        _ => reduce(&mut high, floor),
    };
    if steps.is_identity() {
        return None;
    }
    // The high parts are done, so only the low ones need the inverse of the matrix.
    let [a, b] = std::mem::take(pair).map(|number| number.split_bits(shift).0);
    let [high_a, high_b] = high;
    let m = &steps.0;
    *pair = [(high_a << shift) + &m[1][1] * &a - &m[0][1] * &b, (high_b << shift) + &m[0][0] * &b - &m[1][0] * &a];
    Some(steps)
}

/// [`reduce`], for a `pair` that fits these `words`.
fn reduce_words(pair: &mut [UBig; 2], mut words: [u128; 2], floor: usize) -> Cofactors {
    let least = 1 << floor;
    let mut matrix = [[1u128, 0], [0, 1]];
    while words[0].min(words[1]) >= least && words[0].abs_diff(words[1]) >= least {
        let (large, small) = if words[0] > words[1] { (0, 1) } else { (1, 0) };
        let quotient = (words[large] - least) / words[small];
        words[large] -= quotient * words[small];
        matrix.iter_mut().for_each(|row| row[small] += quotient * row[large]);
    }
    *pair = words.map(UBig::from);
    Cofactors(matrix.map(|row| row.map(UBig::from)))
}

/// One step, with the largest quotient that keeps more than `floor` bits, if that is not 0.
fn step(pair: &mut [UBig; 2], floor: usize) -> Option<Cofactors> {
    let (large, small) = if pair[0] > pair[1] { (0, 1) } else { (1, 0) };
    let least = UBig::ONE << floor;
    let (quotient, remainder) = (&pair[large] - &least).div_rem(&pair[small]);
    if quotient.is_zero() {
        return None;
    }
    pair[large] = remainder + least;
    let mut matrix = Cofactors::identity();
    matrix.0[large][small] = quotient;
    Some(matrix)
}

/// The greatest common divisor, which is 0 if both numbers are.
pub fn gcd(a: &UBig, b: &UBig) -> UBig {
    // dashu has no gcd of two zeros.
    if a.is_zero() {
        return b.clone();
    }
    if a.bit_len().min(b.bit_len()) < HALF_GCD_BITS {
        return a.gcd(b);
    }
    let mut pair = [a.clone(), b.clone()];
    // Only the numbers matter here, and removing a quarter of their bits at a time spares the largest matrices.
    let bits = a.bit_len().max(b.bit_len());
    reduce_by_leading(&mut pair, bits / 2, (bits - bits / 2) / 2 + 1);
    pair.sort();
    gcd(&pair[0], &(&pair[1] % &pair[0]))
}

/// Runs Euclid's algorithm on `modulus` and a smaller `value`, up to the first remainder r of at most `bound` bits. It gives
/// the size of the cofactor t for which t * value = r modulo `modulus`.
pub fn small_cofactor(value: UBig, modulus: &UBig, bound: usize) -> UBig {
    let mut pair = [modulus.clone(), value];
    let Cofactors([[second, first], _]) = reduce(&mut pair, bound);
    let mut cofactors = [first, second];
    loop {
        let (large, small) = if pair[0] > pair[1] { (0, 1) } else { (1, 0) };
        if pair[small].bit_len() <= bound {
            return std::mem::take(&mut cofactors[small]);
        }
        let (quotient, remainder) = (&pair[large]).div_rem(&pair[small]);
        pair[large] = remainder;
        cofactors[large] += quotient * &cofactors[small];
    }
}

/// The inverse of `value` modulo a `modulus` above 1, if they are coprime.
pub fn inverse(value: &UBig, modulus: &UBig) -> Option<UBig> {
    let value = value % modulus;
    let cofactor = small_cofactor(value.clone(), modulus, 1);
    let remainder = value * &cofactor % modulus;
    if remainder.is_one() { Some(cofactor) } else { (remainder + UBig::ONE == *modulus).then(|| modulus - cofactor) }
}
