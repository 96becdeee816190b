//! The report of `guess`.

mod text;

use super::{Prediction, Report, Shared, Value, verdict};
use crate::guess::{self, Answer, Bounds, ClosedForm, Language, Model, Problem, Rule};
use crate::input::{Input, Options, Unknowns};
use crate::message::message;
use crate::poly::text::Style;
use crate::poly::{Factor, factor_over_q};
use crate::{Element, Result, Sequence};
use std::sync::Arc;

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
    problem: Problem,
    only: Option<Model>,
    /// Best first.
    answers: Vec<Answer>,
    wanted: Prediction,
    values: Sequence,
    /// For constant coefficients over Q, if they are quick to find.
    factors: Arc<Shared<Option<Vec<Factor>>>>,
}

impl Guess {
    fn index(&self, place: usize) -> i128 {
        i128::from(self.problem.first_index) + place as i128
    }

    fn closed_form(&self) -> Result<Option<ClosedForm>> {
        match (&self.answers[0].rule, self.factors.get()?) {
            (Rule::Constant(recurrence), Some(factors)) => {
                guess::closed_form(recurrence, factors, self.problem.first_index)
            }
            _ => Ok(None),
        }
    }

    fn growth(&self) -> Result<Option<f64>> {
        Ok(self.factors.get()?.as_deref().and_then(guess::growth))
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
        let gaps = input.unknown.as_ref().map_or(Vec::new(), |unknown| unknown.support().collect());
        let bounds = Bounds { order: options.order, degree: options.degree, allows_constant: options.model.is_some() };
        let problem = Problem::new(input.terms.clone(), gaps, input.first_index, bounds);
        let answers = guess::answers(&problem, options.model)?;
        let best = answers.first().map(|best| &best.rule);
        let place = wanted.offset(input.first_index).unwrap_or(problem.len().into());
        let values = best.map_or(Ok(input.terms.part(0, 0)), |rule| rule.terms(place, wanted.count()))?;
        let program =
            best.zip(options.emit).map(|(rule, language)| guess::export(rule, &problem, language)).transpose()?;
        let minimal = match best {
            Some(Rule::Constant(recurrence)) if recurrence.field().is_rational() => {
                Some(recurrence.minimal_polynomial())
            }
            _ => None,
        };
        let factors = Shared::new(move || minimal.as_ref().map_or(Ok(None), factor_over_q));
        let guess = Arc::new(Guess { problem, only: options.model, answers, wanted: wanted.clone(), values, factors });

        let [for_text, for_summary] = [(); 2].map(|()| guess.clone());
        let mut report = Self::new(move |full| text::whole(&for_text, full)).with_input(&input);
        report.summary = Some(Box::new(move |full| Ok(text::summary(&for_summary, full))));
        report = with_keys(report, &guess);
        if let Some(program) = program {
            report = report.with("program", program.clone());
            report.text = Box::new(move |_| Ok(program.clone()));
        }
        add_notes(&mut report, &guess, options);
        Ok(report)
    }
}

fn add_notes(report: &mut Report, guess: &Guess, options: &GuessOptions) {
    if options.degree.is_some()
        && options.model.is_some_and(|model| ![Model::Polynomial, Model::Algebraic].contains(&model))
    {
        report.note(message!("`degree` has no effect on this `model`"));
    }
    let Some(best) = guess.answers.first() else { return };
    if guess.values.len() < guess.wanted.count() {
        report.note(message!(
            "the values stop short, at an n for which p_0(n) is zero: the rule says nothing of that term"
        ));
    }
    if !best.is_sure() {
        report.note(message!("the guess is doubtful: {}", verdict::reasons(&best.doubts)));
    }
}

fn with_keys(mut report: Report, guess: &Arc<Guess>) -> Report {
    let best = guess.answers.first();
    let formula = |answer: &Answer, style| guess::formula(&answer.rule, style, usize::MAX);
    let correction = |(place, value): &(usize, Element)| {
        Value::List(vec![Value::Integer(guess.index(*place)), value.clone().into()])
    };
    let alternative = |answer: &Answer| {
        Value::Object(vec![
            ("model", answer.rule.model().to_string().into()),
            ("order", answer.rule.order().into()),
            ("degree", answer.rule.degree().into()),
            ("spare", answer.spare.into()),
            ("doubts", verdict::names(&answer.doubts)),
            ("formula", formula(answer, Style::Plain).into()),
        ])
    };
    report.positive = best.is_some();
    report = report
        .with("first_index", guess.problem.first_index)
        .with("found", best.is_some())
        .with("model", best.map(|best| best.rule.model().to_string()))
        .with("order", best.map(|best| best.rule.order()))
        .with("spare", best.map(|best| best.spare))
        .with("doubts", verdict::names(best.map_or(&[], |best| &best.doubts)))
        .with("corrections", best.iter().flat_map(|best| &best.corrections).map(correction).collect::<Value>())
        .with("values", guess.values.clone())
        .with("alternatives", guess.answers.iter().skip(1).map(alternative).collect::<Value>());
    for (key, style) in [("formula", Style::Plain), ("latex", Style::Latex)] {
        let guess = guess.clone();
        report = report.with_lazy(key, move || Ok(guess.answers.first().and_then(|best| formula(best, style)).into()));
    }
    match best {
        Some(best) => with_model_keys(report, guess, &best.rule),
        None => report,
    }
}

fn with_model_keys(mut report: Report, guess: &Arc<Guess>, rule: &Rule) -> Report {
    if let Some(polynomials) = rule.polynomials() {
        report =
            report.with("degree", rule.degree()).with("coefficients", polynomials.iter().cloned().collect::<Value>());
    }
    match rule {
        Rule::Constant(recurrence) => {
            let [for_factors, for_form, for_growth] = [(); 3].map(|()| guess.clone());
            let factor = |factor: &Factor| {
                Value::Object(vec![
                    ("polynomial", factor.polynomial.clone().into()),
                    ("multiplicity", factor.multiplicity.into()),
                ])
            };
            let delay = recurrence.complexity() + 1 - recurrence.connection_polynomial().len();
            report
                .with("recurrence", recurrence.coefficients())
                .with_lazy("factors", move || {
                    Ok(for_factors.factors.get()?.as_ref().map(|all| all.iter().map(factor).collect::<Value>()).into())
                })
                .with_lazy("closed_form", move || Ok(for_form.closed_form()?.map(|form| form.text).into()))
                .with("valid_from", Value::Integer(guess.index(delay)))
                .with_lazy("growth", move || Ok(for_growth.growth()?.into()))
        }
        Rule::Polynomial(operator) => report.with("valid_from", Value::Integer(guess.index(operator.start))),
        Rule::Algebraic(_) => report,
        Rule::Modular(recurrence, congruential) => report
            .with("mod", recurrence.modulus().value())
            .with("recurrence", recurrence.coefficients())
            .with("multiplier", congruential.as_ref().map(|numbers| numbers[0].clone()))
            .with("increment", congruential.as_ref().map(|numbers| numbers[1].clone())),
        Rule::Xor(recurrence, words) => {
            report.with("width", u64::from(words.width)).with("connection_hex", recurrence.connection().to_hex())
        }
        Rule::Mt19937(twister) => report.with("width", u64::from(twister.format.width)),
    }
}
