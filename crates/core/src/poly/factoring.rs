//! Factors over a finite field: square-free parts, then by degree, then Cantor and Zassenhaus's splitting.

use super::{Polynomial, Residues, is_irreducible};
use crate::number::{from_limbs, limbs};
use crate::runtime::Task;
use crate::{Element, Result, Sequence};
use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use dashu_int::UBig;

/// This many degrees share one gcd, which costs far more than a product.
const DEGREES_PER_GCD: usize = 32;
/// Below this degree, the search for factors takes no longer than the test of whether there are any.
const TESTED_DEGREE: usize = if cfg!(test) { 64 } else { 2048 };

/// The monic irreducible factors and their multiplicities, by degree and then by coefficients from the top.
pub fn factor(polynomial: &Polynomial, size: &UBig) -> Result<Vec<(Polynomial, usize)>> {
    let mut factors = Vec::new();
    let mut random = ChaCha8Rng::seed_from_u64(0);
    for (part, multiplicity) in square_free(polynomial.monic(), size)? {
        for (product, degree) in by_degree(part, size)? {
            split(product, degree, size, &mut random, &mut |factor| factors.push((factor, multiplicity)))?;
        }
    }
    factors.sort_by_cached_key(|(factor, _)| {
        (factor.len(), factor.coefficients().iter().rev().map(|element| element.0.into_parts().0).collect::<Vec<_>>())
    });
    Ok(factors)
}

fn square_free(polynomial: Polynomial, size: &UBig) -> Result<Vec<(Polynomial, usize)>> {
    let field = polynomial.field().clone();
    let task = Task::begin(0);
    let residue = |power: usize| Element((UBig::from(power) % field.p()).into());
    let slopes = polynomial
        .coefficients()
        .iter()
        .enumerate()
        .skip(1)
        .map(|(power, coefficient)| field.mul(&residue(power), &coefficient));
    let mut repeated = polynomial.gcd(&Polynomial::new(Sequence::new(&field, slopes)?));
    let mut distinct = polynomial.divided(&repeated).0;
    let mut parts = Vec::new();
    for multiplicity in 1.. {
        if distinct.len() == 1 {
            break;
        }
        let more = distinct.gcd(&repeated);
        parts.extend(Some((distinct.divided(&more).0, multiplicity)).filter(|part| part.0.len() > 1));
        repeated = repeated.divided(&more).0;
        distinct = more;
        task.advance(1)?;
    }
    // What is left is a p-th power.
    if let Some(p) = usize::try_from(field.p()).ok().filter(|_| repeated.len() > 1) {
        let root = |coefficient: Element| field.pow(&coefficient, size / field.p());
        let base = Polynomial::new(Sequence::new(&field, repeated.coefficients().decimated(0, p).iter().map(root))?);
        parts.extend(square_free(base, size)?.into_iter().map(|(part, multiplicity)| (part, multiplicity * p)));
    }
    Ok(parts)
}

/// The product of the factors of each degree d, which are those of x^(q^d) - x.
fn by_degree(mut rest: Polynomial, size: &UBig) -> Result<Vec<(Polynomial, usize)>> {
    let x = Polynomial::power_of_x(rest.field(), 1);
    let task = Task::begin(rest.len() / 2);
    let mut ring = Residues::new(rest.clone());
    let mut power = x.clone();
    let mut degree = 0;
    let mut products = Vec::new();
    let mut tested_len = 0;
    while 2 * (degree + 1) < rest.len() {
        // What is left after some small factors is often irreducible, and the test of that is far quicker than this search.
        if rest.len() > TESTED_DEGREE
            && degree > 0
            && std::mem::replace(&mut tested_len, rest.len()) != rest.len()
            && is_irreducible(&rest, size)?
        {
            break;
        }
        let mut differences = Vec::new();
        for _ in 0..DEGREES_PER_GCD.min(rest.len() / 2 - degree) {
            power = ring.pow(&power, size)?;
            differences.push(power.minus(&x));
        }
        let mut common = differences
            .iter()
            .fold(Polynomial::power_of_x(x.field(), 0), |product, next| ring.mul(&product, next))
            .gcd(&rest);
        if common.len() > 1 {
            rest = rest.divided(&common).0;
            ring = if rest.len() > 1 { Residues::new(rest.clone()) } else { ring };
        }
        task.advance(differences.len())?;
        for difference in differences {
            degree += 1;
            let product = if common.len() > 1 { difference.gcd(&common) } else { continue };
            common = common.divided(&product).0;
            products.extend((product.len() > 1).then_some((product, degree)));
        }
    }
    products.extend(rest.degree().filter(|&degree| degree > 0).map(|degree| (rest, degree)));
    Ok(products)
}

/// A random residue's trace in characteristic 2, or its quadratic character otherwise, tells the factors apart.
fn split(
    product: Polynomial,
    degree: usize,
    size: &UBig,
    random: &mut ChaCha8Rng,
    found: &mut dyn FnMut(Polynomial),
) -> Result<()> {
    if product.len() == degree + 1 {
        found(product);
        return Ok(());
    }
    let field = product.field().clone();
    let ring = Residues::new(product.clone());
    loop {
        let element = |_| {
            Element((from_limbs(&(0..=limbs(size).len()).map(|_| random.next_u64()).collect::<Vec<_>>()) % size).into())
        };
        let residue = Polynomial::new(Sequence::new(&field, (1..product.len()).map(element))?);
        let separator = if size % 2u8 == 0 {
            (1..degree * field.degree()).try_fold(residue.clone(), |trace, _| {
                ring.pow(&trace, &2u8.into()).map(|square| square.plus(&residue))
            })?
        } else {
            ring.pow(&residue, &(size.pow(degree) >> 1))?.minus(&Polynomial::power_of_x(&field, 0))
        };
        let part = separator.gcd(&product);
        if part.len() > 1 && part.len() < product.len() {
            split(product.divided(&part).0, degree, size, random, found)?;
            return split(part, degree, size, random, found);
        }
    }
}
