//! One way in which a known generator may have made the terms: from its stream to them, and from them to what they reveal.

use crate::Problem;
use crate::draws::{DrawForm, PartOrder, Scale};
use crate::generators::seeds::Test;
use crate::generators::{
    Call, Division, Engine, Generator, Recipe, Reduction, Rejection, Revealed, StateStream, Takes, bits_revealed,
};
use crate::repairs::few_enough;
use dashu_base::RemEuclid;
use lincomp_core::holonomic::too_far;
use lincomp_core::{Element, IBig, Rational, Result, Sequence, Shown, ensure_room};
use std::ops::RangeInclusive;

/// Where words may be dropped, every one on the way to an output is made. This is the most.
const FURTHEST: i64 = 1 << 24;

#[derive(Clone, Copy)]
pub struct Variant {
    pub generator: &'static Generator,
    pub call: &'static Call,
    /// The call's, fitted to the size of the outputs.
    pub recipe: Recipe,
    pub form: DrawForm,
    pub division: Option<Division>,
    pub rejection: Rejection,
    /// The calls from one draw that is shown to the next.
    pub stride: usize,
}

/// A state, and where the draws are in its stream.
#[derive(Clone)]
pub struct Run {
    pub stream: StateStream,
    /// How many words of its block came before the first draw.
    pub passed: usize,
    /// A call whose step is the one that it would have if no word were dropped.
    pub anchor: usize,
}

/// The number of a draw, and the words that give it, modulo the variant's period.
pub type Observed = (usize, RangeInclusive<u128>);

impl Variant {
    /// There is none if the call cannot give this form.
    pub fn new(generator: &'static Generator, call: &'static Call, form: DrawForm) -> Option<Self> {
        let recipe = call.recipe.fitted(form.shown, call.reduction)?;
        let (division, rejection) = match form.shown {
            Shown::Integer { range, is_signed: false } => {
                call.reduction.for_range(range, recipe.size(generator.engine.size()))?
            }
            _ => (call.reduction == Reduction::Scaled).then_some((None, Rejection::Never))?,
        };
        Some(Self { generator, call, recipe, form, division, rejection, stride: 1 })
    }

    pub fn engine(self) -> &'static Engine {
        &self.generator.engine
    }

    /// The bound on its words.
    pub fn size(self) -> u128 {
        self.recipe.size(self.engine().size())
    }

    /// A draw depends on only its word modulo this.
    fn period(self) -> u128 {
        self.division.map_or(self.size(), |division| division.period)
    }

    /// The same, for the engine's value.
    pub fn value_period(self) -> u128 {
        let size = self.engine().size();
        if self.period() == self.size() { size } else { self.period() * (size / self.size()) }
    }

    pub fn state_bits(self) -> f64 {
        self.engine().state_bits(self.value_period())
    }

    /// Each call that draws so, in its own language.
    pub fn texts(self, are_coins: bool) -> impl Iterator<Item = String> {
        let DrawForm { shown, scale, parts, order } = self.form;
        let n = shown.resolution();
        let suits = move |takes: Takes| match (takes, shown.is_integer()) {
            (Takes::LongIntegers, _) => order == PartOrder::LowFirst,
            (Takes::Bytes, _) => order == PartOrder::Bytes,
            _ if order != PartOrder::HighFirst => false,
            (Takes::Unit, false) => matches!(scale, Scale::Shifted(_) | Scale::Stretched { low: 0.0, width: 1.0 }),
            (Takes::Fractions, false) => {
                !matches!(scale, Scale::Shifted(_) | Scale::Stretched { low: 0.0, width: 1.0 })
            }
            (Takes::Words, true) => scale == Scale::Shifted(0) && n.abs_diff(self.size()) <= 1,
            (Takes::Coins, true) => are_coins,
            (_, false) | (Takes::Unit | Takes::Fractions, true) => false,
            _ if n >= self.size() || (are_coins && self.call.texts.iter().any(|text| text.0 == Takes::Coins)) => false,
            (Takes::PowersOfTwo, _) => n.is_power_of_two(),
            (Takes::OtherSizes, _) => !n.is_power_of_two(),
            (Takes::Integers, _) => true,
        };
        let [a, b, c, size] = match scale {
            Scale::Stretched { low, width } => [low, low + width, 0.0, width].map(|number| number.to_string()),
            _ => {
                let low = if let Scale::Shifted(low) = scale { low } else { 0 };
                [low, low + n as i128 - 1, low + n as i128, n as i128].map(|number| number.to_string())
            }
        };
        let added = a
            .strip_prefix('-')
            .map_or(if a == "0" { String::new() } else { format!(" + {a}") }, |size| format!(" - {size}"));
        let bits = n.ilog2() as usize * if order == PartOrder::HighFirst { 1 } else { parts };
        let fields = [
            ("{a}", a),
            ("{b}", b),
            ("{c}", c),
            ("{n}", size),
            ("{m}", n.saturating_sub(1).to_string()),
            ("{+}", added),
            ("{k}", bits.to_string()),
            ("{j}", (bits / 8).to_string()),
        ];
        let texts = self.call.texts.iter().filter(move |text| suits(text.0));
        texts.map(move |text| fields.iter().fold(text.1.to_string(), |text, (name, value)| text.replace(name, value)))
    }

    /// The words of each draw that is not missing, unless too many have none.
    pub fn observed(self, problem: &Problem) -> Option<Vec<Observed>> {
        let (mut all, mut impossible) = (Vec::new(), 0);
        for (place, term) in
            problem.terms.rationals().iter().enumerate().filter(|term| problem.gaps.binary_search(&term.0).is_err())
        {
            for (number, draw) in (place * self.form.parts..).zip(self.form.draws(term)) {
                let words = match self.division {
                    Some(division) => division.words(u128::try_from(draw.numerator()).ok()?),
                    None => self.form.words(&draw, self.size()),
                };
                impossible += usize::from(words.is_empty());
                all.push((number, words));
            }
            if !few_enough(impossible, (problem.len() * self.form.parts).min(all.len() + 8)) {
                return None;
            }
        }
        Some(all)
    }

    /// The bits that a draw holds.
    pub fn bits(self, (_, words): &Observed) -> f64 {
        match self.division {
            Some(_) => (self.form.shown.resolution() as f64).log2(),
            None => bits_revealed(words, self.size()),
        }
    }

    pub fn gives(self, word: u128, (_, words): &Observed) -> bool {
        words.contains(&if self.division.is_some() { word % self.period() } else { word })
    }

    /// What these draws reveal, in order of steps, if no word among them was dropped.
    pub fn seen(self, observed: &[Observed], passed: usize) -> Vec<Revealed> {
        let (block, period) = (self.generator.block, self.value_period());
        let mut all = Vec::new();
        for (number, words) in observed.iter().filter(|own| !own.1.is_empty()) {
            let call = number * self.stride + passed;
            let first = (call + block - 1 - 2 * (call % block)) * self.recipe.steps();
            let values = self.recipe.values(words, self.engine().size());
            all.extend(values.into_iter().zip(first..).map(|(values, step)| Revealed { step, values, period }));
        }
        all.sort_by_key(|seen| seen.step);
        all
    }

    /// What the first values from a seed must be, for these draws.
    pub fn seed_test(self, observed: &[Observed]) -> Test {
        let size = self.engine().size();
        if self.recipe.steps() == 1 || self.rejection == Rejection::Never {
            return Test::new(&self.seen(observed, 0), size, self.rejection, (size / self.size()).max(1).ilog2());
        }
        // A word of two values is dropped as a whole, so the test is of words.
        let revealed =
            |(step, words): &Observed| Revealed { step: *step, values: words.clone(), period: self.period() };
        Test::new(&Vec::from_iter(observed.iter().map(revealed)), self.size(), self.rejection, 0)
            .joining(self.recipe, size)
    }

    /// The words of `count` calls from a step of the stream, whether or not they are dropped.
    fn raw_words(self, run: &Run, call: &IBig, count: usize) -> Result<Vec<u128>> {
        let (block, steps) = (self.generator.block, self.recipe.steps());
        ensure_room(count, count.saturating_mul(4 * size_of::<Element>()))?;
        let within = usize::try_from((call + run.passed).rem_euclid(IBig::from(block))).expect("it is within a block");
        let values = run
            .stream
            .values(&((call + run.passed - within) * steps), (within + count).next_multiple_of(block) * steps)?;
        let mut words: Vec<_> =
            values.chunks(steps).map(|values| self.recipe.word(values, self.engine().size())).collect();
        words.chunks_mut(block).for_each(<[u128]>::reverse);
        Ok(words[within..within + count].to_vec())
    }

    /// The `count` words that are kept from the anchor on, or else before it and last first. Each has its distance from there.
    fn kept(self, run: &Run, count: usize, forwards: bool) -> Result<Vec<(usize, u128)>> {
        let (mut kept, mut passed) = (Vec::new(), 0);
        while kept.len() < count {
            let len = count - kept.len() + 8;
            let start = if forwards { IBig::from(run.anchor + passed) } else { IBig::from(run.anchor) - passed - len };
            let mut words = self.raw_words(run, &start, len)?;
            if !forwards {
                words.reverse();
            }
            kept.extend((passed..).zip(words).filter(|own| !self.rejection.drops(own.1 as u64)));
            passed += len.max(1);
            if passed > 64 * (count + 8) {
                return Err(lincomp_core::invalid!("this generator drops every word"));
            }
        }
        kept.truncate(count);
        Ok(kept)
    }

    /// The words of `count` calls, from the one with this number.
    pub fn words_of_calls(self, run: &Run, call: &IBig, count: usize) -> Result<Vec<u128>> {
        if self.rejection == Rejection::Never {
            return self.raw_words(run, call, count);
        }
        let first = i64::try_from(call - run.anchor).ok().filter(|first| first.abs() <= FURTHEST);
        let first = first.ok_or_else(|| too_far(FURTHEST as u128))?;
        let before = self.kept(run, (-first).max(0) as usize, false)?;
        let after = self.kept(run, (first + count as i64).max(0) as usize, true)?;
        Ok(before.into_iter().rev().chain(after).skip(first.max(0) as usize).take(count).map(|own| own.1).collect())
    }

    /// The words of `count` draws, from the one with this number.
    pub fn words(self, run: &Run, number: &IBig, count: usize) -> Result<Vec<u128>> {
        let words = self.words_of_calls(run, &(number * self.stride), count.saturating_mul(self.stride))?;
        Ok(words.into_iter().step_by(self.stride).collect())
    }

    /// The step that follows those of the first `len` terms.
    pub fn step_after(self, run: &Run, len: usize) -> Result<usize> {
        let mut calls = (len * self.form.parts - 1) * self.stride + 1;
        if self.rejection != Rejection::Never {
            calls = run.anchor + self.kept(run, calls - run.anchor, true)?.last().map_or(0, |last| last.0 + 1);
        }
        Ok((calls + run.passed).next_multiple_of(self.generator.block) * self.recipe.steps())
    }

    pub fn terms(self, run: &Run, place: &IBig, count: usize) -> Result<Sequence> {
        let draw = |&word: &u128| -> Rational {
            match self.division {
                Some(division) => division.output(word).into(),
                None => self.form.scaled(&self.recipe.fraction(word, self.engine().size())),
            }
        };
        let words = self.words(run, &(place * self.form.parts), count.saturating_mul(self.form.parts))?;
        Ok(Sequence::of_rationals(
            words.chunks(self.form.parts).map(|words| self.form.term(words.iter().map(draw).collect())).collect(),
        ))
    }
}
