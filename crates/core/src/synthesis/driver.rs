//! The driver: from terms to the pair (f, g) of Norton's construction, for any finite field.
//!
//! Set x = 1, so that f and g are polynomials in z, and let S be the series of the terms. Then the discrepancy of f at term
//! k is coefficient k of f S. The driver takes the terms a chunk at a time. Its invariant, at the start of each chunk, is
//! that (f, g) is the construction's pair for the terms so far, each up to a constant factor.
//!
//! ```text
//! terms      |---- done ----|------ chunk ------|----------- later -----------|
//! residuals                 u = f S,  v = g S        one middle product
//! steps                     M = recursion(u, v)      the 2 by 2 matrix of the chunk's steps
//! new pair                  (f, g) <- M (f, g)       one product
//! ```
//!
//! A chunk is about 1.5 times the complexity L so far, so chunks grow geometrically on random terms, and the cost is that
//! of the last few: O(M(n) log n), where M(n) is the cost of a product. Once f has fitted for a while, the driver only
//! checks that f S goes on being zero, which costs O((n / L) M(L)).
//!
//! Source: G. H. Norton, *On Rueppel's Linear Complexity Conjecture*. `construction.rs` is its step, written plainly.

use super::leaf::Leaf;
use super::recursion::{self, node_size};
use super::solution::{Jumps, Solution, Want};
use super::walk::Walk;
use crate::poly::{Matrix, Spectra, fixed};
use crate::runtime::{Task, parallel};
use crate::{Polynomial, Result, Sequence};
use std::mem::take;

/// With this many spare terms, f is checked alone before any steps are taken.
const QUIET_GAP: i64 = 64;
/// The least words that are checked at once.
const SCAN_WORDS: usize = 1 << 11;
/// Where terms fit a word, a second thread slows the work down until they fill this many bytes.
const THREADED_BYTES: usize = if cfg!(test) { 1 } else { 1 << 19 };

/// Goes on from the full solution of a prefix, or from the start.
pub fn run<F: Leaf>(field: &F, terms: &Sequence, prefix: Option<&Solution>, want: Want) -> Result<Solution> {
    let mut driver = match prefix.filter(|prefix| prefix.complexity > 0) {
        Some(prefix) => Driver::after(field, terms, prefix),
        None => Driver::new(field, terms, None),
    };
    let is_short = field.word_bytes() <= 8 && size_of_val(terms.words(field)) < THREADED_BYTES;
    let known = parallel::alone_if(is_short, || driver.consume(want))?;
    Ok(driver.into_solution(known, want))
}

/// The q of each step, with the first term that is not zero in place of its own.
pub fn ratios<F: Leaf>(field: &F, terms: &Sequence) -> Result<Sequence> {
    let mut driver = Driver::new(field, terms, Some(field.zeros(terms.len())));
    driver.consume(Want::Complexity)?;
    let ratios = driver.walk.ratios.expect("they were recorded");
    Ok(Sequence::wrap(terms.field(), field, ratios, terms.len()))
}

struct Driver<'a, F: Leaf> {
    field: &'a F,
    terms: &'a Sequence,
    f: Vec<F::Word>,
    /// g divided by z^`g_shift`. While f fits, each step only multiplies g by z, and that is counted and not done.
    g: Vec<F::Word>,
    g_shift: usize,
    walk: Walk<F>,
}

impl<'a, F: Leaf> Driver<'a, F> {
    /// Just after the first term that is not zero, where the pair is (x^(k+1), z).
    fn new(field: &'a F, terms: &'a Sequence, ratios: Option<Vec<F::Word>>) -> Self {
        let words = terms.words(field);
        let mut walk = Walk { position: 0, gap: 1, jumps: Vec::new(), ratios };
        let first = field.first_nonzero(words);
        walk.idle(first.unwrap_or(terms.len()));
        if let Some(first) = first {
            walk.make_room(1);
            walk.record(field, field.get(words, first));
            walk.jump();
            walk.idle(1);
        }
        let g_shift = if first.is_some() { 1 } else { terms.len() + 1 };
        Self { field, terms, f: field.monomial(0), g: field.monomial(0), g_shift, walk }
    }

    fn after(field: &'a F, terms: &'a Sequence, prefix: &Solution) -> Self {
        let [f, g] = [&prefix.connection, &prefix.auxiliary]
            .map(|entry| entry.as_ref().expect("the prefix has its whole pair").coefficients().words(field).to_vec());
        let gap = (prefix.terms + 1) as i64 - 2 * prefix.complexity as i64;
        let walk = Walk { position: prefix.terms, gap, jumps: Vec::new(), ratios: None };
        Self { field, terms, f, g, g_shift: prefix.idle, walk }
    }

    /// Walks to the end of the terms, and says how much of the pair is then known: at least what is wanted.
    fn consume(&mut self, want: Want) -> Result<Want> {
        let len = self.terms.len();
        parallel::enter(size_of_val(self.terms.words(self.field)) >= parallel::LARGE_BYTES, || {
            let task = Task::begin(len - self.walk.position);
            loop {
                if self.walk.gap > QUIET_GAP {
                    let steps = self.terms_that_fit(&task)?;
                    self.walk.idle(steps);
                    self.g_shift += steps;
                }
                let remaining = len - self.walk.position;
                if remaining == 0 {
                    return Ok(Want::Pair);
                }
                let steps = node_size(self.field, 3 * self.walk.complexity() / 2);
                if steps >= remaining {
                    return self.chunk(remaining, want, &task).map(|()| want);
                }
                self.chunk(steps, Want::Pair, &task)?;
            }
        })
    }

    fn chunk(&mut self, steps: usize, want: Want, task: &Task) -> Result<()> {
        let field = self.field;
        let start = self.walk.position;
        Polynomial::ensure_workspace(self.terms.field(), steps + self.walk.complexity() + self.g_shift / 4)?;
        self.walk.make_room(steps);
        if self.g_shift > 0 {
            self.g = field.scaled(&self.g, take(&mut self.g_shift), &field.one());
        }

        // The spectra of f and g serve for the residuals now, and for the new pair later.
        let mut spectra = Spectra::default();
        let [u, v] = fixed(field.segments(&[&self.f, &self.g], self.terms.words(field), start, steps, &mut spectra));
        let old_pair = Matrix::new(vec![take(&mut self.f), take(&mut self.g)], spectra);
        // If no new pair is wanted, the old one is freed before the recursion needs the memory.
        let old_pair = (want != Want::Complexity).then_some(old_pair);

        let matrix = recursion::solve(field, [&u, &v], steps, want.rows(), &mut self.walk, task)?;
        debug_assert_eq!(self.walk.position, start + steps);
        drop((u, v));

        if let Some(old_pair) = old_pair {
            let new_pair = matrix.times(field, want.rows(), old_pair).into_entries(field);
            match want {
                Want::Pair => [self.f, self.g] = fixed(new_pair),
                _ => [self.f] = fixed(new_pair),
            }
            debug_assert!(field.significant(&self.f) <= self.walk.complexity() + 1, "f has degree at most L");
        }
        Ok(())
    }

    /// How many of the next terms f predicts.
    fn terms_that_fit(&self, task: &Task) -> Result<usize> {
        let start = self.walk.position;
        let mut spectra = Spectra::default();
        let mut position = start;
        while position < self.terms.len() {
            // Each stretch ends on a whole word, so that the next needs no shift.
            let stretch = SCAN_WORDS.max(3 * self.f.len()) * F::PACKING - position % F::PACKING;
            let steps = stretch.min(self.terms.len() - position);
            Polynomial::ensure_workspace(self.terms.field(), steps)?;
            let [residual] =
                fixed(self.field.segments(&[&self.f], self.terms.words(self.field), position, steps, &mut spectra));
            if let Some(miss) = self.field.first_nonzero(&residual) {
                task.advance(miss)?;
                return Ok(position + miss - start);
            }
            task.advance(steps)?;
            position += steps;
        }
        Ok(position - start)
    }

    fn into_solution(self, known: Want, want: Want) -> Solution {
        let mut solution = Solution {
            terms: self.terms.len(),
            complexity: self.walk.complexity(),
            connection: None,
            auxiliary: None,
            idle: self.g_shift,
            jumps: Jumps(self.walk.jumps),
        };
        if known != Want::Complexity {
            let (connection, shift) = normalised(self.field, self.terms, self.f);
            assert_eq!(shift, 0, "f is a leading form");
            solution.connection = Some(connection);
        }
        if want == Want::Pair {
            let (auxiliary, shift) = normalised(self.field, self.terms, self.g);
            solution.auxiliary = Some(auxiliary);
            solution.idle += shift;
        }
        solution
    }
}

/// Divides a polynomial by its lowest term, and gives that term's power of z too.
fn normalised<F: Leaf>(field: &F, terms: &Sequence, words: Vec<F::Word>) -> (Polynomial, usize) {
    let start = field.first_nonzero(&words).expect("neither f nor g is zero");
    let len = field.significant(&words) - start;
    let scale = field.inv(&field.get(&words, start));
    let words = if start == 0 { words } else { field.extract(&words, start, len) };
    let words = if scale == field.one() { words } else { field.scaled(&words, 0, &scale) };
    (Polynomial::new(Sequence::wrap(terms.field(), field, words, len)), start)
}
