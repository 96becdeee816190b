//! A far term of a recurrence with polynomial coefficients, modulo a prime, by baby steps and giant steps.
//!
//! One step is a matrix M(n), of polynomials of degree d. So k steps from n + j k are a matrix of polynomials in j, of degree
//! k d, and its values at j = 0 ... k d determine it. One product of polynomials gives its values at four times as many j.
//! Multiplied in pairs, those are the same for 2k steps. A distance N takes O(M(sqrt(N d))) for each entry.
//!
//! Source: A. Bostan, P. Gaudry and E. Schost, *Linear recurrences with polynomial coefficients and application to integer
//! factorization and Cartier-Manin operator* (SIAM J. Comput. 36, 2007).

use crate::runtime::Task;
use crate::{Field, Polynomial, Result, Sequence};
use std::ops::Range;

/// The memory of a jump grows with the square root of its distance.
const FURTHEST: u64 = 1 << 44;
/// A jump is below the square of the prime, so in a small field it takes several. This is the most.
const MOST_JUMPS: u64 = 64;

/// The polynomials p_0 to p_r of a recurrence, in the ordinal n, which is `first_ordinal` at place 0.
pub struct Coefficients<'a> {
    pub coefficients: &'a [Sequence],
    pub first_ordinal: i64,
}

impl Coefficients<'_> {
    fn order(&self) -> usize {
        self.coefficients.len() - 1
    }
}

/// The degree of the operator, and how many distinct values of j there are, if there are enough to gain by.
fn room(operator: &Coefficients) -> Option<(usize, usize)> {
    let field = operator.coefficients[0].field();
    let degree = operator.coefficients.iter().map(Sequence::len).max()?.checked_sub(1)?.max(1);
    let p = usize::try_from(field.p()).unwrap_or(usize::MAX);
    (!field.is_rational() && p / degree >= 256).then_some((degree, p))
}

/// The furthest place that jumps reach.
pub fn reach(operator: &Coefficients) -> usize {
    let Some((degree, p)) = room(operator) else { return 0 };
    let reach = (p as u64).saturating_mul((p / degree / 8) as u64).saturating_mul(MOST_JUMPS).min(FURTHEST);
    usize::try_from(1u64 << reach.ilog2()).unwrap_or(0)
}

/// Whether a jump is quicker than this many steps. It takes a product for each entry of the matrix.
pub fn pay(operator: &Coefficients, distance: usize) -> bool {
    let order = operator.order();
    room(operator).is_some() && distance.isqrt() > order * (order + 30)
}

/// Values of the matrix of some steps, row by row, and of the denominator that it leaves, each at j = 0, 1, 2 and so on.
struct Samples {
    order: usize,
    entries: Vec<Sequence>,
}

/// From the latest terms before these places, those before a place near their end, and that place.
/// `None` if p_0 has a root on the way.
pub fn jump(operator: &Coefficients, latest: &Sequence, places: Range<usize>) -> Result<Option<(Sequence, usize)>> {
    let (degree, p) = room(operator).expect("the jump pays");
    let field = latest.field();
    let needed = |steps: usize| 4 * steps * degree + 2;
    let doublings = (0..).take_while(|&done| needed(1 << done) <= p.min(places.len() >> done >> 1)).count();
    let count = (places.len() >> doublings).min(p);
    Polynomial::ensure_workspace(field, count.saturating_mul(operator.order().pow(2) + 4) / 2)?;
    let factorials = Factorials::new(field, count.max(needed(1 << doublings >> 1)).min(p));
    let task = Task::begin(2 << doublings);
    let mut samples = Samples::of_one_step(operator, places.start, degree + 1)?;
    for done in 0..doublings {
        samples = samples.extended(needed(1 << done), &factorials, &task)?.paired();
        task.advance(1 << done)?;
    }
    samples = samples.extended(count, &factorials, &task)?;

    let mut latest = latest.clone();
    while !samples.entries[0].is_empty() {
        if samples.entries[0].len() % 2 == 1 {
            let Some(later) = samples.apply_first(&latest)? else { return Ok(None) };
            latest = later;
        }
        samples = samples.paired();
    }
    Ok(Some((latest, places.start + (count << doublings))))
}

impl Samples {
    /// A step moves the latest terms, oldest first, up by one.
    fn of_one_step(operator: &Coefficients, place: usize, count: usize) -> Result<Self> {
        let order = operator.order();
        let field = operator.coefficients[0].field();
        let indices = Sequence::counting(field, i128::from(operator.first_ordinal) + place as i128, count);
        let values = |coefficients: &Sequence| {
            let polynomial = Polynomial::new(coefficients.clone());
            Sequence::new(field, indices.iter().map(|n| polynomial.evaluate(n)).collect::<Result<Vec<_>>>()?)
        };
        let values = operator.coefficients.iter().map(values).collect::<Result<Vec<_>>>()?;
        let entry = |place: usize| match (place / order + 1, place % order) {
            (row, column) if row == order => values[order - column].scaled(&(-1).into(), 0),
            (row, column) if row == column => values[0].clone(),
            _ => Sequence::zeros(field, count),
        };
        Ok(Self { order, entries: (0..order * order).map(entry).chain([values[0].clone()]).collect() })
    }

    /// To `count` values, by Lagrange's formula: f(m) = m! / (m - n)! times the sum of f(i) w(i) / (m - i), for i below n.
    fn extended(mut self, count: usize, factorials: &Factorials, task: &Task) -> Result<Self> {
        let known = self.entries[0].len();
        if count <= known {
            return Ok(Self { entries: self.entries.iter().map(|entry| entry.part(0, count)).collect(), ..self });
        }
        let more = count - known;
        let inverses = factorials.inverses.part(0, known);
        let signs = Sequence::new(inverses.field(), (0..known).rev().map(|power| if power % 2 == 0 { 1 } else { -1 }))?;
        let weights = inverses.times_each(&inverses.reversed()).times_each(&signs);
        let scales = factorials.values.part(known, more).times_each(&factorials.inverses);
        let reciprocals =
            factorials.inverses.part(0, count).times_each(&factorials.values.part(0, count).scaled(&1.into(), 1));
        for entry in &mut self.entries {
            let sums = Polynomial::new(entry.times_each(&weights)).segment(&reciprocals, known, more);
            entry.append(&sums.times_each(&scales))?;
            task.advance(0)?;
        }
        Ok(self)
    }

    /// Each value at an odd j, times the one before it. There is an even number of them.
    fn paired(&self) -> Self {
        let order = self.order;
        let [early, late] =
            [0, 1].map(|start| self.entries.iter().map(|entry| entry.decimated(start, 2)).collect::<Vec<_>>());
        let entry = |place: usize| {
            let products =
                (0..order).map(|k| late[place / order * order + k].times_each(&early[k * order + place % order]));
            products.reduce(|sum, product| sum.plus_multiple(&1.into(), &product, 0)).expect("the order is positive")
        };
        let denominator = late[order * order].times_each(&early[order * order]);
        Self { order, entries: (0..order * order).map(entry).chain([denominator]).collect() }
    }

    /// Takes off the first value, and applies it to the latest terms. `None` if its denominator is zero.
    fn apply_first(&mut self, latest: &Sequence) -> Result<Option<Sequence>> {
        let field = latest.field();
        let first = Sequence::new(field, self.entries.iter().map(|entry| entry.at(0)))?;
        self.entries.iter_mut().for_each(|entry| *entry = entry.slice(1..usize::MAX));
        let denominator = first.at(self.order * self.order);
        if denominator == 0.into() {
            return Ok(None);
        }
        Sequence::new(field, (0..self.order).map(|row| field.div(&latest.dot(&first, row * self.order), &denominator)))
            .map(Some)
    }
}

/// k! and its inverse, for each k below some bound that is no more than the prime.
struct Factorials {
    values: Sequence,
    inverses: Sequence,
}

impl Factorials {
    fn new(field: &Field, len: usize) -> Self {
        let factors = Sequence::counting(field, 1, len - 1);
        let values = factors.running_products();
        let inverses = factors.reversed().running_products().reversed().scaled(&field.inv(&values.at(len - 1)), 0);
        Self { values, inverses }
    }
}
