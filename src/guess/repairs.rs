//! A recurrence with constant coefficients, through wrong and missing terms.
//!
//! Any clean run of 2L terms gives it. So each of many windows gives a candidate, which is run both ways. The one with the
//! shortest description wins: 2L terms, and two for each that is wrong.

use super::answer::{Answer, Rule};
use super::problem::{Problem, bits_per_term};
use crate::field::{FieldOps, Vectors, Zeroable, on_field};
use crate::recurrence::has_constant_tail;
use crate::runtime::Task;
use crate::synthesis::Construction;
use crate::{Doubt, Evidence, Polynomial, Recurrence, Result, Sequence, find};
use std::ops::Range;

/// Every window of 2L terms is tried, for orders up to the first number, and starts up to the second.
const SMALL_ORDER: usize = 24;
const STARTS: usize = 128;
/// Such a candidate must first get most of this many terms right, on each side of its window.
const NEIGHBOURS: usize = 16;
/// For higher orders, the first so many terms are cut into halves, quarters and so on, down to this many pieces.
const CUT_TERMS: usize = 1 << 17;
const MOST_PIECES: usize = 32;
/// At most one term in this many is wrong.
const WRONG_SHARE: usize = 4;
/// Terms that are all equal, but for more than this, are better called a pattern that was not found.
const MOST_WRONG_IF_EQUAL: usize = 2;
/// The terms that it gets right must hold this many bits more than it takes to say which are wrong.
const LEAST_BITS: f64 = 16.0;

struct Repair {
    /// With all the terms as it gives them.
    recurrence: Recurrence,
    /// Not counting those that are missing.
    wrong: Vec<usize>,
}

impl Repair {
    /// By the recurrence of a window, if that can run backwards.
    fn of(problem: &Problem, terms: &Sequence, window: &Range<usize>) -> Result<Option<Self>> {
        let found = find(&terms.slice(window.clone()))?;
        let order = found.complexity();
        if found.connection_polynomial().degree() != Some(order) {
            return Ok(None);
        }
        let right = found.terms_from(-(window.start as i64), terms.len())?;
        let errors = right.plus_multiple(&(-1).into(), terms, 0);
        let wrong = errors.support().filter(|place| problem.gaps.binary_search(place).is_err()).collect();
        Ok(Some(Self { recurrence: Recurrence::known(&right, order, found.connection_polynomial()), wrong }))
    }

    fn description(&self) -> usize {
        2 * (self.recurrence.complexity() + self.wrong.len())
    }
}

pub fn search(problem: &Problem) -> Result<Option<Answer>> {
    let image = &problem.image;
    let mut windows = on_field!(image.field(), field => short_windows(field, problem));
    windows.extend(long_windows(problem)?);
    let task = Task::begin(windows.len());
    let mut best: Option<(Range<usize>, usize)> = None;
    let mut seen = Vec::<Repair>::new();
    for window in windows {
        task.advance(1)?;
        // A window in which an earlier candidate is right would give it again.
        let repeats = |repair: &Repair| {
            2 * repair.recurrence.complexity() <= window.len()
                && !repair.wrong.iter().any(|place| window.contains(place))
        };
        if seen.iter().any(repeats) {
            continue;
        }
        let Some(repair) = Repair::of(problem, image, &window)? else { continue };
        if best.as_ref().is_none_or(|best| repair.description() < best.1) && is_justified(problem, &repair) {
            best = Some((window, repair.description()));
        }
        seen.extend((repair.wrong.len() * WRONG_SHARE <= image.len()).then_some(repair));
    }
    let Some((window, _)) = best else { return Ok(None) };
    let exact = Repair::of(problem, &problem.terms, &window)?;
    Ok(exact.filter(|repair| is_justified(problem, repair)).and_then(|repair| answer(problem, repair)))
}

fn is_justified(problem: &Problem, repair: &Repair) -> bool {
    let known = problem.len() - problem.gaps.len();
    let wrong = repair.wrong.len();
    let order = repair.recurrence.complexity();
    if !Evidence::new(problem.field(), known, order + wrong).is_confirmed() || wrong * WRONG_SHARE > known {
        return false;
    }
    let right = repair.recurrence.terms();
    let bits =
        (known - 2 * order - wrong) as f64 * bits_per_term(&problem.terms) - wrong as f64 * (known as f64).log2();
    let are_equal = has_constant_tail(std::slice::from_ref(right), order);
    wrong == 0 || (bits >= LEAST_BITS && (wrong <= MOST_WRONG_IF_EQUAL || !are_equal))
}

fn answer(problem: &Problem, repair: Repair) -> Option<Answer> {
    let mut places = [&repair.wrong[..], &problem.gaps].concat();
    places.sort_unstable();
    let corrections: Vec<_> = places.into_iter().map(|place| (place, repair.recurrence.terms().at(place))).collect();
    let spare = (problem.len() - problem.gaps.len() - repair.description()) as i64;
    let doubts = [repair.recurrence.doubts(), vec![Doubt::Corrected]].concat();
    (!corrections.is_empty()).then(|| Answer { rule: Rule::Constant(repair.recurrence), spare, doubts, corrections })
}

/// The end of the run of known terms that starts here.
fn next_gap(problem: &Problem, start: usize) -> usize {
    problem.gaps.get(problem.gaps.partition_point(|&gap| gap < start)).copied().unwrap_or(problem.len())
}

/// The windows of 2L terms whose recurrence gets most of their neighbours right.
fn short_windows<F: Vectors + FieldOps>(field: &F, problem: &Problem) -> Vec<Range<usize>> {
    let words = problem.image.words(field);
    let mut windows = Vec::new();
    for start in 0..problem.len().min(STARTS) {
        let len = (next_gap(problem, start) - start).min(2 * SMALL_ORDER);
        let run = field.extract(words, start, len);
        let mut construction = Construction::at(field, &run, field.monomial(0), field.monomial(0));
        for k in 0..len {
            construction.step(field, &run, k);
            let window = start..start + k + 1;
            let order = construction.complexity;
            let is_determined = 2 * order == window.len() || (order == 0 && k == 0);
            if is_determined && fits_neighbours(field, problem, &construction.f, order, &window) {
                windows.push(window);
            }
        }
    }
    windows
}

/// Runs a minimal polynomial outwards from its window, and says whether it gets two known terms in three right.
fn fits_neighbours<F: Vectors + FieldOps>(
    field: &F,
    problem: &Problem,
    minimal: &[F::Word],
    order: usize,
    window: &Range<usize>,
) -> bool {
    if field.get(minimal, 0).is_zero() {
        return false;
    }
    let first = window.start.saturating_sub(NEIGHBOURS);
    let end = problem.len().min(window.end + NEIGHBOURS);
    let is_known = |place: &usize| problem.gaps.binary_search(place).is_err();
    let places = (window.end..end).chain((first..window.start).rev());
    let tested = places.clone().filter(is_known).count();
    let mut terms = field.extract(problem.image.words(field), first, end - first);
    let mut backwards = None;
    let mut wrong = 0;
    for place in places {
        let is_later = place >= window.end;
        let miss = field.dot(minimal, &terms, place - first - if is_later { order } else { 0 });
        if miss.is_zero() {
            continue;
        }
        wrong += usize::from(is_known(&place));
        if 3 * wrong > tested {
            return false;
        }
        let error = if is_later {
            miss
        } else {
            field.mul(&miss, backwards.get_or_insert_with(|| field.inv(&field.get(minimal, 0))))
        };
        let right = field.sub(&field.get(&terms, place - first), &error);
        field.set(&mut terms, place - first, right);
    }
    tested > 0
}

/// Long runs of known terms that confirm a recurrence on their own.
fn long_windows(problem: &Problem) -> Result<Vec<Range<usize>>> {
    let len = problem.len().min(CUT_TERMS);
    let mut starts_and_lens: Vec<_> = problem.gaps.iter().take(MOST_PIECES).map(|gap| (gap + 1, len)).collect();
    for piece in (1..=MOST_PIECES.ilog2()).map(|halvings| len >> halvings).take_while(|&piece| piece > 2 * SMALL_ORDER)
    {
        starts_and_lens.extend((0..len / piece).map(|number| (number * piece, piece)));
    }
    let mut windows = Vec::new();
    for (start, piece) in starts_and_lens {
        let window = start..next_gap(problem, start).min(start + piece);
        let found = find(&problem.image.slice(window.clone()))?;
        let connection: Polynomial = found.connection_polynomial();
        // Wrong terms early in a window only raise its order. What comes after them is clean.
        let clean = window.start + found.complexity() + 1 - connection.len()..window.end;
        windows.extend((found.evidence().is_confirmed() && !clean.is_empty()).then_some(clean));
    }
    Ok(windows)
}
