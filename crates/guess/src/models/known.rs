//! A generator from the table. Its engine says which model the rule belongs to.

use crate::formula::modular_equation;
use crate::generators::{Engine, GENERATORS, Generator, Recipe, Revealed, StateStream, bits_revealed};
use crate::repairs::{clean_starts, few_enough};
use crate::{Log, Model, ModelInfo, ModelRule, Problem, Program, Rule};
use dashu_base::RemEuclid;
use lincomp_core::evidence::CONFIRMING_BITS;
use lincomp_core::{Doubt, Element, Field, IBig, Result, Saving, Sequence, Shown, Style, Value, ensure_room};
use std::ops::RangeInclusive;

/// What it costs to choose among the generators, their recipes and the ranges.
const CHOICE_BITS: f64 = 6.0;
/// A few outputs may all miss the top of their range. So it is doubled while that has a chance above 2 to minus this power.
const UNSEEN_BITS: usize = 16;

/// One way in which a generator may have made the outputs.
#[derive(Clone, Copy)]
struct Variant {
    generator: &'static Generator,
    recipe: Recipe,
    shown: Shown,
}

/// A state, and how many outputs of its block came before the first.
type Run = (StateStream, usize);

pub struct Known {
    form: Variant,
    /// Every one that fits. The first gives the terms.
    runs: Vec<Run>,
    /// All the generators that fit.
    names: Vec<&'static str>,
}

impl ModelRule for Known {
    fn about() -> ModelInfo {
        ModelInfo {
            model: Model::Mt19937,
            is_costly: false,
            keys: &["width"],
            obstacle: Problem::unless_outputs,
            tried: "",
        }
    }

    fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
        if log.are_states_shown { Ok(None) } else { search(problem, log, Model::Mt19937) }
    }

    fn order(&self) -> usize {
        let engine = &self.form.generator.engine;
        engine.recurrence().map_or(engine.state_bits() as usize, |(coefficients, _)| coefficients.len())
    }

    fn terms(&self, place: &IBig, count: usize) -> Result<Sequence> {
        self.form.outputs(&self.runs[0], place, count)
    }

    fn error(&self, place: &IBig, count: usize) -> Result<f64> {
        let Variant { generator, recipe, shown } = self.form;
        let scale = if let Shown::Integer { range, .. } = shown { range as f64 } else { 1.0 };
        let slack = self.runs[0].0.slack(&(place * recipe.steps()), count * recipe.steps());
        let mut error = slack as f64 / generator.engine.size() as f64 * scale;
        if slack > 0 {
            error = (error + scale / shown.resolution() as f64).min(scale);
        }
        let own = self.terms(place, count)?;
        for other in &self.runs[1..] {
            let differences = self.form.outputs(other, place, count)?.plus_multiple(&(-1).into(), &own, 0);
            error = differences.rationals().iter().map(|difference| difference.abs().to_f64()).fold(error, f64::max);
        }
        Ok(if shown.is_integer() { error.ceil() } else { error })
    }

    fn generators(&self) -> &[&'static str] {
        &self.names
    }

    fn description(&self) -> String {
        format!("the generator {}: {}", self.form.generator.name, self.form.generator.title)
    }

    fn formula(&self, style: Style, most: usize) -> Option<String> {
        let engine = &self.form.generator.engine;
        let (coefficients, increment) = engine.recurrence()?;
        let modulus = (engine.size() as i128).into();
        Some(modular_equation(("x", 0.into()), &integers(coefficients), &increment.into(), &modulus, style, most))
    }

    fn rows(&self, most: usize) -> Result<Vec<(&'static str, String)>> {
        let others = (self.names.len() > 1).then(|| ("also that of", self.names[1..].join(", ")));
        Ok(self.formula(Style::Plain, most).map(|formula| ("state", formula)).into_iter().chain(others).collect())
    }

    fn value(&self, key: &str) -> Result<Value> {
        let engine = &self.form.generator.engine;
        let size = engine.size() as i128;
        let coefficients =
            engine.recurrence().map(|(all, _)| integers(all.into_iter().map(|r| r.rem_euclid(size)).collect()));
        Ok(match key {
            "width" => u64::from(size.ilog2()).into(),
            "connection_hex" => Value::Null,
            "mod" => Element::from(size).into(),
            "multiplier" => coefficients.filter(|all| all.len() == 1).map(|all| all.at(0)).into(),
            "recurrence" => coefficients.into(),
            "range" => range_of(self.form.shown).into(),
            _ => unreachable!("{key} is no key of this model"),
        })
    }

    fn program(&self, _: Program) -> Result<String> {
        Err(Program::none_for(&format!("the generator {}", self.form.generator.name)))
    }
}

fn integers(numbers: Vec<i128>) -> Sequence {
    Sequence::new(&Field::rationals(), numbers).expect("integers are in Q")
}

pub fn range_of(shown: Shown) -> Element {
    (if shown.is_integer() { shown.resolution() as i128 } else { 1 }).into()
}

impl Variant {
    fn size(self) -> u128 {
        self.recipe.size(self.generator.engine.size())
    }

    fn words(self, (stream, passed): &Run, place: &IBig, count: usize) -> Result<Vec<u128>> {
        let (block, steps) = (self.generator.block, self.recipe.steps());
        ensure_room(count, count.saturating_mul(4 * size_of::<Element>()))?;
        let within = usize::try_from((place + *passed).rem_euclid(IBig::from(block))).expect("it is within a block");
        let values =
            stream.values(&((place + *passed - within) * steps), (within + count).next_multiple_of(block) * steps)?;
        let mut words: Vec<_> =
            values.chunks(steps).map(|values| self.recipe.word(values, self.generator.engine.size())).collect();
        words.chunks_mut(block).for_each(<[u128]>::reverse);
        Ok(words[within..within + count].to_vec())
    }

    fn outputs(self, run: &Run, place: &IBig, count: usize) -> Result<Sequence> {
        let output = |word| self.shown.rounded(&self.recipe.fraction(word, self.generator.engine.size()));
        Ok(Sequence::of_rationals(self.words(run, place, count)?.into_iter().map(output).collect()))
    }

    /// What these outputs reveal, in order of steps. Each is a place, and its words.
    fn seen(self, outputs: &[Observed], passed: usize) -> Vec<Revealed> {
        let (block, size) = (self.generator.block, self.generator.engine.size());
        let mut all = Vec::new();
        for (place, words) in outputs.iter().filter(|output| !output.1.is_empty()) {
            let within = (place + passed) % block;
            let first = (place + passed - within + block - 1 - within) * self.recipe.steps();
            all.extend(
                self.recipe
                    .values(words, size)
                    .into_iter()
                    .zip(first..)
                    .map(|(values, step)| Revealed { step, values }),
            );
        }
        all.sort_by_key(|seen| seen.step);
        all
    }
}

type Observed = (usize, RangeInclusive<u128>);

/// The ways in which the outputs may be shown, for words of this size. Only the range of integers can be in doubt.
fn ways_shown(problem: &Problem, size: u128) -> Vec<Shown> {
    let Some(likeliest) = problem.shown else { return Vec::new() };
    let Shown::Integer { range: least, is_signed } = likeliest else { return vec![likeliest] };
    if problem.hints.range.is_some() {
        return vec![likeliest];
    }
    let doubled = (0..=UNSEEN_BITS / problem.len()).map(|doublings| least << doublings);
    let mut ranges: Vec<_> =
        doubled.filter(|&range| range <= size.next_power_of_two()).map(|range| range.min(size)).collect();
    ranges.retain(|&range| Shown::of(problem.terms.rationals(), Some(range)).is_some());
    // Words of 32 or 64 bits are signed in Java, so those are taken to be if none has its top bit set.
    let shown = |range: u128| Shown::Integer {
        range,
        is_signed: is_signed || (range > least && range.ilog2().is_multiple_of(32) && range.is_power_of_two()),
    };
    ranges.into_iter().map(shown).collect()
}

/// A form that fits, with the places of the outputs that it calls wrong.
struct Fitting {
    form: Variant,
    runs: Vec<Run>,
    wrong: Vec<usize>,
    /// The bits that the other outputs hold, beyond the state.
    spare: f64,
}

/// Each generator of this model that the outputs are enough for, in each of its forms.
fn forms(problem: &Problem, model: Option<Model>) -> Vec<Variant> {
    let named = problem.hints.generator;
    let mut forms = Vec::new();
    for generator in &GENERATORS {
        let is_wanted = named.is_none_or(|named| named.name == generator.name)
            && model.is_none_or(|model| model == generator.engine.model())
            && problem
                .hints
                .modulus
                .as_ref()
                .is_none_or(|m| m.value().to_i128() == Some(generator.engine.size() as i128));
        // JavaScript has only floats, so its integers are in a range that the user knows.
        let is_unlikely =
            generator.block > 1 && named.is_none() && problem.hints.range.is_none() && problem.has_integers();
        for recipe in generator.recipes.iter().filter(|_| is_wanted && !is_unlikely) {
            let ways = ways_shown(problem, recipe.size(generator.engine.size())).into_iter();
            forms.extend(ways.filter_map(|shown| Some(Variant { generator, recipe: recipe.fitted(shown)?, shown })));
        }
    }
    forms
}

/// The words of each output that is not missing, unless too many have none.
fn outputs(problem: &Problem, form: Variant) -> Option<Vec<Observed>> {
    let mut outputs = Vec::new();
    let mut impossible = 0;
    for (place, term) in
        problem.terms.rationals().iter().enumerate().filter(|term| problem.gaps.binary_search(&term.0).is_err())
    {
        outputs.push((place, form.shown.words(term, form.size())));
        impossible += usize::from(outputs[outputs.len() - 1].1.is_empty());
        if !few_enough(impossible, problem.len().min(outputs.len() + 8)) {
            return None;
        }
    }
    Some(outputs)
}

/// For a report that finds nothing: each generator that could have made such outputs, and about how many more it needs.
pub fn needs(problem: &Problem, log: &Log) -> Vec<(&'static str, Need)> {
    let mut needs = Vec::<(&str, Need)>::new();
    for form in forms(problem, None).into_iter().filter(|_| problem.looks_random) {
        let Some(outputs) = outputs(problem, form) else { continue };
        // The bits of rounded outputs depend on each other in ways that no count of them shows.
        let is_counted = !matches!((&form.generator.engine, form.shown), (Engine::Linear(_), Shown::Decimals(_)));
        let need = match needed(problem, form, &outputs).saturating_sub(outputs.len()) {
            0 if !log.open_generators.contains(&form.generator.name) => Need::Nothing,
            more if more > 0 && is_counted => Need::About(more),
            _ => Need::More,
        };
        match needs.iter_mut().find(|known| known.0 == form.generator.name) {
            Some(known) => known.1 = known.1.min(need),
            None => needs.push((form.generator.name, need)),
        }
    }
    needs
}

/// How many more outputs it would take to find a generator.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// These were enough, and it does not fit.
    Nothing,
    About(usize),
    More,
}

/// How many such outputs fix the state, and leave enough to spare.
fn needed(problem: &Problem, form: Variant, outputs: &[Observed]) -> usize {
    let engine = &form.generator.engine;
    let each = outputs.iter().map(|output| bits_revealed(&output.1, form.size())).sum::<f64>() / outputs.len() as f64;
    let least = if problem.hints.generator.is_some() { 0.0 } else { CHOICE_BITS + f64::from(CONFIRMING_BITS) };
    let state =
        if let Engine::Lagged(_) = engine { each * (engine.fewest_steps() - 2) as f64 } else { engine.state_bits() };
    let by_bits = ((state + least) / each.max(1e-3)).ceil() as usize;
    // A bit that is lost from the whole of a long state must be made up from a whole state more.
    let by_steps = engine.fewest_steps().div_ceil(form.recipe.steps());
    if matches!(engine, Engine::Linear(_)) { by_bits.next_multiple_of(by_steps) } else { by_bits.max(by_steps) }
}

fn fit(problem: &Problem, form: Variant, outputs: &[Observed], log: &mut Log) -> Result<Option<Fitting>> {
    let engine = &form.generator.engine;
    let needed = needed(problem, form, outputs);
    for start in clean_starts(outputs.len(), needed) {
        // A block is tried at each of its places, so no more outputs are used than can fill two.
        let end = if form.generator.block > 1 { outputs.len().min(start + 2 * needed + 8) } else { outputs.len() };
        let mut best: Option<Fitting> = None;
        for passed in 0..form.generator.block {
            let streams = engine.solve(&form.seen(&outputs[start..end], passed), problem.hints.generator.is_some())?;
            log.open_generators.extend((streams.is_none() && start == 0).then_some(form.generator.name));
            for stream in streams.unwrap_or_default() {
                let Some(new) = judged(form, (stream, passed), outputs, problem.len())?
                    .filter(|new| start == 0 || new.runs[0].0.is_exact())
                else {
                    continue;
                };
                match &mut best {
                    Some(best) if best.wrong.len() < new.wrong.len() => {}
                    Some(best) if best.wrong.len() == new.wrong.len() => best.runs.extend(new.runs),
                    _ => best = Some(new),
                }
            }
        }
        if best.is_some() {
            return Ok(best);
        }
    }
    Ok(None)
}

/// Compares a run with every output. An estimate was compared by its solver, which loses about two bits of each.
fn judged(form: Variant, run: Run, outputs: &[Observed], len: usize) -> Result<Option<Fitting>> {
    let engine = &form.generator.engine;
    let bits = |output: &Observed| bits_revealed(&output.1, form.size());
    if !run.0.is_exact() {
        let spare = outputs.iter().skip(engine.fewest_steps() - 2).map(|output| bits(output) - 2.0).sum();
        return Ok(Some(Fitting { form, runs: vec![run], wrong: Vec::new(), spare }));
    }
    let words = form.words(&run, &IBig::ZERO, len)?;
    let (right, wrong): (Vec<_>, Vec<_>) = outputs.iter().partition(|(place, own)| own.contains(&words[*place]));
    let spare = right.into_iter().map(bits).sum::<f64>() - engine.state_bits();
    let wrong: Vec<_> = wrong.into_iter().map(|output| output.0).collect();
    Ok(few_enough(wrong.len(), outputs.len()).then(|| Fitting { form, runs: vec![run], wrong, spare }))
}

/// The generator of this model that fits best, with the names of all that fit as well.
pub fn search(problem: &Problem, log: &mut Log, model: Model) -> Result<Option<Rule>> {
    if !problem.looks_random || log.is_generator_named || log.settled_by.is_some_and(|model| !model.is_generator()) {
        return Ok(None);
    }
    let is_named = problem.hints.generator.is_some();
    let choice = if is_named { 0.0 } else { CHOICE_BITS };
    let saving =
        |fitting: &Fitting| Saving::of_outputs(fitting.spare - choice, fitting.wrong.len(), problem.len(), is_named);
    let mut all = Vec::<Fitting>::new();
    let mut tried = Vec::new();
    for form in forms(problem, Some(model)) {
        let engine = &form.generator.engine;
        let is_long = matches!(engine, Engine::Linear(_));
        let order = engine.recurrence().map_or(engine.state_bits() as usize, |(coefficients, _)| coefficients.len());
        if problem.len() * form.recipe.steps() < engine.fewest_steps()
            || !problem.bounds.allows_order(order)
            || (is_long && !all.is_empty())
        {
            continue;
        }
        let Some(outputs) = outputs(problem, form) else { continue };
        // Two recipes may reveal just the same.
        let attempt = (form.generator.title, form.seen(&outputs, 0));
        if !tried.contains(&attempt) {
            tried.push(attempt);
            all.extend(fit(problem, form, &outputs, log)?.filter(|fitting| saving(fitting).is_enough()));
        }
    }
    all.sort_by(|a, b| b.spare.round().total_cmp(&a.spare.round()));
    let Some(best) = all.first() else { return Ok(None) };

    // Another counts if it gives the same outputs after these. If it gives others, the answer is in doubt.
    let next = |fitting: &Fitting| fitting.form.outputs(&fitting.runs[0], &problem.len().into(), 4);
    let mut names = Vec::new();
    let mut has_rival = false;
    for other in all.iter().filter(|other| other.spare + CHOICE_BITS >= best.spare) {
        let is_alike = next(other)? == next(best)?;
        has_rival |=
            !is_alike && !other.form.shown.is_integer() && other.form.generator.name != best.form.generator.name;
        names.extend(Some(other.form.generator.name).filter(|name| is_alike && !names.contains(name)));
    }
    let is_approximate = best.runs.len() > 1 || !best.runs[0].0.is_exact();
    let places = [&best.wrong[..], &problem.gaps].concat();
    let right = best.form.outputs(&best.runs[0], &IBig::ZERO, places.iter().max().map_or(0, |last| last + 1))?;
    let saving = if has_rival { saving(best).with_rival() } else { saving(best) };
    let known = Known { form: best.form, runs: best.runs.clone(), names };
    let rule =
        Rule::new(problem, known, best.spare as i64, saving).map(|rule| rule.of_model(model).shown_as(best.form.shown));
    Ok(rule.map(|rule| rule.corrected_at(places, &right).doubted_if(is_approximate, Doubt::Approximate)))
}
