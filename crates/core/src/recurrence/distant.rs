//! One coefficient of a rational series, by Bostan and Mori's halving.

use crate::error::past_limit;
use crate::field::{FieldKind, on_field};
use crate::number::Rational;
use crate::poly::{Products, Spectra, fixed};
use crate::runtime::{Task, parallel};
use crate::synthesis::{Want, solve};
use crate::{Element, ErrorKind, Field, Polynomial, Result, Sequence, complexity, limits};
use dashu_base::BitTest;
use dashu_int::UBig;

/// The most terms that are looked through for a simpler subsequence, and the longest step in one.
const SEARCHED_TERMS: usize = 1 << 16;
const LONGEST_STRIDE: usize = 1 << 10;

/// The coefficient of x^index in P / Q, where Q(0) = 1.
pub fn coefficient(numerator: &Polynomial, denominator: &Polynomial, index: &UBig) -> Result<Element> {
    let p = numerator.coefficients();
    let q = denominator.coefficients();
    Polynomial::ensure_workspace(p.field(), 2 * p.len().max(q.len()))?;
    if p.field().is_rational() {
        return match coefficient_exactly(numerator, denominator, index.clone()) {
            Err(error) if error.kind() == ErrorKind::Limit => {
                by_subsequence(numerator, denominator, index)?.ok_or(error)
            }
            outcome => outcome,
        };
    }
    parallel::enter(
        Sequence::bytes_for(q.field(), q.len()) >= parallel::LARGE_BYTES,
        || on_field!(p.field(), field => halve(field, p.words(field).to_vec(), q.words(field).to_vec(), index, |_, _| Ok(()))),
    )
}

/// A far term can be small though the sequence grows, as every other one of 1, 1, 4, 1, 16, 1 is. Then some terms at
/// equal steps, among them that one, have a shorter recurrence. This looks for the step modulo a prime.
fn by_subsequence(numerator: &Polynomial, denominator: &Polynomial, index: &UBig) -> Result<Option<Element>> {
    let order = numerator.len().max(denominator.len() - 1);
    let longest = (SEARCHED_TERMS / (2 * order)).min(LONGEST_STRIDE);
    let image = Field::prime((1u64 << 61) - 1)?;
    let reduced =
        |polynomial: &Polynomial| Sequence::new(&image, polynomial.coefficients().iter()).map(Polynomial::new);
    let (Ok(p), Ok(q), 2..) = (reduced(numerator), reduced(denominator), longest) else { return Ok(None) };
    let len = 2 * order * longest;
    let series = p.segment(q.series_inverse(len).coefficients(), 0, len);
    for stride in 2..=longest {
        let start = index % stride;
        if complexity(&series.slice(0..2 * order * stride).decimated(start, stride))? >= order {
            continue;
        }
        let term = |count: usize| coefficient_exactly(numerator, denominator, start + count * stride);
        let terms = Sequence::new(numerator.field(), (0..2 * order).map(term).collect::<Result<Vec<_>>>()?)?;
        let solution = solve(&terms, Want::Leading)?;
        if solution.complexity < order {
            let denominator = solution.connection.expect("the polynomial was asked for");
            let numerator = Polynomial::new(denominator.segment(&terms, 0, solution.complexity));
            return coefficient(&numerator, &denominator, &(index / stride)).map(Some);
        }
    }
    Ok(None)
}

/// Over Q, by halving alone.
fn coefficient_exactly(numerator: &Polynomial, denominator: &Polynomial, index: impl Into<UBig>) -> Result<Element> {
    let FieldKind::Rationals(field) = numerator.field().kind() else { unreachable!("the series is over Q") };
    let [p, q] = [numerator, denominator].map(|polynomial| polynomial.coefficients().words(field).to_vec());
    halve(field, p, q, &index.into(), check_growth)
}

/// Multiplying above and below by Q(-x) leaves a series in x^2 below, so only half of the numerator matters.
fn halve<F: Products>(
    field: &F,
    mut p: Vec<F::Word>,
    mut q: Vec<F::Word>,
    index: &UBig,
    check: impl Fn(&[F::Word], &UBig) -> Result<()>,
) -> Result<Element> {
    let task = Task::begin(index.bit_len());
    let minus_one = field.neg(&field.one());
    for bit in 0..index.bit_len() {
        // Coefficients past the index cannot matter.
        let reach = if index.bit_len() - bit < 40 {
            usize::try_from(index >> bit).map_or(usize::MAX, |index| index + 1)
        } else {
            usize::MAX
        };
        let halves = |words: &[F::Word]| {
            [0, 1].map(|start| {
                field.pack((start..field.significant(words).min(reach)).step_by(2).map(|at| field.get(words, at)))
            })
        };
        let [p_even, p_odd] = halves(&p);
        let [q_even, q_odd] = halves(&q);
        let top = if index.bit(bit) {
            [p_odd, field.scaled(&p_even, 0, &minus_one)]
        } else {
            [p_even, field.scaled(&p_odd, 1, &minus_one)]
        };
        let matrix = [&top[0][..], &top[1], &q_even, &field.scaled(&q_odd, 1, &minus_one)];
        [p, q] = fixed(field.multiply(&matrix, &[&q_even, &q_odd], 2, Spectra::default()));
        task.advance(1)?;
        if field.significant(&p) == 0 {
            break;
        }
        check(&q, &(index >> (bit + 1)))?;
    }
    Ok(Element(field.number(&field.get(&p, 0))))
}

/// Unless every root is a root of unity, the coefficients double in length at each halving, which foretells the end.
fn check_growth(denominator: &[Rational], remaining: &UBig) -> Result<()> {
    // A root's size shows in coefficient i to at most the power i. Binomial coefficients account for the allowance.
    let growth =
        |(power, value): (usize, &Rational)| value.height_bits().saturating_sub(denominator.len() + 16) / power;
    let bits = denominator.iter().enumerate().skip(1).map(growth).max().unwrap_or(0);
    if remaining * bits > UBig::from(limits::DIGITS * 10 / 3) {
        return Err(past_limit!("that term is too large to hold: it is past the limit of {} digits", limits::DIGITS)
            .advise("with `mod`, or a finite `field`, any index works"));
    }
    Ok(())
}
