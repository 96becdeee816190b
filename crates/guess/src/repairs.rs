//! Wrong and missing terms. A rule is found in a clean stretch, and is run both ways to see which terms it calls wrong.
//! A generator tries a few stretches of the length that it needs. A recurrence with constant coefficients can find its own:
//!
//! Start the engine at any term. If the next 2L + 1 are clean, the complexity stays at L for a *stretch*, until a wrong term
//! breaks it. So each stretch gives a candidate, which is run both ways to see which terms it calls wrong. The runs between
//! missing terms give one more candidate, which they share. The one that saves the most bits wins.

use crate::Problem;
use lincomp_core::evidence::CONFIRMING_BITS;
use lincomp_core::synthesis::{Solution, Want, solve};
use lincomp_core::{
    Evidence, Fit, Polynomial, Recurrence, Result, Saving, Sequence, Task, complexity, find, find_together,
};
use std::ops::Range;

/// No stretch is sought past this many terms.
const SEARCHED_TERMS: usize = 1 << 17;
/// The windows of one length hold about this many terms in all, or else do not overlap.
const TERMS_IN_WINDOWS: usize = 1 << 16;
/// The windows are halved until they are this short, or have been halved this many times.
const SHORTEST_WINDOW: usize = 64;
const MOST_HALVINGS: u32 = 6;
/// A stretch is tried if its spare terms hold this many bits.
const STRETCH_BITS: f64 = 10.0;
const MOST_CANDIDATES: usize = 64;
const SUSPECTED_TERMS: usize = 24;
/// At most one term in this many is wrong.
const WRONG_SHARE: usize = 4;

/// The first `len` terms have this order, with some to spare.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub len: usize,
    pub order: usize,
}

/// Each stretch whose spare terms hold this many bits. The last may run to the end of the terms.
fn stretches(solution: &Solution, term_bits: f64, least_bits: f64) -> Vec<Stretch> {
    let mut order = 0;
    let mut found = Vec::new();
    for (earlier_jumps, (len, next_order)) in solution.jumps.iter().chain([(solution.terms + 1, 0)]).enumerate() {
        let spare = (len - 1).saturating_sub(2 * order);
        // Each earlier jump was another chance for such a stretch.
        if spare as f64 * term_bits - (earlier_jumps.max(1) as f64).log2() >= least_bits {
            found.push(Stretch { len: len - 1, order });
        }
        order = next_order;
    }
    found
}

/// A recurrence, with the terms as it gives them.
pub struct Repair {
    pub recurrence: Recurrence,
    /// The places of the terms that it changes, apart from those that are missing.
    pub wrong: Vec<usize>,
}

impl Repair {
    pub fn none(recurrence: Recurrence) -> Self {
        Self { recurrence, wrong: Vec::new() }
    }

    /// The ways to extend a connection polynomial from the terms at `start`: backwards too, or with the earlier terms as exceptions.
    fn all(terms: &Sequence, gaps: &[usize], connection: &Polynomial, start: usize) -> Result<Vec<Self>> {
        let order = connection.len() - 1;
        let seed = Recurrence::known(&terms.part(start, order), order, connection.clone());
        let right = seed.terms_from(-(start as i64), terms.len())?;
        let errors = right.plus_multiple(&(-1).into(), terms, 0);
        let wrong: Vec<_> = errors.support().filter(|place| gaps.binary_search(place).is_err()).collect();
        let mut repairs = Vec::new();
        if let Some(&last) = wrong.last().filter(|&&last| last < start && gaps.first().is_none_or(|&gap| gap > last)) {
            let mut mixed = terms.part(0, last + 1);
            mixed.append(&right.slice(last + 1..usize::MAX))?;
            repairs.push(Self::none(Recurrence::known(&mixed, last + 1 + order, connection.clone())));
        }
        if few_enough(wrong.len(), terms.len() - gaps.len()) {
            repairs.push(Self { recurrence: Recurrence::known(&right, order, connection.clone()), wrong });
        }
        Ok(repairs)
    }

    /// The known terms beyond those that fix it. An exception costs two, as it does in the shortest recurrence, unless it is zero.
    pub fn spare(&self, missing: usize) -> i64 {
        let terms = self.recurrence.terms();
        let order = self.recurrence.complexity();
        let exceptions = order + 1 - self.recurrence.connection_polynomial().len();
        let zeros = terms.first_nonzero().unwrap_or(0).min(exceptions);
        (terms.len() - missing + zeros) as i64 - 2 * order as i64
    }

    pub fn saving(&self, given: &Sequence, gaps: &[usize]) -> Saving {
        let right = self.recurrence.terms();
        let fillings: Vec<_> = gaps.iter().map(|&gap| (gap, right.at(gap))).collect();
        let fillings = Sequence::sparse(given.field(), given.len(), &fillings).expect("there is room for the terms");
        let terms = &given.plus_multiple(&1.into(), &fillings, 0);
        let coefficients = Some(self.recurrence.connection_polynomial().coefficients().slice(1..usize::MAX));
        let fit = Fit::new(terms, self.recurrence.complexity(), self.spare(gaps.len()));
        Fit { coefficients, wrong: &self.wrong, missing: gaps.len(), ..fit }.saving()
    }
}

/// The places of each run of terms with none missing.
fn run_places(len: usize, gaps: &[usize]) -> impl Iterator<Item = Range<usize>> {
    let starts = [0].into_iter().chain(gaps.iter().map(|gap| gap + 1));
    starts.zip(gaps.iter().copied().chain([len])).map(|(start, end)| start..end)
}

/// Whether a rule may call so many of the known terms wrong.
pub fn few_enough(wrong: usize, known: usize) -> bool {
    wrong * WRONG_SHARE <= known
}

/// Where to start in `len` terms, for a rule that needs so many clean ones: first, last, and between them.
pub fn clean_starts(len: usize, needed: usize) -> Vec<usize> {
    let last = len.saturating_sub(needed + needed / 4);
    let mut starts = vec![0, last, last / 2];
    starts.retain(|&start| start == 0 || 2 * start >= needed);
    starts.dedup();
    starts
}

/// Such windows with no gap, of this size or else as long as can be, in the longest runs.
pub fn clean_windows(len: usize, gaps: &[usize], size: usize) -> Vec<Range<usize>> {
    let mut runs: Vec<_> = run_places(len, gaps).collect();
    runs.sort_by_key(|run| std::cmp::Reverse(run.len().min(size)));
    let windows = |run: Range<usize>| {
        let spare = run.len().saturating_sub(size);
        let mut starts = vec![0, spare, spare / 2];
        starts.retain(|&start| start == 0 || 2 * start >= size);
        starts.dedup();
        starts.into_iter().map(move |start| run.start + start..run.end.min(run.start + start + size))
    };
    runs.into_iter().take(2).flat_map(windows).collect()
}

pub fn runs(terms: &Sequence, gaps: &[usize]) -> Vec<Sequence> {
    run_places(terms.len(), gaps).map(|run| terms.slice(run)).collect()
}

/// Where a candidate comes from.
#[derive(Clone)]
enum RuleSource {
    Stretch(Range<usize>),
    /// The runs between the missing terms, and perhaps one more term, which may be wrong.
    AllRuns(Option<usize>),
}

impl RuleSource {
    fn repairs(&self, terms: &Sequence, gaps: &[usize]) -> Result<Vec<Repair>> {
        let (connection, clean) = match self {
            Self::Stretch(places) => (find(&terms.slice(places.clone()))?.connection_polynomial(), places.clone()),
            Self::AllRuns(suspect) => {
                let mut unknown = [gaps, suspect.as_slice()].concat();
                unknown.sort_unstable();
                let shared = find_together(&runs(terms, &unknown))?;
                let longest = run_places(terms.len(), &unknown).max_by_key(Range::len).expect("there is a run");
                let is_tested = shared.evidence().tested() >= i64::from(suspect.is_some());
                if !is_tested || longest.len() < shared.complexity() {
                    return Ok(Vec::new());
                }
                (shared.connection().clone(), longest)
            }
        };
        // Wrong terms early in a stretch only raise its order, so its last terms are the ones to trust.
        Repair::all(terms, gaps, &connection, clean.end + 1 - connection.len())
    }
}

/// The stretches in windows of each length, the longest first.
fn candidates(image: &Sequence, gaps: &[usize]) -> Result<Vec<Range<usize>>> {
    let len = image.len().min(SEARCHED_TERMS);
    let task = Task::begin(0);
    let mut found = Vec::new();
    for window in (0..=MOST_HALVINGS).map(|halvings| len.div_ceil(1 << halvings)) {
        let stride = (window * len / TERMS_IN_WINDOWS).clamp(1, window.max(1));
        for run in run_places(image.len(), gaps).take_while(|run| run.start < len) {
            for start in (run.start..run.end.min(len)).step_by(stride) {
                task.advance(0)?;
                let solution = solve(&image.slice(start..run.end.min(start + window)), Want::Complexity)?;
                let own = stretches(&solution, image.field().log2_size(), STRETCH_BITS);
                found.extend(own.iter().map(|stretch| (stretch.len - 2 * stretch.order, start..start + stretch.len)));
            }
        }
        if stride == 1 || window <= SHORTEST_WINDOW {
            break;
        }
    }
    found.sort_by_key(|(spare, _)| std::cmp::Reverse(*spare));
    // Stretches that end at one term are nearly always of one recurrence.
    let mut ends = std::collections::HashSet::new();
    Ok(found
        .into_iter()
        .map(|(_, places)| places)
        .filter(|places| ends.insert(places.end))
        .take(MOST_CANDIDATES)
        .collect())
}

/// The repair that saves the most, if any has enough evidence. Candidates are sifted modulo a prime, and judged exactly.
pub fn best(problem: &Problem) -> Result<Option<Repair>> {
    let Problem { terms, image, gaps, .. } = problem;
    let stretches = candidates(image, gaps)?.into_iter().map(RuleSource::Stretch);
    let mut seen = Vec::new();
    let mut best: Option<(f64, Repair)> = None;
    // Few terms may have no clean stretch that is long enough, so each is tried as the wrong one.
    let suspects =
        (0..terms.len()).filter(|place| terms.len() <= SUSPECTED_TERMS && gaps.binary_search(place).is_err());
    let sources = (!gaps.is_empty()).then_some(RuleSource::AllRuns(None)).into_iter().chain(stretches);
    for source in sources.chain(suspects.map(|place| RuleSource::AllRuns(Some(place)))) {
        let has_spare = |repair: &Repair| repair.spare(gaps.len()) > 2 * repair.wrong.len() as i64;
        let sample = source.repairs(image, gaps)?.into_iter().rfind(has_spare);
        let Some(sample) = sample.filter(|sample| !seen.contains(&sample.recurrence)) else { continue };
        seen.push(sample.recurrence);
        for repair in source.repairs(terms, gaps)? {
            let saving = repair.saving(terms, gaps);
            if has_spare(&repair) && saving.is_enough() && best.as_ref().is_none_or(|best| saving.bits > best.0) {
                best = Some((saving.bits, repair));
            }
        }
    }
    Ok(best.map(|best| best.1))
}

/// For `find`: a stretch from the first term that chance does not explain, and that the term after it may wrongly break.
pub fn broken_stretch(terms: &Sequence, solution: &Solution) -> Result<Option<Stretch>> {
    let field = terms.field();
    // Over Q, two spare terms confirm.
    let term_bits = if field.is_rational() { f64::from(CONFIRMING_BITS) * 0.75 } else { field.log2_size() };
    let all = stretches(solution, term_bits, CONFIRMING_BITS.into()).into_iter();
    let broken = all.filter(|stretch| stretch.order > 0 && stretch.len < terms.len());
    let Some(stretch @ Stretch { len, order }) = broken.rev().max_by_key(|stretch| stretch.len - 2 * stretch.order)
    else {
        return Ok(None);
    };
    // Over Q the jumps are those modulo one prime.
    if field.is_rational()
        && (complexity(&terms.part(0, len))? != order || complexity(&terms.part(0, len + 1))? == order)
    {
        return Ok(None);
    }
    if !Evidence::new(field, terms.len(), solution.complexity).is_confirmed() {
        return Ok(Some(stretch));
    }
    // All the terms confirm another recurrence, so this one must do better with its wrong terms put right.
    let as_they_are = Repair::none(Recurrence::from_solution(terms, solution)?).saving(terms, &[]);
    let repairs = RuleSource::Stretch(0..len).repairs(terms, &[])?;
    Ok(repairs.iter().any(|repair| repair.saving(terms, &[]).bits > as_they_are.bits).then_some(stretch))
}
