//! The states of one variant that give the draws.

use super::needs::{ESTIMATE_LOSES_BITS, Need, mean_bits, more_for, needed};
use super::variant::{Observed, Run, Variant};
use crate::generators::{Effort, Engine, Revealed, Solved, StateStream, Summed};
use crate::repairs::{clean_starts, few_enough};
use lincomp_core::{ErrorKind, IBig, Result};

/// A solver takes its window to have no dropped word. It is not run if more than this many are likely.
const LIKELY_DROPS: f64 = 1.5;
/// The most calls that are lost in a row with no mark, and the most outputs whose gaps are tried in every way.
const LONGEST_GAP: usize = 8;
const MOST_GAPS: u32 = 3;

/// A variant that fits.
pub struct Fitting {
    pub variant: Variant,
    pub runs: Vec<Run>,
    /// The numbers of the draws that it calls wrong.
    pub wrong: Vec<usize>,
    /// The bits that the other draws hold, beyond the state or the seed.
    pub spare: f64,
    pub seed: Option<u64>,
}

impl Fitting {
    pub fn is_one_state(&self) -> bool {
        matches!(&self.runs[..], [run] if run.stream.is_exact())
    }
}

/// What the solvers have been asked, since many variants reveal just the same. Steps count from the first that is seen.
#[derive(Default)]
pub struct Answers(Vec<(&'static str, Vec<Revealed>, Solved<StateStream>)>);

impl Answers {
    fn solve(&mut self, variant: Variant, mut seen: Vec<Revealed>, effort: Effort) -> Result<Solved<StateStream>> {
        let first = seen.first().map_or(0, |first| first.step);
        seen.iter_mut().for_each(|own| own.step -= first);
        if let Engine::Linear(engine) = variant.engine() {
            seen.iter_mut().for_each(|own| *own = engine.simplified(own));
        }
        let title = variant.generator.title;
        let place = self.0.iter().position(|own| own.0 == title && own.1 == seen).unwrap_or(self.0.len());
        if place == self.0.len() {
            let solved = variant.engine().solve(&seen, effort)?;
            self.0.push((title, seen, solved));
        }
        let mut solved = self.0[place].2.clone();
        if let Solved::Found(streams) = &mut solved {
            streams.iter_mut().for_each(|stream| stream.origin += first);
        }
        Ok(solved)
    }
}

/// The states that fit best, or what it would take to find one. The draws must have `spare` bits beyond the state.
pub fn of_states(
    variant: Variant,
    observed: &[Observed],
    spare: f64,
    effort: Effort,
    answers: &mut Answers,
) -> Result<std::result::Result<Fitting, Need>> {
    let (engine, block) = (variant.engine(), variant.generator.block);
    let needed = needed(variant, observed, spare);
    let drops = variant.rejection.share(variant.size()) * (needed * variant.stride) as f64;
    let is_estimated = matches!(engine, Engine::Lagged(_)) && variant.division.is_none();
    if drops > LIKELY_DROPS
        || (matches!(engine, Engine::Lagged(_)) && !is_estimated && !engine.is_closed_under(variant.value_period()))
    {
        return Ok(Err(Need::TooLong));
    }
    let bits: f64 = observed.iter().map(|own| variant.bits(own)).sum();
    if observed.len() * variant.recipe.steps() < engine.fewest_steps()
        || (!is_estimated && bits < variant.state_bits() + spare)
    {
        return Ok(Err(more_for(variant, observed, spare)));
    }
    let needed = if let Engine::Summed(_) = engine { Summed::enough(mean_bits(variant, observed)) } else { needed };
    let mut need = Need::Nothing;
    let mut starts = clean_starts(observed.len(), needed);
    // Where a word is often dropped, a short window is more likely to have none.
    let is_short = drops > 0.01 && engine.state_words() == 1;
    starts.extend((1..observed.len().saturating_sub(needed) + 1).take(if is_short { 16 } else { 0 }));
    for start in starts {
        let len = match engine {
            _ if is_short => needed,
            // A block is tried at each of its places, so no more draws are used than are needed.
            Engine::Summed(_) if block > 1 => needed,
            _ if block > 1 => 2 * needed + 8,
            _ => observed.len(),
        };
        let window = &observed[start..observed.len().min(start + len)];
        let is_repeated = start > 0 || variant.stride > 1 || (block > 1 && matches!(engine, Engine::Summed(_)));
        let effort = if is_repeated && effort == Effort::Thorough { Effort::Brief } else { effort };
        let mut best: Option<Fitting> = None;
        for passed in 0..block {
            let streams = match answers.solve(variant, variant.seen(window, passed), effort)? {
                Solved::Found(streams) => streams,
                _ if start > 0 => continue,
                Solved::TooFew => {
                    need = need.max(more_for(variant, observed, spare));
                    continue;
                }
                Solved::TooLong => {
                    need = Need::TooLong;
                    continue;
                }
            };
            for stream in streams {
                let run = Run { stream, passed, anchor: window[0].0 * variant.stride };
                let new = judged(variant, run, observed, variant.state_bits())?;
                match (&mut best, new.filter(|new| start == 0 || new.runs[0].stream.is_exact())) {
                    (_, None) => {}
                    (Some(best), Some(new)) if best.wrong.len() < new.wrong.len() => {}
                    (Some(best), Some(new)) if best.wrong.len() == new.wrong.len() => best.runs.extend(new.runs),
                    (_, new) => best = new,
                }
            }
        }
        if let Some(best) = best {
            return Ok(Ok(best));
        }
        if need != Need::Nothing && effort != Effort::Quick {
            break;
        }
    }
    Ok(Err(need))
}

/// Compares a run, which takes `cost` bits to name, with every draw. An estimate was compared by its solver.
pub fn judged(variant: Variant, run: Run, observed: &[Observed], cost: f64) -> Result<Option<Fitting>> {
    let bits = |own: &Observed| variant.bits(own);
    if !run.stream.is_exact() {
        let spare =
            observed.iter().skip(variant.engine().state_words()).map(|own| bits(own) - ESTIMATE_LOSES_BITS).sum();
        return Ok(Some(Fitting { variant, runs: vec![run], wrong: Vec::new(), spare, seed: None }));
    }
    let words = match variant.words(&run, &IBig::ZERO, observed.last().map_or(0, |last| last.0 + 1)) {
        // Not every generator can run backwards.
        Err(error) if error.kind() == ErrorKind::Invalid => return Ok(None),
        words => words?,
    };
    let (right, wrong): (Vec<_>, Vec<_>) = observed.iter().partition(|own| variant.gives(words[own.0], own));
    let spare = right.into_iter().map(bits).sum::<f64>() - cost;
    let wrong: Vec<_> = wrong.into_iter().map(|own| own.0).collect();
    Ok(few_enough(wrong.len(), observed.len()).then(|| Fitting { variant, runs: vec![run], wrong, spare, seed: None }))
}

/// For a short state and wide outputs, of which some may have been lost with no mark: the number of each among all the calls.
/// The gaps between the first few are tried in every way, and then each output is looked for after the one before.
pub fn with_gaps(variant: Variant, observed: &[Observed], spare: f64) -> Result<Option<Vec<usize>>> {
    let gap_bits = (LONGEST_GAP as f64).log2();
    let each = mean_bits(variant, observed) - gap_bits;
    let gaps = ((variant.state_bits() + 2.0) / mean_bits(variant, observed)) as u32;
    let has_enough = each * observed.len() as f64 + gap_bits >= variant.state_bits() + spare;
    if variant.engine().state_words() > 1
        || variant.division.is_some()
        || variant.form.parts > 1
        || gaps > MOST_GAPS
        || !has_enough
    {
        return Ok(None);
    }
    for choice in 0..LONGEST_GAP.pow(gaps) {
        let mut first = observed[..=gaps as usize].to_vec();
        for place in 1..first.len() {
            first[place].0 = first[place - 1].0 + 1 + choice / LONGEST_GAP.pow(place as u32 - 1) % LONGEST_GAP;
        }
        let Solved::Found(streams) = variant.engine().solve(&variant.seen(&first, 0), Effort::Quick)? else { continue };
        for stream in streams {
            let run = Run { stream, passed: 0, anchor: first[0].0 };
            let mut next = first[0].0;
            let number_of = |own: &Observed| -> Result<Option<usize>> {
                let words = variant.words(&run, &next.into(), LONGEST_GAP)?;
                let number = words.iter().position(|&word| variant.gives(word, own)).map(|gap| next + gap);
                next = number.map_or(next, |number| number + 1);
                Ok(number)
            };
            if let Some(numbers) = observed.iter().map(number_of).collect::<Result<Option<Vec<_>>>>()? {
                return Ok(Some(numbers));
            }
        }
    }
    Ok(None)
}
