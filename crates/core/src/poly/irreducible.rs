//! Rabin's test: a polynomial of degree n over GF(q) is irreducible just when it divides x^(q^n) - x, and has no factor in
//! common with x^(q^(n/r)) - x for any prime r that divides n.
//!
//! Raising to the power q is a homomorphism. So if h is x^(q^k), then h(h) is x^(q^(2k)), and log n compositions reach n. Each
//! takes 2 sqrt(n) products and one product of matrices of scalars (Brent and Kung, 1978).

use super::{Polynomial, Residues};
use crate::field::{Vectors, on_field};
use crate::runtime::Task;
use crate::{Result, Sequence};
use dashu_base::BitTest;
use dashu_int::UBig;

/// Most polynomials have a small factor. Factors up to about this many bits are looked for first.
const SIEVED_BITS: usize = 32;

/// `size` is that of the field.
pub fn is_irreducible(polynomial: &Polynomial, size: &UBig) -> Result<bool> {
    let degree = polynomial.len().saturating_sub(1);
    if degree < 2 {
        return Ok(degree == 1);
    }
    let ring = Residues::new(polynomial.monic());
    let x = Polynomial::power_of_x(polynomial.field(), 1);
    let task = Task::begin(0);
    let mut product = Polynomial::power_of_x(x.field(), 0);
    let mut power = x.clone();
    for _ in 0..(SIEVED_BITS / (size.bit_len() - 1)).clamp(1, degree / 2) {
        power = ring.pow(&power, size)?;
        product = ring.mul(&product, &power.minus(&x));
    }
    if product.gcd(polynomial).len() > 1 || frobenius(&ring, size, degree, &task)? != x {
        return Ok(false);
    }
    let is_prime = |number: &usize| (2..=number.isqrt()).all(|divisor| !number.is_multiple_of(divisor));
    // The sieve has already covered the prime n itself.
    for prime in (2..degree).filter(|&divisor| degree.is_multiple_of(divisor)).filter(is_prime) {
        if frobenius(&ring, size, degree / prime, &task)?.minus(&x).gcd(polynomial).len() > 1 {
            return Ok(false);
        }
    }
    Ok(true)
}

/// x^(q^k).
fn frobenius(ring: &Residues, size: &UBig, k: usize, task: &Task) -> Result<Polynomial> {
    let composition = 2 * ring.modulus.len().isqrt();
    let (mut power, done) = match k / 2 * (size.bit_len() - 1) > composition {
        true => (at_itself(ring, &frobenius(ring, size, k / 2, task)?, task)?, k / 2 * 2),
        false => (Polynomial::power_of_x(ring.modulus.field(), 1), 0),
    };
    for _ in done..k {
        power = ring.pow(&power, size)?;
    }
    Ok(power)
}

/// h(h). Each block of coefficients is a combination of the first powers of h, and Horner's rule joins the blocks.
fn at_itself(ring: &Residues, h: &Polynomial, task: &Task) -> Result<Polynomial> {
    let field = h.field();
    let degree = ring.modulus.len() - 1;
    let block = degree.isqrt();
    let mut powers = Vec::new();
    let mut stride = Polynomial::power_of_x(field, 0);
    for _ in 0..block {
        powers.push(stride.coefficients().part(0, degree));
        stride = ring.mul(&stride, h);
        task.advance(0)?;
    }
    let mut value = Polynomial::zero(field);
    for start in (0..h.len()).step_by(block).rev() {
        value = ring.mul(&value, &stride).plus(&combination(&powers, &h.coefficients().part(start, block)));
        task.advance(0)?;
    }
    Ok(value)
}

fn combination(vectors: &[Sequence], factors: &Sequence) -> Polynomial {
    on_field!(factors.field(), ops => {
        let mut sum = ops.zeros(vectors[0].len());
        let sources: Vec<_> = vectors.iter().map(|vector| vector.words(ops)).collect();
        let scalars: Vec<_> = (0..factors.len()).map(|index| ops.get(factors.words(ops), index)).collect();
        ops.add_combination(&mut sum, &sources, &scalars);
        Polynomial::from_words(factors.field(), ops, sum)
    })
}
