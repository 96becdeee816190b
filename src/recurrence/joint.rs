//! One recurrence for several sequences, and how far they justify it.

use super::linear::linear_recurrence;
use super::{Recurrence, find};
use crate::arch::Isa;
use crate::error::invalid;
use crate::evidence::{self, equations_needed};
use crate::field::clear_denominators;
use crate::number::Rational;
use crate::poly::integers::largest_bits;
use crate::runtime::Task;
use crate::synthesis::lifting::{lift, minor_bits, primes_for_system};
use crate::synthesis::modular::{finite_images, reduce};
use crate::synthesis::{Image, first_miss, joint};
use crate::{Doubt, Element, Evidence, Polynomial, Result, Sequence};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The quadratic algorithm counts the evidence more closely. It is run for that alone if it needs no more steps than this.
const CHEAP_STEPS: usize = 1 << 30;

/// Finds the shortest linear recurrence that produces every one of some sequences over one field. They may differ in length.
///
/// For w independent sequences, about L + L/w terms of each determine a recurrence of order L. The time is quasi-linear if one
/// sequence has 2L terms, and otherwise O(w n L).
///
/// ```
/// use lincomp::{Field, Sequence};
/// let rows = [[1, 2, 4, 8, 16], [1, 3, 9, 27, 81]].map(|row| Sequence::new(&Field::rationals(), row).unwrap());
/// let recurrence = lincomp::find_together(&rows)?;
/// assert_eq!(recurrence.coefficients().to_string(), "5,-6");
/// assert_eq!(recurrence.next_terms(1)?[1].to_string(), "243");
/// # Ok::<(), lincomp::Error>(())
/// ```
pub fn find_together(sequences: &[Sequence]) -> Result<JointRecurrence> {
    let field = sequences.first().ok_or_else(|| invalid!("there are no sequences"))?.field();
    sequences.iter().try_for_each(|other| field.ensure_same(other.field()))?;
    let mut rows = sequences.to_vec();
    rows.sort_by_key(|row| Reverse(row.len()));
    let needed = equations_needed(field.size());
    let images = finite_images(&rows);
    let lengths = independent_lengths(&images)?;
    let shared = if field.is_rational() { over_q(&rows, &images, needed)? } else { in_field(&rows, &lengths, needed)? };

    let equations: usize = lengths.iter().map(|len| len.saturating_sub(shared.order)).sum();
    let spare = equations as i64 - shared.order as i64;
    let evidence = Evidence::of_equations(field.size(), spare, shared.tested);
    Ok(JointRecurrence::new(sequences.to_vec(), shared.order, shared.connection, evidence))
}

/// The shortest recurrence s(k) = r_1 s(k-1) + ... + r_L s(k-L) that several sequences share, with those sequences.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JointRecurrence {
    sequences: Vec<Sequence>,
    order: usize,
    connection: Polynomial,
    evidence: Evidence,
}

impl JointRecurrence {
    /// A recurrence that is already known.
    pub(crate) fn new(sequences: Vec<Sequence>, order: usize, connection: Polynomial, evidence: Evidence) -> Self {
        Self { sequences, order, connection, evidence }
    }

    /// The joint linear complexity L: the order of the recurrence.
    pub fn complexity(&self) -> usize {
        self.order
    }

    /// How far the sequences justify it. Those that follow from the others, or from their shifts, count for nothing.
    pub fn evidence(&self) -> Evidence {
        self.evidence
    }

    /// The reasons to distrust it, even if it is confirmed.
    pub fn doubts(&self) -> Vec<Doubt> {
        let size = self.connection.field().size();
        evidence::of_recurrence(&self.sequences, size, self.order, &self.evidence, || Ok(self.coefficients()))
            .expect("the polynomial is at hand")
    }

    /// r_1 to r_L.
    pub fn coefficients(&self) -> Sequence {
        self.connection.coefficients().part(1, self.order).scaled(&(-1).into(), 0)
    }

    /// The next `count` terms of each sequence. One of fewer than L terms cannot be continued, and gets none.
    pub fn next_terms(&self, count: usize) -> Result<Vec<Sequence>> {
        self.for_each(|recurrence| recurrence.next_terms(count))
    }

    /// Likewise, from the term at `index`, which is as for [`Recurrence::term`].
    pub fn terms_from(&self, index: impl Into<Element>, count: usize) -> Result<Vec<Sequence>> {
        let index = index.into();
        self.for_each(|recurrence| recurrence.terms_from(&index, count))
    }

    pub(crate) fn connection(&self) -> &Polynomial {
        &self.connection
    }

    fn for_each(&self, terms_of: impl Fn(Recurrence) -> Result<Sequence>) -> Result<Vec<Sequence>> {
        let own = |terms: &Sequence| match terms.len() < self.order {
            true => Ok(terms.part(0, 0)),
            false => terms_of(Recurrence::known(terms, self.order, self.connection.clone())),
        };
        self.sequences.iter().map(own).collect()
    }
}

linear_recurrence!(JointRecurrence, Vec<Sequence>);

struct Shared {
    order: usize,
    connection: Polynomial,
    /// How many equations it has met that it could have failed. It is negative if another recurrence of that order fits.
    tested: i64,
}

/// The length of each row that is no combination of longer ones. The rows are longest first.
fn independent_lengths(rows: &[Sequence]) -> Result<Vec<usize>> {
    let field = rows[0].field();
    let task = Task::begin(0);
    let mut by_pivot = BTreeMap::<usize, Sequence>::new();
    let mut lengths = Vec::new();
    for row in rows {
        let mut rest = row.clone();
        while let Some(pivot) = rest.first_nonzero() {
            task.advance(0)?;
            let Some(other) = by_pivot.get(&pivot) else {
                by_pivot.insert(pivot, rest.scaled(&field.inv(&rest.at(pivot)), 0));
                lengths.push(row.len());
                break;
            };
            rest = rest.plus_multiple(&field.neg(&rest.at(pivot)), &other.part(0, row.len()), 0);
        }
    }
    // Sequences of zeros are evidence too, as one of them is.
    Ok(if lengths.is_empty() { vec![rows[0].len()] } else { lengths })
}

/// The rows are longest first, and `lengths` are those of the independent ones.
fn in_field(rows: &[Sequence], lengths: &[usize], needed: i64) -> Result<Shared> {
    if let Some(mut shared) = by_common_multiple(rows)? {
        let steps = rows
            .len()
            .saturating_mul(rows[0].len())
            .saturating_mul(Sequence::bytes_for(rows[0].field(), shared.order) / 8);
        if shared.tested >= needed || steps > CHEAP_STEPS {
            // Each independent row that is as long as the first has tested it at least once more.
            shared.tested += lengths.iter().skip(1).filter(|&&len| len == rows[0].len()).count() as i64;
            return Ok(shared);
        }
    }
    by_synthesis(rows, needed)
}

/// The least common multiple of the rows' own polynomials, if that is sure to be the answer.
///
/// Let c serve the rows so far, and let what it leaves of the next row have complexity d. If that row has at least L + d
/// terms, every polynomial of degree L that serves it and is a multiple of c is a multiple of c times that polynomial too.
fn by_common_multiple(rows: &[Sequence]) -> Result<Option<Shared>> {
    let mut connection = Polynomial::power_of_x(rows[0].field(), 0);
    let mut order = 0;
    // The greatest L for which each step so far is sure.
    let mut surely = rows[0].len();
    for row in rows {
        let rest = connection.segment(row, order, row.len().saturating_sub(order));
        if rest.first_nonzero().is_none() {
            continue;
        }
        let own = find(&rest)?;
        order += own.complexity();
        surely = surely.min(row.len() - own.complexity());
        if order > surely {
            return Ok(None);
        }
        connection = connection.times(&own.connection);
    }
    Ok(Some(Shared { order, connection, tested: (surely - order) as i64 }))
}

fn by_synthesis(rows: &[Sequence], needed: i64) -> Result<Shared> {
    let solution = joint::solve(rows)?;
    let leads = &solution.leads;
    // A row that is another one shifted is predicted from early on, whatever the terms are. Such rows show as a gap in the
    // leads that chance would hardly leave, and only those below the gap count.
    let is_gap =
        |&below: &usize| (below * (leads.len() - below)) as i64 * (leads[below] - leads[below - 1] - 1) >= needed;
    let counted = (1..leads.len()).find(is_gap).unwrap_or(leads.len());
    let lead = if leads.is_empty() {
        rows[0].len().saturating_sub(solution.complexity) as i64
    } else {
        leads[..counted].iter().sum()
    };
    let tested = if solution.is_unique { lead.max(0) } else { -1 };
    Ok(Shared { order: solution.complexity, connection: solution.connection, tested })
}

/// The answer modulo primes is lifted, and proved to fit. If that fails, the synthesis runs on the fractions themselves.
///
/// The order is also the least over Q:
/// - If the answer modulo a prime is unique, its equations have full rank there, and so over Q. No lower order can then fit.
/// - Otherwise, suppose that a lower order fits over Q. A prime can miss it only by dividing a certain minor of the equations.
///   So the lifting goes on until the product of the primes exceeds every minor.
fn over_q(rows: &[Sequence], images: &[Sequence], needed: i64) -> Result<Shared> {
    let solve = |images: &[Sequence]| in_field(images, &[], needed);
    let sample = solve(images)?;
    let is_unique = sample.tested >= 0;
    let order = sample.order;
    let integers: Vec<_> = rows.iter().map(|row| clear_denominators(row.rationals()).0).collect();
    let bits = integers.iter().map(|row| largest_bits(row)).max().expect("there is a sequence");
    // One answer among many is a sum of the solutions of several systems, so its fractions can be longer.
    let most_primes = primes_for_system(order, bits) * if is_unique { 1 } else { 4 };
    let task = Task::begin(most_primes);
    let image = |&p: &u64| -> Result<Option<Image>> {
        task.advance(1)?;
        let residues: Option<Vec<_>> = rows.iter().map(|row| reduce(row.rationals(), p, Isa::active())).collect();
        let own = residues.map(|residues| solve(&residues)).transpose()?;
        let own = own.filter(|own| own.order == order && (own.tested >= 0) == is_unique);
        Ok(own.map(|own| Image::new(p, own.connection.coefficients().part(0, order + 1).residues())))
    };
    let is_proved = |candidate: &[IBig], modulus: &UBig| {
        if !is_unique && modulus.bit_len() <= minor_bits(order, bits) {
            return Ok(false);
        }
        for row in integers.iter().filter(|row| row.len() > order) {
            if first_miss(candidate, row, order)?.is_some() {
                return Ok(false);
            }
        }
        Ok(!candidate[0].is_zero())
    };
    let images = |batch: &[u64]| batch.iter().map(image).filter_map(Result::transpose).collect();
    let Some(multiple) = lift(order + 1, most_primes, images, is_proved)? else { return by_synthesis(rows, needed) };
    let coefficients = multiple.iter().map(|entry| Rational::new(entry.clone(), multiple[0].clone()));
    Ok(Shared { connection: Polynomial::new(Sequence::of_rationals(coefficients.collect())), ..sample })
}
