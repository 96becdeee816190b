//! Tries the known generators in stages, and stops after the first that finds one: seeds, states, states of which one call in
//! every few is shown, and outputs with gaps. Unless the terms are said to be draws, only the second runs, on scaled words.

use super::fitting::{self, Answers, Fitting, judged};
use super::needs::{Need, Outcome, mean_bits};
use super::variant::{Observed, Run, Variant};
use super::{Known, Provenance};
use crate::draws::{DrawForm, PartOrder, Symbols};
use crate::generators::seeds::{self, Test};
use crate::generators::{Effort, Engine, GENERATORS, Generator, MOST_STATES, Reduction, Seeding};
use crate::{Log, Problem, Rule};
use lincomp_core::evidence::CONFIRMING_BITS;
use lincomp_core::{Doubt, IBig, Result, Saving, Shown, Task, as_size, parallel, past_limit};

/// What it costs to choose among the generators, their recipes and the ranges, where the terms are not said to be draws.
const CHOICE_BITS: f64 = 6.0;
/// A few outputs may all miss the top of their range. So it is doubled while that has a chance above 2 to minus this power.
const UNSEEN_BITS: usize = 16;
const LONGEST_STRIDE: usize = 4;
/// The Twister's equations spread with each step, so it has a stride only where each draw holds this many bits.
const STRIDED_BITS: f64 = 14.0;
/// Two variants are taken for the same if they agree on this many more terms.
const COMPARED_TERMS: usize = 8;
const HOUR_SECONDS: f64 = 3600.0;

/// A variant, and its view of the terms.
type ObservedVariant = (Variant, Vec<Observed>);

struct Stages<'a> {
    problem: &'a Problem,
    candidates: Vec<ObservedVariant>,
    /// What it costs to name one of them, and a stage.
    choice_bits: f64,
    /// Whether the user named the generator and nothing else was chosen, so that any evidence will do.
    is_lenient: bool,
    outcomes: Vec<Outcome>,
}

/// The generator that fits best, with the names of all that fit as well.
pub fn best(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
    let (hints, are_draws) = (&problem.hints, problem.hints.are_draws() && !problem.is_window);
    let mut variants = variants(problem);
    variants.retain(|variant| !log.are_states_shown || variant.engine().recurrence().is_some());
    let candidates: Vec<_> =
        variants.into_iter().filter_map(|variant| Some((variant, variant.observed(problem)?))).collect();
    let is_lenient = hints.generator.is_some() && !hints.has_range();
    let choice_bits = match () {
        () if is_lenient => 0.0,
        () if are_draws => (2.0 * candidates.len() as f64).log2(),
        () => CHOICE_BITS,
    };
    let mut stages = Stages { problem, candidates, choice_bits, is_lenient, outcomes: Vec::new() };
    let mut found = if are_draws { stages.seeds()? } else { Vec::new() };
    for stride in 1..=if are_draws { LONGEST_STRIDE } else { 1 } {
        if found.is_empty() {
            found = stages.states(stride)?;
        }
    }
    if found.is_empty() && problem.gaps.is_empty() && are_draws {
        log.call_numbers = stages.gaps()?;
    }
    let rule = stages.rule(found);
    log.outcomes = stages.outcomes;
    rule
}

/// The ways in which the terms may be shown, for words of this size. Only the range of integers can be in doubt.
fn forms(problem: &Problem, size: u128) -> Vec<DrawForm> {
    let Some(Shown::Integer { range: least, is_signed }) = problem.shown.filter(|_| !problem.hints.has_range()) else {
        return problem.forms.clone();
    };
    let doubled = (0..=UNSEEN_BITS / problem.len()).map(|doublings| least << doublings);
    let mut ranges: Vec<_> =
        doubled.filter(|&range| range <= size.next_power_of_two()).map(|range| range.min(size)).collect();
    ranges.retain(|&range| Shown::of(problem.terms.rationals(), Some(range)).is_some());
    // Words of 32 or 64 bits are signed in Java, so those are taken to be if none has its top bit set.
    let shown = |range: u128| Shown::Integer {
        range,
        is_signed: is_signed || (range > least && range.ilog2().is_multiple_of(32) && range.is_power_of_two()),
    };
    let of_bytes = problem.forms.iter().filter(|form| form.order == PartOrder::Bytes);
    ranges.into_iter().map(|range| shown(range).into()).chain(of_bytes.copied()).collect()
}

fn variants(problem: &Problem) -> Vec<Variant> {
    let hints = &problem.hints;
    let is_wanted = |generator: &&Generator| {
        let engine = &generator.engine;
        // JavaScript has only floats, so its integers are in a range that the user knows.
        let is_javascript = engine.order() == 128 && engine.recurrence().is_none();
        hints.generator.is_none_or(|named| named.name == generator.name)
            && hints.model.is_none_or(|model| model == engine.model())
            && hints.modulus.as_ref().is_none_or(|m| m.value().to_i128() == Some(engine.size() as i128))
            && problem.bounds.allows_order(engine.order())
            // A walk at each place of a block is too slow for a window.
            && !(problem.is_window && generator.block > 1 && matches!(engine, Engine::Summed(_)))
            && !(is_javascript && !hints.are_draws() && problem.has_integers())
    };
    let mut variants = Vec::new();
    for generator in GENERATORS.iter().filter(is_wanted) {
        for call in generator.calls {
            let all = forms(problem, call.recipe.size(generator.engine.size())).into_iter();
            let is_tried = |variant: &Variant| match hints.has_range() || variant.form.order == PartOrder::Bytes {
                true => variant.texts(hints.symbols == Some(Symbols::Coins)).next().is_some() || is_quick(variant),
                false => call.reduction == Reduction::Scaled,
            };
            variants.extend(all.filter_map(|form| Variant::new(generator, call, form)).filter(is_tried));
        }
    }
    variants
}

/// Whole words of a short state are tried even where no known call gives them.
fn is_quick(variant: &Variant) -> bool {
    let is_wide = variant.form.plain().is_some_and(|shown| shown.resolution() >= 1 << 16);
    is_wide && variant.call.reduction == Reduction::Scaled && variant.engine().recurrence().is_some()
}

impl Stages<'_> {
    /// The bits that a variant must have to spare.
    fn spare_bits(&self, stride: usize) -> f64 {
        let confirming = if self.is_lenient && stride == 1 { -1.0 } else { f64::from(CONFIRMING_BITS) };
        confirming + self.choice_bits(stride)
    }

    fn choice_bits(&self, stride: usize) -> f64 {
        self.choice_bits + if stride > 1 { (LONGEST_STRIDE as f64).log2() } else { 0.0 }
    }

    fn saving(&self, fitting: &Fitting) -> Saving {
        let Fitting { variant, wrong, spare, seed, .. } = fitting;
        let is_lenient = self.is_lenient && variant.stride == 1 && seed.is_none();
        Saving::of_outputs(
            spare - self.choice_bits(variant.stride),
            wrong.len(),
            self.problem.len() * variant.form.parts,
            is_lenient,
        )
    }

    fn texts(&self, variant: Variant) -> impl Iterator<Item = String> {
        variant.texts(self.problem.hints.symbols == Some(Symbols::Coins))
    }

    fn seeds(&mut self) -> Result<Vec<Fitting>> {
        let seeds = self.problem.hints.seeds.unwrap_or_default();
        let (cost, spare) = (seeds.count().log2(), f64::from(CONFIRMING_BITS) + self.choice_bits);
        let mut groups = Vec::<(&'static Generator, Seeding, Vec<(Test, Vec<&ObservedVariant>)>)>::new();
        let mut lacking = Vec::new();
        for candidate @ (variant, observed) in &self.candidates {
            let Some(seeding) = variant.call.seeding else { continue };
            let each = mean_bits(*variant, observed);
            let more = (((cost + spare) / each).ceil() as usize).saturating_sub(observed.len());
            let seen = variant.seen(&observed[..observed.len().min(seeds::VALUES)], 0);
            // The first values must sieve the seeds, since each that passes is then run on its own.
            let sieved: f64 = seen.iter().filter(|own| own.step < seeds::VALUES).map(|own| own.bits()).sum();
            if more > 0 || sieved < CONFIRMING_BITS as f64 / 2.0 {
                lacking.push(if more > 0 { Need::About(more.div_ceil(variant.form.parts)) } else { Need::TooLong });
                continue;
            }
            let test = variant.seed_test(&observed[..observed.len().min(seeds::VALUES)]);
            let is_own =
                |group: &(&Generator, Seeding, _)| group.0.title == variant.generator.title && group.1 == seeding;
            let place = groups.iter().position(is_own).unwrap_or(groups.len());
            groups.extend((place == groups.len()).then(|| (variant.generator, seeding, Vec::new())));
            match groups[place].2.iter_mut().find(|own| own.0 == test) {
                Some(own) => own.1.push(candidate),
                None => groups[place].2.push((test, vec![candidate])),
            }
        }
        let seconds =
            groups.iter().map(|group| seeds.seconds(group.1, group.2.len())).sum::<f64>() / parallel::threads() as f64;
        if seconds > HOUR_SECONDS {
            return Err(past_limit!(
                "trying those seeds would take about {:.0} hours",
                (seconds / HOUR_SECONDS).ceil()
            )
            .advise("give a narrower `seed_range`, or name the `generator`"));
        }

        let task = Task::begin(as_size(seeds::job_count(seeds)).saturating_mul(groups.len()));
        let mut found = Vec::<Fitting>::new();
        for (generator, seeding, tests) in &groups {
            // Java and Perl share an engine, and Python and NumPy do, but a seed of one is no seed of the other.
            if found.is_empty() {
                let own: Vec<_> = tests.iter().map(|test| &test.0).collect();
                seeds::search(&generator.engine, *seeding, seeds, &own, &task, &mut |seed, test| {
                    for candidate in tests[test].1.iter().filter(|_| found.len() < MOST_STATES).collect::<Vec<_>>() {
                        found.extend(self.of_seed(candidate, seed, cost)?);
                    }
                    Ok(!found.is_empty())
                })?;
            }
        }
        let is_affine = |candidate: &&ObservedVariant| candidate.0.call.seeding == Some(Seeding::Dotnet);
        for candidate @ (variant, observed) in
            self.candidates.iter().filter(is_affine).filter(|_| found.is_empty()).collect::<Vec<_>>()
        {
            let cost = (variant.engine().size() as f64).log2();
            if observed.iter().map(|own| variant.bits(own)).sum::<f64>() >= cost + spare {
                for seed in seeds::of_dotnet(
                    variant.engine(),
                    &variant.seen(&observed[..observed.len().min(seeds::VALUES)], 0),
                )? {
                    found.extend(self.of_seed(candidate, seed, cost)?);
                }
            }
        }
        let need = if groups.is_empty() { lacking.into_iter().min() } else { Some(Need::Nothing) };
        self.outcomes.extend(need.map(|need| Outcome { generator: "", call: None, need }));
        Ok(found)
    }

    fn of_seed(&self, (variant, observed): &ObservedVariant, seed: u64, cost: f64) -> Result<Option<Fitting>> {
        let stream = variant.engine().seeded(variant.call.seeding.expect("it has a seeding"), seed)?;
        let fitting = judged(*variant, Run { stream, passed: 0, anchor: 0 }, observed, cost)?;
        Ok(fitting
            .map(|fitting| Fitting { seed: Some(seed), ..fitting })
            .filter(|fitting| self.saving(fitting).is_enough()))
    }

    fn states(&mut self, stride: usize) -> Result<Vec<Fitting>> {
        let effort =
            if self.problem.hints.are_draws() && !self.problem.is_window { Effort::Thorough } else { Effort::Quick };
        let (mut found, mut answers) = (Vec::<Fitting>::new(), Answers::default());
        let task = Task::begin(self.candidates.len());
        for (variant, observed) in &self.candidates {
            task.advance(1)?;
            let variant = Variant { stride, ..*variant };
            let has_no_stride = match variant.engine() {
                Engine::Congruential(_) => false,
                Engine::Linear(engine) => engine.words > 2 && mean_bits(variant, observed) < STRIDED_BITS,
                _ => true,
            };
            if stride > 1 && has_no_stride {
                continue;
            }
            // Once a generator is found, a slow solver is not run again, and the other calls are only tried on its state.
            let is_slow = variant.engine().recurrence().is_none() || variant.division.is_some();
            let outcome = match found.first().filter(|_| is_slow) {
                Some(first) if first.variant.generator.title == variant.generator.title && first.is_one_state() => {
                    judged(variant, first.runs[0].clone(), observed, variant.state_bits())?.ok_or(Need::Nothing)
                }
                Some(first)
                    if first.variant.engine().recurrence() != variant.engine().recurrence()
                        || variant.division.is_none() =>
                {
                    continue;
                }
                _ => fitting::of_states(variant, observed, self.spare_bits(stride), effort, &mut answers)?,
            };
            match outcome {
                Ok(fitting) if self.saving(&fitting).is_enough() => found.push(fitting),
                outcome if stride == 1 => {
                    let need = outcome.map_or_else(
                        |need| need,
                        |fitting| if fitting.wrong.is_empty() { Need::More } else { Need::Nothing },
                    );
                    let call = self.texts(variant).next();
                    self.outcomes.push(Outcome { generator: variant.generator.name, call, need });
                }
                _ => {}
            }
        }
        Ok(found)
    }

    fn gaps(&self) -> Result<Option<Vec<usize>>> {
        let spare = f64::from(CONFIRMING_BITS) + self.choice_bits;
        self.candidates
            .iter()
            .map(|(variant, observed)| fitting::with_gaps(*variant, observed, spare))
            .find_map(Result::transpose)
            .transpose()
    }

    /// How far the first terms are from those that it gives, leaving out the missing and the wrong.
    fn distance(&self, fitting: &Fitting) -> Result<f64> {
        let given = self.problem.terms.rationals();
        let own = fitting.variant.terms(&fitting.runs[0], &IBig::ZERO, given.len().min(Shown::JUDGED))?;
        let counts = |place: &usize| !self.problem.gaps.contains(place) && !fitting.wrong.contains(place);
        Ok((0..own.len()).filter(counts).map(|place| (&own.rationals()[place] - &given[place]).abs().to_f64()).sum())
    }

    fn rule(&self, mut found: Vec<Fitting>) -> Result<Option<Rule>> {
        let problem = self.problem;
        let has_no_text = |fitting: &Fitting| self.texts(fitting.variant).next().is_none();
        let fineness = |own: &Fitting| if own.variant.form.shown.is_integer() { 0 } else { own.variant.size() };
        let merit = |own: &Fitting| (own.spare.round() as i64, !has_no_text(own), fineness(own));
        found.sort_by_key(|own| std::cmp::Reverse(merit(own)));
        // A recipe that gives each fraction to its last digit beats those that only come near.
        let mut exact = Vec::new();
        for own in found.iter().filter(|own| own.wrong.is_empty() && !own.variant.form.shown.is_integer()) {
            exact.extend((self.distance(own)? == 0.0).then_some(own));
        }
        let found = if exact.is_empty() { found.iter().collect() } else { exact };
        let Some(mut best) = found.first() else { return Ok(None) };
        // Rounding leaves room for a recipe with a bit more or less, but the true one comes nearest.
        for other in found.iter().filter(|other| !other.variant.form.shown.is_integer()) {
            let is_alike = other.variant.generator.title == best.variant.generator.title && other.wrong == best.wrong;
            if is_alike && !best.variant.form.shown.is_integer() && self.distance(other)? < self.distance(best)? {
                best = other;
            }
        }

        // Another counts if it gives the same terms after these. If it gives others, the answer is in doubt.
        let next = |fitting: &Fitting| fitting.variant.terms(&fitting.runs[0], &problem.len().into(), COMPARED_TERMS);
        let (wanted, variant) = (next(best)?, best.variant);
        let mut provenance = Provenance {
            seed: best.seed,
            stride: variant.stride,
            pads_hex: variant.pads_hex(),
            ..Provenance::default()
        };
        let mut runs: Vec<_> = best.runs.iter().map(|run| (variant, run.clone())).collect();
        let mut has_rivals = problem.hints.has_range() && runs.len() > 1 && variant.generator.block == 1;
        let mut is_contested = false;
        // Few decimals of Java's floats and of `drand48` are alike, but for a last digit now and then.
        let is_same_engine = |other: &Fitting| {
            variant.engine().recurrence().is_some_and(|own| Some(own) == other.variant.engine().recurrence())
        };
        for other in found.iter().filter(|other| other.spare + CHOICE_BITS >= best.spare) {
            let name = other.variant.generator.name;
            if next(other)? == wanted {
                provenance.generators.extend(Some(name).filter(|name| !provenance.generators.contains(name)));
                let texts: Vec<_> = self.texts(other.variant).filter(|text| !provenance.calls.contains(text)).collect();
                provenance.calls.extend(texts);
            } else if problem.hints.has_range() && other.variant.form.shown.is_integer() && variant.generator.block == 1
            {
                has_rivals = true;
                runs.push((other.variant, other.runs[0].clone()));
            } else if name != variant.generator.name && is_same_engine(other) && !variant.form.shown.is_integer() {
                runs.push((other.variant, other.runs[0].clone()));
            } else {
                is_contested |= !other.variant.form.shown.is_integer() && name != variant.generator.name;
            }
        }
        let is_approximate = runs.len() > 1 || !runs[0].1.stream.is_exact();
        let mut places: Vec<_> = best.wrong.iter().map(|number| number / variant.form.parts).collect();
        places.dedup();
        places.extend(&problem.gaps);
        let right = variant.terms(&runs[0].1, &IBig::ZERO, places.iter().max().map_or(0, |last| last + 1))?;
        let saving = if is_contested { self.saving(best).with_rival() } else { self.saving(best) };
        let known = Known { runs, has_rivals, provenance, len: problem.len() };
        let rule = Rule::new(problem, known, best.spare as i64, saving);
        let rule = rule.map(|rule| rule.of_model(variant.engine().model()).shown_as(variant.form.shown));
        Ok(rule.map(|rule| rule.corrected_at(places, &right).doubted_if(is_approximate, Doubt::Approximate)))
    }
}
