//! A generator from the table. Its engine says which model the rule belongs to.

mod fitting;
mod needs;
mod search;
mod variant;

pub use needs::{Need, Outcome};

use crate::draws::Scale;
use crate::formula::modular_equation;
use crate::generators::Recipe;
use crate::{Log, Model, ModelInfo, ModelRule, Problem, Program, Rule};
use lincomp_core::{Element, Field, IBig, Result, Sequence, Shown, Style, Value};
use variant::{Run, Variant};

/// What is known of the generator behind some outputs.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Provenance {
    /// The name of each known generator that gives them.
    pub generators: Vec<&'static str>,
    /// Each call that gives them, after its language: `Java: nextInt(6) + 1`.
    pub calls: Vec<String>,
    /// The seed, if they are the first outputs from one that was found.
    pub seed: Option<u64>,
    /// The calls from one output to the next.
    pub stride: usize,
    /// Whether that call's language writes a word in hex with its zeros at the start.
    pub pads_hex: bool,
}

pub struct Known {
    /// Every way and state that fits. The first gives the terms.
    runs: Vec<(Variant, Run)>,
    /// Whether those are different states, and not one state at several places in its block.
    has_rivals: bool,
    provenance: Provenance,
    len: usize,
}

impl ModelRule for Known {
    fn about() -> ModelInfo {
        ModelInfo {
            model: Model::Mt19937,
            is_costly: false,
            keys: &["width"],
            obstacle: Problem::unless_draws,
            tried: "",
        }
    }

    fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
        let is_open = problem.looks_random && log.settled_by.is_none_or(Model::is_generator);
        if is_open { search::best(problem, log) } else { Ok(None) }
    }

    fn order(&self) -> usize {
        self.variant().engine().order()
    }

    fn terms(&self, place: &IBig, count: usize) -> Result<Sequence> {
        let mut own = self.variant().terms(&self.runs[0].1, place, count)?;
        for (variant, run) in self.runs[1..].iter().filter(|_| self.has_rivals) {
            let differences = variant.terms(run, place, own.len())?.plus_multiple(&(-1).into(), &own, 0);
            own = own.slice(0..differences.first_nonzero().unwrap_or(usize::MAX));
        }
        Ok(own)
    }

    fn error(&self, place: &IBig, count: usize) -> Result<f64> {
        let (variant, run) = &self.runs[0];
        let (shown, steps) = (variant.form.shown, variant.recipe.steps() * variant.stride * variant.form.parts);
        let scale = match (shown, variant.form.scale) {
            (Shown::Integer { range, .. }, _) => (range as f64).powi(variant.form.parts as i32),
            (_, Scale::Stretched { width, .. }) => width,
            _ => 1.0,
        };
        let slack = run.stream.slack(&(place * steps), count * steps);
        let mut error = slack as f64 / variant.engine().size() as f64 * scale;
        if slack > 0 {
            error = (error + scale / shown.resolution() as f64).min(scale);
        }
        let own = self.terms(place, count)?;
        for (variant, other) in &self.runs[1..] {
            let differences = variant.terms(other, place, own.len())?.plus_multiple(&(-1).into(), &own, 0);
            error = differences.rationals().iter().map(|difference| difference.abs().to_f64()).fold(error, f64::max);
        }
        Ok(if shown.is_integer() { error.ceil() } else { error })
    }

    fn provenance(&self) -> Option<&Provenance> {
        Some(&self.provenance)
    }

    fn state(&self) -> Result<Option<Vec<u64>>> {
        let (variant, run) = &self.runs[0];
        let is_partial = self.provenance.seed.is_none() && variant.engine().is_closed_under(variant.value_period());
        if self.runs.len() > 1 || !run.stream.is_exact() || is_partial {
            return Ok(None);
        }
        let words =
            run.stream.state_before(&variant.step_after(run, self.len)?.into(), variant.engine().state_words())?;
        Ok(Some(words.into_iter().map(|word| word as u64).collect()))
    }

    fn description(&self) -> String {
        let generator = self.variant().generator;
        format!("the generator {}: {}", generator.name, generator.title)
    }

    fn formula(&self, style: Style, most: usize) -> Option<String> {
        let engine = self.variant().engine();
        let (coefficients, increment) = engine.recurrence()?;
        let modulus = (engine.size() as i128).into();
        Some(modular_equation(("x", 0.into()), &integers(coefficients), &increment.into(), &modulus, style, most))
    }

    fn rows(&self, most: usize) -> Result<Vec<(&'static str, String)>> {
        let Provenance { generators, calls, seed, stride, .. } = &self.provenance;
        let mut rows: Vec<_> = calls
            .iter()
            .enumerate()
            .map(|(place, call)| (if place == 0 { "call" } else { "or" }, call.clone()))
            .collect();
        rows.extend((*stride > 1).then(|| ("shown", format!("one call in every {stride}"))));
        rows.extend(seed.map(|seed| ("seed", seed.to_string())));
        rows.extend(self.formula(Style::Plain, most).map(|formula| ("step", formula)));
        let state = if self.variant().engine().state_words() <= 2 { self.state()? } else { None };
        rows.extend(
            state.map(|words| ("state now", Vec::from_iter(words.iter().map(|word| format!("{word:#x}"))).join(", "))),
        );
        rows.extend((generators.len() > 1).then(|| ("also that of", generators[1..].join(", "))));
        Ok(rows)
    }

    fn value(&self, key: &str) -> Result<Value> {
        let engine = self.variant().engine();
        let size = engine.size() as i128;
        let coefficients =
            engine.recurrence().map(|(all, _)| integers(all.into_iter().map(|r| r.rem_euclid(size)).collect()));
        Ok(match key {
            "width" => u64::from(size.ilog2()).into(),
            "connection_hex" => Value::Null,
            "mod" => Element::from(size).into(),
            "multiplier" => coefficients.filter(|all| all.len() == 1).map(|all| all.at(0)).into(),
            "recurrence" => coefficients.into(),
            "range" => range_of(self.variant().form.shown).into(),
            _ => unreachable!("{key} is no key of this model"),
        })
    }

    fn program(&self, _: Program) -> Result<String> {
        Err(Program::none_for(&format!("the generator {}", self.variant().generator.name)))
    }
}

impl Known {
    fn variant(&self) -> Variant {
        self.runs[0].0
    }
}

impl Variant {
    /// Java's `toHexString` leaves out the zeros at the start.
    fn pads_hex(self) -> bool {
        !matches!(self.recipe, Recipe::Added(..))
    }
}

fn integers(numbers: Vec<i128>) -> Sequence {
    Sequence::new(&Field::rationals(), numbers).expect("integers are in Q")
}

pub fn range_of(shown: Shown) -> Element {
    (if shown.is_integer() { shown.resolution() as i128 } else { 1 }).into()
}
