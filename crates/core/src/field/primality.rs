//! The Baillie-PSW test, which no composite is known to pass, and none below 2^64 does.

use super::{BigPrime, RingOps, WordPrime, Zeroable};
use crate::arch::Isa;
use dashu_base::{BitTest, SquareRoot};
use dashu_int::{IBig, UBig};

const TRIAL_BOUND: u64 = 256;

/// The distinct prime divisors, by trial division.
pub fn prime_divisors(mut number: u64) -> Vec<u64> {
    let mut divisors = Vec::new();
    let mut trial = 2;
    while trial * trial <= number {
        if number.is_multiple_of(trial) {
            divisors.push(trial);
            while number.is_multiple_of(trial) {
                number /= trial;
            }
        }
        trial += 1;
    }
    divisors.extend((number > 1).then_some(number));
    divisors
}

pub fn small_divisor(number: &UBig) -> Option<u64> {
    [2].into_iter().chain((3..TRIAL_BOUND).step_by(2)).find(|&trial| number % trial == 0)
}

/// Whether the number is such a power modulo a few primes. That is far quicker than taking the root.
pub fn may_be_power(number: &UBig, exponent: u64) -> bool {
    let primes = (1..).map(|multiple| 2 * multiple * exponent + 1).filter(|&p| prime_divisors(p) == [p]);
    primes.take(8).all(|p| WordPrime::new(p, Isa::active()).power(number % p, (p - 1) / exponent) <= 1)
}

pub fn is_prime(number: &UBig) -> bool {
    if *number < UBig::from(2u8) {
        return false;
    }
    if let Some(divisor) = small_divisor(number) {
        return *number == UBig::from(divisor);
    }
    // The arithmetic of a prime field is that of any residue ring, but for inverses, which are not used here.
    match u64::try_from(number) {
        Ok(word) => word < TRIAL_BOUND * TRIAL_BOUND || passes(&WordPrime::new(word, Isa::active()), number),
        Err(_) => passes(&BigPrime::new(number.clone(), Isa::active()), number),
    }
}

fn passes<R: RingOps>(ring: &R, number: &UBig) -> bool {
    passes_miller_rabin(ring, number) && number.sqrt().sqr() != *number && passes_lucas(ring, number)
}

fn odd_part(even: UBig) -> (UBig, usize) {
    let twos = even.trailing_zeros().expect("it is not zero");
    (even >> twos, twos)
}

fn passes_miller_rabin<R: RingOps>(ring: &R, number: &UBig) -> bool {
    let (odd, twos) = odd_part(number - UBig::ONE);
    let one = ring.one();
    let minus_one = ring.neg(&ring.one());
    let first = ring.pow(&ring.add(&one, &one), &odd);
    first == one || std::iter::successors(Some(first), |x| Some(ring.mul(x, x))).take(twos).any(|x| x == minus_one)
}

/// Jacobi's symbol (a / n) for odd n.
fn jacobi(mut a: u64, mut n: u64) -> i32 {
    let mut symbol = 1;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (a % 4 == 3 && n % 4 == 3) {
            symbol = -symbol;
        }
        (a, n) = (n % a, a);
    }
    if n == 1 { symbol } else { 0 }
}

/// The strong test with Selfridge's parameters: P = 1, and the first D of 5, -7, 9, ... that is not a square.
fn passes_lucas<R: RingOps>(ring: &R, number: &UBig) -> bool {
    // Each such D is 1 modulo 4, so reciprocity turns (D / n) into (n / |D|).
    let Some(size) = (5..).step_by(2).find(|&size: &u64| jacobi(number % size, size) != 1) else { return false };
    if jacobi(number % size, size) == 0 {
        return false;
    }
    let discriminant = if size % 4 == 1 { IBig::from(size) } else { -IBig::from(size) };
    let q = ring.known_scalar(&((IBig::ONE - discriminant) / IBig::from(4)).into());
    let double = |x: &R::Scalar| ring.add(x, x);
    let doubled_index = |v: &R::Scalar, power: &R::Scalar| ring.sub(&ring.mul(v, v), &double(power));
    let (odd, twos) = odd_part(number + UBig::ONE);
    // V(k), V(k + 1) and Q^k.
    let mut v = double(&ring.one());
    let mut next = ring.one();
    let mut power = ring.one();
    for bit in (0..odd.bit_len()).rev() {
        let middle = ring.sub(&ring.mul(&v, &next), &power);
        let other = if odd.bit(bit) { ring.mul(&power, &q) } else { power.clone() };
        (v, next) =
            if odd.bit(bit) { (middle, doubled_index(&next, &other)) } else { (doubled_index(&v, &power), middle) };
        power = ring.mul(&power, &other);
    }
    // D U(k) = 2 V(k + 1) - V(k).
    if double(&next) == v {
        return true;
    }
    (0..twos).any(|_| {
        let vanishes = v.is_zero();
        v = doubled_index(&v, &power);
        power = ring.mul(&power, &power);
        vanishes
    })
}

/// The primes of the form c 2^`twos` + 1 below 2^`bits`, descending.
pub fn transform_primes(bits: u32, twos: u32) -> impl Iterator<Item = u64> {
    (1..1u64 << (bits - twos)).rev().map(move |c| c << twos | 1).filter(|&p| is_prime(&p.into()))
}
