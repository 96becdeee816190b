//! What several sequences, or the entries of a sequence of matrices, share: their generator, and the evidence for it.
//!
//! Several sequences are matrices of one row, and only they may differ in length.

use super::find;
use crate::arch::Isa;
use crate::evidence::equations_needed;
use crate::field::clear_denominators;
use crate::number::Rational;
use crate::poly::dense;
use crate::poly::integers::largest_bits;
use crate::runtime::Task;
use crate::synthesis::lifting::{lift, minor_bits, primes_for_system};
use crate::synthesis::modular::{finite_images, reduce};
use crate::synthesis::{Image, MatrixGenerator, joint, minimal_generator};
use crate::{Evidence, Polynomial, Result, Sequence};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// A synthesis counts the evidence more closely. It is run for that alone if it needs no more steps than this.
const CHEAP_STEPS: usize = 1 << 30;
/// The quadratic synthesis is the quicker one while the order is below this many times the number of sequences, or three
/// times that over GF(2).
const QUADRATIC_ORDER: usize = if cfg!(test) { 4 } else { 48 };

pub struct SharedRule {
    pub degrees: Vec<usize>,
    /// As in [`MatrixGenerator`].
    pub connection: Vec<Sequence>,
    pub evidence: Evidence,
}

/// A generator, before the equations to spare are counted.
struct Tested {
    degrees: Vec<usize>,
    connection: Vec<Sequence>,
    /// How many equations it has met that it could have failed. It is negative if another of those degrees fits.
    tested: i64,
}

/// The entries of the matrices, row by row, and what is known of them before any synthesis.
struct SharedProblem {
    /// With one row, the longest is first.
    entries: Vec<Sequence>,
    rows: usize,
    /// Over Q, the entries modulo a prime. Otherwise the entries themselves.
    images: Vec<Sequence>,
    /// The lengths of the columns that are no combination of others.
    lengths: Vec<usize>,
    needed: i64,
}

impl SharedRule {
    /// `entries` has the sequence of each entry of the matrices, row by row, over one field.
    pub fn find(entries: &[Sequence], rows: usize) -> Result<Self> {
        let problem = SharedProblem::new(entries, rows)?;
        let found =
            if entries[0].field().is_rational() { problem.over_q()? } else { problem.in_field(&problem.entries)? };
        Ok(problem.counted(found))
    }

    /// Over Q, all but the connection, if one prime proves that much. It does for terms with no pattern, whose connection
    /// is far larger than they are.
    pub fn verdict(entries: &[Sequence], rows: usize) -> Result<Option<Self>> {
        if !entries[0].field().is_rational() || entries.len() > entries[0].len() {
            return Ok(None);
        }
        let problem = SharedProblem::new(entries, rows)?;
        let generator = minimal_generator(&problem.images, rows, false)?;
        Ok(generator.has_full_rank.then(|| problem.counted(problem.tested(generator))))
    }
}

impl SharedProblem {
    fn new(entries: &[Sequence], rows: usize) -> Result<Self> {
        let mut entries = entries.to_vec();
        entries.sort_by_key(|entry| Reverse(entry.len()));
        let images = finite_images(&entries);
        let columns = entries.len() / rows;
        let mut stacked = images[..columns].to_vec();
        for (place, entry) in images.iter().enumerate().skip(columns) {
            stacked[place % columns].append(entry)?;
        }
        let lengths = independent_lengths(&stacked)?.into_iter().map(|len| len / rows).collect();
        Ok(Self { needed: equations_needed(entries[0].field().size()), entries, rows, images, lengths })
    }

    /// The row of highest degree has the fewest equations, and as many unknowns as the complexity.
    fn counted(&self, Tested { degrees, connection, tested }: Tested) -> SharedRule {
        let highest = *degrees.iter().max().expect("there is a row");
        let equations: usize = self.lengths.iter().map(|len| len.saturating_sub(highest)).sum();
        let spare = equations as i64 - degrees.iter().sum::<usize>() as i64;
        SharedRule {
            degrees,
            connection,
            evidence: Evidence::of_equations(self.entries[0].field().size(), spare, tested),
        }
    }

    /// For the entries, or for their images modulo a prime.
    fn in_field(&self, entries: &[Sequence]) -> Result<Tested> {
        let len = entries[0].len();
        let common = if self.rows == 1 { by_common_multiple(entries)? } else { None };
        let Some(mut common) = common else { return self.by_synthesis(entries, len) };
        let order = common.degrees[0];
        let steps =
            (entries.len().saturating_mul(len)).saturating_mul(Sequence::bytes_for(entries[0].field(), order) / 8);
        if common.tested < self.needed && steps <= CHEAP_STEPS {
            return self.by_synthesis(entries, order);
        }
        // Each independent sequence that is as long as the first has tested it at least once more.
        common.tested += self.lengths.iter().skip(1).filter(|&&other| other == len).count() as i64;
        Ok(common)
    }

    /// No degree is above `most`.
    fn by_synthesis(&self, entries: &[Sequence], most: usize) -> Result<Tested> {
        let order = if entries[0].field().is_binary() { most / 3 } else { most };
        let is_quadratic = self.rows == 1 && order < QUADRATIC_ORDER * entries.len();
        Ok(self.tested(if is_quadratic {
            joint::solve(entries)?
        } else {
            minimal_generator(entries, self.rows, true)?
        }))
    }

    fn tested(&self, MatrixGenerator { degrees, connection, is_unique, leads, .. }: MatrixGenerator) -> Tested {
        // A column that is another one shifted is predicted from early on, whatever the terms are. Such columns show as a gap
        // in the leads that chance would hardly leave, and only those below the gap count.
        let is_gap = |&below: &usize| {
            (below * (leads.len() - below)) as i64 * (leads[below] - leads[below - 1] - 1) >= self.needed
        };
        let counted = (1..leads.len()).find(is_gap).unwrap_or(leads.len());
        let lead = match leads.is_empty() {
            true => self.entries[0].len().saturating_sub(*degrees.iter().max().expect("there is a row")) as i64,
            false => leads[..counted].iter().sum(),
        };
        Tested { degrees, connection, tested: if is_unique { lead.max(0) } else { -1 } }
    }

    /// The answer modulo primes is lifted, and proved to fit. If that fails, the synthesis runs on the fractions themselves.
    ///
    /// The degrees are also the least over Q:
    /// - If the answer modulo a prime is unique, its equations have full rank there, and so over Q. No lower degree can then fit.
    /// - Otherwise, suppose that a lower degree fits over Q. A prime can miss it only by dividing a certain minor of the
    ///   equations. So the lifting goes on until the product of the primes exceeds every minor.
    fn over_q(&self) -> Result<Tested> {
        let len = self.entries[0].len();
        // Sequences that span every one of their length leave all their terms free, and any coefficients will do.
        if self.rows == 1 && len > 1 && self.lengths.iter().filter(|&&own| own == len).count() == len {
            let connection = vec![Sequence::unit(self.entries[0].field()).part(0, len + 1)];
            return Ok(Tested { degrees: vec![len], connection, tested: -1 });
        }
        let sample = self.in_field(&self.images)?;
        let is_unique = sample.tested >= 0;
        let complexity = sample.degrees.iter().sum();
        let bits = self.entries.iter().map(|entry| largest_bits(&clear_denominators(entry.rationals()).0));
        let bits = bits.max().expect("there is a sequence");
        // One answer among many is a sum of the solutions of several systems, so its fractions can be longer.
        let most_primes = primes_for_system(complexity, bits) * if is_unique { 1 } else { 4 };
        let task = Task::begin(most_primes);
        let image = |&p: &u64| -> Result<Option<Image>> {
            task.advance(1)?;
            let residues: Option<Vec<_>> =
                self.entries.iter().map(|entry| reduce(entry.rationals(), p, Isa::active())).collect();
            let own = residues.map(|residues| self.in_field(&residues)).transpose()?;
            let own = own.filter(|own| own.degrees == sample.degrees && (own.tested >= 0) == is_unique);
            Ok(own
                .map(|own| Image::new(p, &own.connection.iter().map(Sequence::residues).collect::<Vec<_>>().concat())))
        };
        let divided = |multiple: &[IBig], scale: &IBig| -> Vec<_> {
            let mut fractions = multiple.iter().map(|integer| Rational::new(integer.clone(), scale.clone()));
            let entry = |like: &Sequence| Sequence::of_rationals(fractions.by_ref().take(like.len()).collect());
            sample.connection.iter().map(entry).collect()
        };
        let is_proved = |candidate: &[IBig], modulus: &UBig| {
            let is_least = is_unique || modulus.bit_len() > minor_bits(complexity, bits);
            task.advance(0).map(|()| is_least && !candidate[0].is_zero() && self.obeys(&divided(candidate, &IBig::ONE)))
        };
        let images = |batch: &[u64]| batch.iter().map(image).filter_map(Result::transpose).collect();
        match lift(sample.connection.iter().map(Sequence::len).sum(), most_primes, images, is_proved)? {
            Some(multiple) => Ok(Tested { connection: divided(&multiple, &multiple[0]), ..sample }),
            None => self.by_synthesis(&self.entries, 0),
        }
    }

    fn obeys(&self, connection: &[Sequence]) -> bool {
        let columns = self.entries.len() / self.rows;
        dense::product(connection, &self.entries, self.rows).iter().enumerate().all(|(place, product)| {
            let degree = connection[place / columns * self.rows].len() - 1;
            product.slice(degree..self.entries[place].len()).first_nonzero().is_none()
        })
    }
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

/// The least common multiple of the sequences' own polynomials, if that is sure to be the answer.
///
/// Let c serve the sequences so far, and let what it leaves of the next have complexity d. If that one has at least L + d
/// terms, every polynomial of degree L that serves it and is a multiple of c is a multiple of c times that polynomial too.
fn by_common_multiple(sequences: &[Sequence]) -> Result<Option<Tested>> {
    let mut connection = Polynomial::power_of_x(sequences[0].field(), 0);
    let mut order = 0;
    // The greatest L for which each step so far is sure.
    let mut surely = sequences[0].len();
    for terms in sequences {
        let rest = connection.segment(terms, order, terms.len().saturating_sub(order));
        if rest.first_nonzero().is_none() {
            continue;
        }
        let own = find(&rest)?;
        order += own.complexity();
        surely = surely.min(terms.len() - own.complexity());
        if order > surely {
            return Ok(None);
        }
        connection = connection.times(&own.connection);
    }
    let connection = vec![connection.coefficients().part(0, order + 1)];
    Ok(Some(Tested { degrees: vec![order], connection, tested: (surely - order) as i64 }))
}
