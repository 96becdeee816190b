//! The general algorithm modulo q^e, which is right on every input.
//!
//! Let S be the series of the terms. The pairs (C, N) with C S = N modulo z^k form a module. A pair's *degree* is the greater
//! of deg C and deg N + 1, and the complexity is the least degree of a pair in which C(0) is a unit. The invariant is that
//! the rows are a minimal Groebner basis of that module. Over a field it has two rows, the paper's f and g. Here a row's
//! leading coefficient may be a power of q, and then it need not make longer rows redundant.
//!
//! Each term is one more condition, which a row misses by its *discrepancy* D. Going up the rows, the *pivot* is the one so
//! far whose D has the fewest factors q:
//!
//! ```text
//! the pivot's D divides this D:   row <- row - (D / pivot's D) pivot                         its leading term stays
//! otherwise, it becomes the pivot, and gives two rows:   z row,   and   q^j row - (...) pivot,  for the least j that will do
//! ```
//!
//! Rows whose leading term another divides are then dropped. At most 2e remain, and on random terms three or four. The cost
//! is O(n L) for each. Reeds and Sloane's algorithm (SIAM J. Comput. 14, 1985) keeps all 2e.
//!
//! Source: E. Byrne and P. Fitzpatrick, *Hamming metric decoding of alternant codes over Galois rings* (IEEE Trans. Inform.
//! Theory 48, 2002), without the rows that are redundant.

use super::parts::{ModulusPart, PartOutcome};
use crate::Result;
use crate::field::{FieldOps, Unpacked, Vectors, Zeroable};
use crate::number::gcd;
use crate::runtime::Task;
use dashu_base::UnsignedAbs;

#[derive(Clone)]
struct RingRow<S> {
    /// C divided by z^`shift`. N is not kept, since it has no say in any later discrepancy.
    c: Vec<S>,
    shift: usize,
    degree: usize,
    /// Whether its leading term is in N, and not in C.
    leads_in_n: bool,
    /// The factors q in its leading coefficient.
    lead_valuation: usize,
    /// A row that was just multiplied by z misses the next term by what it missed the last.
    discrepancy: Option<S>,
}

/// A discrepancy that is not zero: q^valuation times a unit.
struct Miss<S> {
    valuation: usize,
    unit: S,
}

struct RingPivot<S> {
    /// Where z times it stands among the new rows.
    place: usize,
    valuation: usize,
    /// Minus the inverse of its unit.
    scale: S,
}

struct Basis<'a, R: Unpacked> {
    ring: &'a R,
    part: &'a ModulusPart,
    /// q^j, for each j below e.
    powers: Vec<R::Scalar>,
}

/// The connection polynomial, with L + 1 coefficients.
pub fn solve<R: Unpacked + FieldOps>(
    ring: &R,
    part: &ModulusPart,
    terms: &[R::Scalar],
) -> Result<PartOutcome<Vec<R::Scalar>>> {
    let q = ring.known_scalar(&part.q.clone().into());
    let powers = std::iter::successors(Some(ring.one()), |power| Some(ring.mul(power, &q))).take(part.e).collect();
    let basis = Basis { ring, part, powers };
    let first =
        RingRow { c: vec![ring.one()], shift: 0, degree: 0, leads_in_n: false, lead_valuation: 0, discrepancy: None };
    let second = RingRow { c: Vec::new(), degree: 1, leads_in_n: true, discrepancy: Some(ring.one()), ..first };
    let mut rows = vec![first, second];

    let latest_first = ring.reversed(terms, terms.len());
    // Step k takes time in proportion to k.
    let task = Task::begin(terms.len().saturating_mul(terms.len()) / 2);
    for k in 0..terms.len() {
        rows = match basis.step(rows, &latest_first[terms.len() - 1 - k..]) {
            Ok(rows) => rows,
            Err(factor) => return Ok(Err(factor)),
        };
        task.advance(k)?;
    }
    Ok(basis.shortest(rows))
}

impl<R: Unpacked + FieldOps> Basis<'_, R> {
    /// Takes in the first of `latest_first`.
    fn step(&self, rows: Vec<RingRow<R::Scalar>>, latest_first: &[R::Scalar]) -> PartOutcome<Vec<RingRow<R::Scalar>>> {
        let ring = self.ring;
        let mut next = Vec::<RingRow<R::Scalar>>::with_capacity(rows.len() + 2);
        let mut pivot: Option<RingPivot<R::Scalar>> = None;
        for mut row in rows {
            let discrepancy = row.discrepancy.take().unwrap_or_else(|| ring.dot(&row.c, latest_first, row.shift));
            let Some(miss) = self.miss(&discrepancy) else {
                next.push(row);
                continue;
            };
            if let Some(pivot) = pivot.as_ref().filter(|pivot| pivot.valuation <= miss.valuation) {
                self.cancel(&mut row, &miss, pivot, &next[pivot.place]);
                next.push(row);
                continue;
            }

            let j = pivot.as_ref().map_or(self.part.e, |pivot| pivot.valuation) - miss.valuation;
            if row.lead_valuation + j < self.part.e {
                let c = ring.scaled(&row.c, 0, &self.powers[j]);
                let mut multiple = RingRow { c, lead_valuation: row.lead_valuation + j, discrepancy: None, ..row };
                if let Some(pivot) = &pivot {
                    let miss = Miss { valuation: pivot.valuation, unit: miss.unit.clone() };
                    self.cancel(&mut multiple, &miss, pivot, &next[pivot.place]);
                }
                next.push(multiple);
            }
            let scale = ring.neg(&self.inverse(&miss.unit)?);
            pivot = Some(RingPivot { place: next.len(), valuation: miss.valuation, scale });
            next.push(RingRow { shift: row.shift + 1, degree: row.degree + 1, discrepancy: Some(discrepancy), ..row });
        }

        next.sort_by_key(|row| (row.degree, row.leads_in_n, row.lead_valuation));
        let mut least = [self.part.e; 2];
        next.retain(|row| {
            let least = &mut least[usize::from(row.leads_in_n)];
            let is_needed = row.lead_valuation < *least;
            *least = row.lead_valuation.min(*least);
            is_needed
        });
        Ok(next)
    }

    /// Adds the multiple of the pivot that makes the row fit. `shifted` is z times the pivot.
    fn cancel(
        &self,
        row: &mut RingRow<R::Scalar>,
        miss: &Miss<R::Scalar>,
        pivot: &RingPivot<R::Scalar>,
        shifted: &RingRow<R::Scalar>,
    ) {
        let ring = self.ring;
        let factor = ring.mul(&ring.mul(&miss.unit, &pivot.scale), &self.powers[miss.valuation - pivot.valuation]);
        let pivot_shift = shifted.shift - 1;
        if pivot_shift < row.shift {
            row.c.splice(0..0, ring.zeros(row.shift - pivot_shift));
            row.shift = pivot_shift;
        }
        let offset = pivot_shift - row.shift;
        row.c.resize(row.c.len().max(offset + shifted.c.len()), R::Scalar::default());
        ring.add_scaled(&mut row.c, offset, &shifted.c, &factor);
    }

    /// `None` for zero. If q is not prime, the unit may turn out to be none.
    fn miss(&self, scalar: &R::Scalar) -> Option<Miss<R::Scalar>> {
        let mut unit = self.ring.number(scalar).numerator().unsigned_abs();
        let valuation = (!scalar.is_zero()).then(|| unit.remove(&self.part.q).expect("neither is zero"))?;
        Some(Miss { valuation, unit: self.ring.known_scalar(&unit.into()) })
    }

    /// For a scalar that q does not divide.
    fn inverse(&self, unit: &R::Scalar) -> PartOutcome<R::Scalar> {
        self.ring.inverse(unit).ok_or_else(|| gcd(&self.ring.number(unit).numerator().unsigned_abs(), &self.part.q))
    }

    /// A sum of multiples of rows has a unit for C(0) only if one of those rows has.
    fn shortest(&self, rows: Vec<RingRow<R::Scalar>>) -> PartOutcome<Vec<R::Scalar>> {
        let ring = self.ring;
        let is_leading = |row: &RingRow<R::Scalar>| {
            row.shift == 0 && self.miss(&ring.get(&row.c, 0)).is_some_and(|constant| constant.valuation == 0)
        };
        let row = rows.into_iter().find(is_leading).expect("the terms have some recurrence");
        Ok(ring.extract(&ring.scaled(&row.c, 0, &self.inverse(&row.c[0])?), 0, row.degree + 1))
    }
}
