//! How fast the terms of a recurrence grow: the greatest size of a root of its minimal polynomial.

use lincomp_core::Rational;
use lincomp_core::poly::Factor;
use num_complex::Complex64;

const MOST_ROUNDS: usize = 2000;
const TOLERANCE: f64 = 1e-13;
/// Roots whose sizes are this near are taken to tie.
const TIE: f64 = 1e-3;

/// To 12 digits, or `None` if doubles cannot give it.
pub fn growth(factors: &[Factor]) -> Option<f64> {
    let radius = |factor: &Factor| {
        if factor.period.is_some() { Some(1.0) } else { roots(factor)?.iter().map(|root| root.norm()).reduce(f64::max) }
    };
    let largest = factors.iter().try_fold(0.0, |largest: f64, factor| Some(largest.max(radius(factor)?)))?;
    format!("{largest:.11e}").parse().ok()
}

/// The root of greatest size with its multiplicity, if it is real and not 0, and no other is as large.
pub fn leading_root(factors: &[Factor]) -> Option<(f64, usize)> {
    let mut all = Vec::new();
    for factor in factors {
        // A cyclotomic factor has at least two roots of size 1, unless it is linear.
        let own = if factor.period > Some(2) { vec![Complex64::I; 2] } else { roots(factor)? };
        all.extend(own.into_iter().map(|root| (root, factor.multiplicity)));
    }
    all.sort_by(|a, b| b.0.norm().total_cmp(&a.0.norm()));
    let (&(root, multiplicity), others) = all.split_first()?;
    (root.norm() > 0.0 && others.first().is_none_or(|next| next.0.norm() < (1.0 - TIE) * root.norm()))
        .then_some((root.re, multiplicity))
}

/// For a monic polynomial with simple roots, by the iteration of Weierstrass, Durand and Kerner.
fn roots(factor: &Factor) -> Option<Vec<Complex64>> {
    let coefficients = factor.polynomial.coefficients().rationals();
    let float = |number: &Rational| number.numerator().to_f64().value() / number.denominator().to_f64().value();
    let from_top: Vec<_> = coefficients.iter().rev().map(float).collect();
    // Dividing the roots by this leaves each below 2 in size (Fujiwara's bound), so that nothing overflows.
    let scale =
        (1..).zip(&from_top[1..]).map(|(power, value)| value.abs().powf(1.0 / f64::from(power))).fold(0.0, f64::max);
    if from_top.len() == 2 || !scale.is_finite() {
        return from_top.iter().all(|value| value.is_finite()).then(|| vec![(-from_top[1]).into()]);
    }
    let scaled: Vec<_> =
        from_top.iter().enumerate().map(|(power, &value)| (0..power).fold(value, |value, _| value / scale)).collect();
    let mut roots: Vec<_> = (0..scaled.len() - 1).map(|place| Complex64::new(0.4, 0.9).powu(place as u32)).collect();
    for _ in 0..MOST_ROUNDS {
        let mut is_settled = true;
        for place in 0..roots.len() {
            let root = roots[place];
            let value = scaled.iter().fold(Complex64::ZERO, |value, next| value * root + next);
            let others = roots.iter().enumerate().filter(|other| other.0 != place);
            let step = value / others.map(|(_, other)| root - other).product::<Complex64>();
            roots[place] -= step;
            is_settled &= step.norm() < TOLERANCE;
        }
        if is_settled {
            return Some(roots.into_iter().map(|root| root * scale).collect());
        }
    }
    None
}
