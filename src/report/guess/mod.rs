//! The report of `guess`.

mod text;

use super::{Part, Prediction, Report, Value, verdict};
use crate::guess::{Findings, Language, RuledOut, keys_of};
use crate::input::{Input, Options, Unknowns};
use crate::message::message;
use crate::poly::text::Style;
use crate::{Doubt, Element, Model, Modulus, Result, Rule, Search, Sequence};
use std::sync::Arc;

const FEW_FRACTIONS: usize = 20;

/// Which rules [`Report::guess`] looks for, and how it writes the one that it finds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GuessOptions {
    /// Tries only this kind of rule.
    pub model: Option<Model>,
    /// The highest order. A high one also widens the search.
    pub order: Option<usize>,
    /// The highest degree of the polynomials. A high one also widens the search.
    pub degree: Option<usize>,
    /// Adds the key `program`, which is the rule in this language, and makes that the text.
    pub emit: Option<Language>,
    /// Takes the terms for outputs of the known generator with this name.
    pub generator: Option<String>,
    /// Takes them for those of a generator with this modulus.
    pub modulo: Option<Modulus>,
}

impl GuessOptions {
    /// How many terms are predicted, unless a [`Prediction`] says otherwise.
    pub const USUAL_COUNT: usize = 5;

    /// The options with which to read the terms, so that a `?` is a missing one. Such input is only for [`Report::guess`].
    pub fn reading(&self, options: &Options) -> Options {
        Options { unknowns: Unknowns::Terms, ..options.clone() }
    }
}

struct Guess {
    search: Search,
    terms: Sequence,
    findings: Findings,
    wanted: Prediction,
    values: Sequence,
    /// The most by which they may be off, if the rule is approximate.
    error: Option<f64>,
}

impl Guess {
    fn best(&self) -> Option<&Rule> {
        self.findings.rules.first()
    }

    /// A term as the input would have it.
    fn written(&self, term: &Element) -> String {
        self.best().and_then(|best| best.shown).map_or_else(|| term.to_string(), |shown| shown.written(term))
    }

    fn has_fractions(&self) -> bool {
        self.best().and_then(|best| best.shown).is_some_and(|shown| !shown.is_integer())
    }

    fn value(&self, term: &Element) -> Value {
        if self.has_fractions() { Value::Decimal(self.written(term)) } else { term.clone().into() }
    }

    /// The known generators that any rule is.
    fn generators(&self) -> impl Iterator<Item = &'static str> {
        self.findings.rules.iter().flat_map(|rule| rule.generators()).copied()
    }
}

impl Report {
    /// The rule behind the terms, of any of several kinds, and the terms that it predicts. Finding none is a negative verdict.
    ///
    /// ```
    /// use lincomp::report::{Prediction, Report};
    /// let catalan = lincomp::input::read("1,1,2,5,14,42,132,429,1430,4862".as_bytes(), &Default::default())?;
    /// let report = Report::guess(catalan, &Prediction::Next(1), &Default::default())?;
    /// assert!(report.text(false)?.contains("(n + 1)*a(n) = (4*n - 2)*a(n-1)"));
    /// # Ok::<(), lincomp::Error>(())
    /// ```
    pub fn guess(input: Input, wanted: &Prediction, options: &GuessOptions) -> Result<Self> {
        let missing = input.unknown.as_ref().map_or(Vec::new(), |unknown| unknown.support().collect());
        let GuessOptions { model, order, degree, emit, generator, modulo } = options.clone();
        let (first_index, range, are_rounded) = (input.first_index, input.options.range, input.are_rounded);
        let search = Search { model, order, degree, first_index, missing, range, generator, modulo, are_rounded };
        let findings = search.findings(&input.terms)?;
        let best = findings.rules.first();
        let start = wanted.start(input.first_index, input.terms.len());
        let values = best.map_or(Ok(input.terms.part(0, 0)), |rule| rule.terms_from(start.clone(), wanted.count()))?;
        let approximate = best.filter(|rule| rule.doubts().contains(&Doubt::Approximate));
        let error = approximate.map(|rule| rule.error(start, wanted.count())).transpose()?;
        let program = best.zip(emit).map(|(rule, language)| rule.emitted(language)).transpose()?;
        let guess =
            Arc::new(Guess { search, terms: input.terms.clone(), findings, wanted: wanted.clone(), values, error });

        let [for_text, for_summary] = [(); 2].map(|()| guess.clone());
        let mut report = Self::new(move |full| text::whole(&for_text, full)).with_input(&input);
        report.summary = Some(Box::new(move |full| Ok(text::summary(&for_summary, full))));
        report = with_keys(report, &guess);
        if let Some(program) = program {
            report = report.with("program", program.clone());
            report.text = Box::new(move |_| Ok(vec![Part::Verbatim(program.clone())]));
        }
        add_notes(&mut report, &guess, options);
        Ok(report)
    }
}

fn add_notes(report: &mut Report, guess: &Guess, options: &GuessOptions) {
    if options.degree.is_some() && !keys_of(options.model).contains(&"degree") {
        report.note(message!("`degree` has no effect on this `model`"));
    }
    if let Some(searched) = guess.findings.searched.filter(|_| guess.best().is_none()) {
        report.note(message!(
            "the search for an equation stopped short, at the first {} terms; a high `order` and `degree` widen it",
            super::prose::grouped(searched)
        ));
    }
    // More than a few numbers that are spread so evenly are no sequence of exact fractions.
    if guess.search.are_rounded && guess.best().is_none() && guess.terms.len() < FEW_FRACTIONS {
        report.note(message!("the terms look rounded, so only generators were tried; `exact` takes them as written"));
    }
    let Some(best) = guess.best() else { return };
    if guess.values.len() < guess.wanted.count() {
        report.note(message!(
            "the values stop short, at an n for which p_0(n) is zero: the rule says nothing of that term"
        ));
    }
    if !best.is_sure() {
        let remark = message!("the guess is doubtful: {}", verdict::reasons(best.doubts()));
        if options.emit.is_some() { report.note(remark) } else { report.repeat(remark) }
    }
}

fn with_keys(mut report: Report, guess: &Arc<Guess>) -> Report {
    let best = guess.best();
    let correction = |(index, value): &(i128, Element)| Value::List(vec![Value::Integer(*index), guess.value(value)]);
    let alternative = |rule: &Rule| {
        Value::Object(vec![
            ("model", rule.model().to_string().into()),
            ("order", rule.order().into()),
            ("degree", rule.inner.degree().into()),
            ("spare", rule.spare.into()),
            ("doubts", verdict::names(rule.doubts())),
            ("formula", rule.formula().into()),
        ])
    };
    let ruled_out = |entry: &RuledOut| {
        let RuledOut { model, order, degree, .. } = *entry;
        Value::Object(vec![("model", model.to_string().into()), ("order", order.into()), ("degree", degree.into())])
    };
    let values = match guess.has_fractions() {
        true => guess.values.iter().map(|term| guess.value(&term)).collect(),
        false => Value::from(guess.values.clone()),
    };
    report.positive = best.is_some();
    if let Some(error) = guess.error {
        report = report.with("error", error);
    }
    report = report
        .with("first_index", guess.search.first_index)
        .with("found", best.is_some())
        .with("model", best.map(|best| best.model().to_string()))
        .with("order", best.map(Rule::order))
        .with("spare", best.map(|best| best.spare))
        .with("saved_bits", best.map(|best| best.saved_bits().round() as i64))
        .with("doubts", verdict::names(best.map_or(&[], Rule::doubts)))
        .with("corrections", best.map_or(&[][..], Rule::corrections).iter().map(correction).collect::<Value>())
        .with("values", values)
        .with("generators", guess.generators().collect::<Value>())
        .with("alternatives", guess.findings.rules.iter().skip(1).map(alternative).collect::<Value>())
        .with("ruled_out", guess.findings.ruled_out.iter().map(ruled_out).collect::<Value>());
    for (key, style) in [("formula", Style::Plain), ("latex", Style::Latex)] {
        let best = best.cloned();
        report = report
            .with_lazy(key, move || Ok(best.as_ref().and_then(|best| best.inner.formula(style, usize::MAX)).into()));
    }
    for key in keys_of(best.map(Rule::model)) {
        let best = best.cloned();
        report = report.with_lazy(key, move || best.as_ref().map_or(Ok(Value::Null), |best| best.inner.value(key)));
    }
    report
}
