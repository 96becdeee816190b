//! The reports of `find`, `predict` and `guess`, where the terms are rational functions of a parameter.

use super::parts::{Part, Parts, TextTable, details};
use super::prose::{self, counted, grouped};
use super::{GuessOptions, Lazy, Prediction, RecurrenceOptions, Report, Value, verdict};
use lincomp_core::poly::RationalFunction;
use lincomp_core::{Doubt, Element, Evidence, Result, Style, invalid, message};
use lincomp_guess::{Model, ParameterRule, Parametric, Search, keys_of};
use lincomp_input::{Functions, Input};
use std::sync::Arc;

pub struct WithParameter<'a> {
    input: &'a Input,
    functions: &'a Functions,
    problem: Arc<Parametric>,
}

fn elements<'a>(letter: char, all: impl IntoIterator<Item = &'a RationalFunction>) -> Value {
    all.into_iter().map(|own| own.text(letter, Style::Plain, usize::MAX)).collect()
}

/// The connection polynomial, by ascending power.
fn connection(rule: &ParameterRule) -> Vec<RationalFunction> {
    rule.coefficients().iter().map(|own| own[0].clone()).collect()
}

fn recurrence(rule: &ParameterRule) -> Value {
    elements(rule.letter, &Vec::from_iter(connection(rule)[1..].iter().map(RationalFunction::negated)))
}

fn stated(rule: &ParameterRule, full: bool) -> Part {
    let (index, from, most) = (rule.names()[1], rule.valid_from(), prose::most(full));
    let latex = format!("{}, \\quad {index} \\ge {from}", rule.formula(Style::Latex, most));
    Part::Formula(vec![format!("{} for {index} >= {from}", rule.formula(Style::Plain, most))], Some(latex))
}

impl<'a> WithParameter<'a> {
    pub fn among(inputs: &'a [Input]) -> Option<Self> {
        let [input] = inputs else { return None };
        let functions = input.functions.as_ref()?;
        let problem = Arc::new(Parametric::new(functions.letter, &functions.terms, input.numbering()));
        Some(Self { input, functions, problem })
    }

    fn described(&self, report: Report) -> Report {
        let field = format!("Q({})", self.functions.letter);
        report.with_input_in(self.input, field.clone(), format!("over {field}"))
    }

    fn ensure_plain(options: &RecurrenceOptions) -> Result<()> {
        match options.modulo.is_none()
            && options.planes.is_none()
            && options.shape.is_none()
            && options.recurrence.is_none()
        {
            true => Ok(()),
            false => {
                Err(invalid!("these terms have a parameter, so `mod`, `planes`, `shape` and `recurrence` do not apply"))
            }
        }
    }

    fn verdict(evidence: &Evidence, order: usize) -> Part {
        verdict::of_one(evidence, &[], order, "term")
    }

    pub fn find(&self, options: &RecurrenceOptions) -> Result<Report> {
        Self::ensure_plain(options)?;
        let ((order, evidence), problem) = (self.problem.complexity()?, self.problem.clone());
        let rule = Lazy::new(move || problem.shortest());
        let key = |value: fn(&ParameterRule) -> Value| {
            let rule = rule.clone();
            move || rule.get().map(value)
        };
        let (state, shown) = (elements(self.functions.letter, self.functions.terms.iter().take(order)), rule.clone());
        let report = Report::new(move |full| {
            let answer = Part::Answer(format!("The linear complexity is {}.", grouped(order)));
            Ok(match full || evidence.is_confirmed() {
                true => vec![answer, stated(shown.get()?, full), Self::verdict(&evidence, order)],
                false => vec![
                    answer,
                    Self::verdict(&evidence, order),
                    verdict::not_computed(),
                    Part::referral("For coefficients that depend on n, try `lincomp guess`."),
                ],
            })
        });
        let mut report = self.described(report);
        let verdict = if evidence.is_confirmed() { "confirmed" } else { "not confirmed" };
        let summary = format!("complexity {order} over Q({}), {verdict}", self.functions.letter);
        report.summary = Some(Box::new(move |_| Ok(summary.clone())));
        Ok(report
            .with("complexity", order)
            .with("first_index", self.input.first_index)
            .with("index_step", self.input.index_step)
            .with("unique", evidence.is_unique())
            .with("spare_terms", evidence.spare_terms())
            .with("confirmed", evidence.is_confirmed())
            .with("doubts", verdict::names(&[]))
            .with_lazy("minimal_polynomial", key(|rule| elements(rule.letter, connection(rule).iter().rev())))
            .with_lazy("connection_polynomial", key(|rule| elements(rule.letter, &connection(rule))))
            .with_lazy("recurrence", key(recurrence))
            .with("state", state))
    }

    /// The wanted terms, and the part that lists them.
    fn values(&self, rule: &ParameterRule, wanted: &Prediction) -> Result<(Vec<RationalFunction>, Part)> {
        let mut labels = wanted.labels(self.input, self.functions.terms.len())?;
        labels.name = rule.names()[0];
        let values = rule.terms_from(&labels.place, wanted.count())?;
        let written = |own: &RationalFunction, style| own.text(rule.letter, style, usize::MAX);
        let part = match &values[..] {
            [] => Part::Answer("There is no prediction.".into()),
            [one] => {
                let [plain, latex] =
                    [Style::Plain, Style::Latex].map(|style| format!("{} = {}", labels.at(0), written(one, style)));
                Part::Formula(vec![plain], Some(latex))
            }
            _ => {
                let rows = values
                    .iter()
                    .enumerate()
                    .map(|(place, own)| [labels.at(place), format!("= {}", written(own, Style::Plain))]);
                Part::Table(TextTable::of(rows).under(format!(
                    "{} {} are:",
                    wanted.article(),
                    counted(values.len(), "term")
                )))
            }
        };
        Ok((values, part))
    }

    pub fn predict(&self, wanted: &Prediction, options: &RecurrenceOptions) -> Result<Report> {
        Self::ensure_plain(options)?;
        let (order, evidence) = self.problem.complexity()?;
        let (values, answer) = match options.force || evidence.is_confirmed() || (evidence.is_unique() && order <= 8) {
            true => self.values(&self.problem.shortest()?, wanted)?,
            false => (Vec::new(), Part::Answer("There is no prediction.".into())),
        };
        let parts = vec![
            answer,
            Self::verdict(&evidence, order).after(&format!("The recurrence has order {}.", grouped(order))),
        ];
        let mut report = Report::new(move |_| Ok(parts.clone()));
        report.judge_prediction(&evidence, &[], options.force);
        Ok(self
            .described(report)
            .with("values", elements(self.functions.letter, &values))
            .with("confirmed", evidence.is_confirmed())
            .with("doubts", verdict::names(&[]))
            .with("unique", evidence.is_unique())
            .with("complexity", order))
    }

    pub fn guess(&self, wanted: &Prediction, options: &GuessOptions) -> Result<Report> {
        let has_other_model = options.model.is_some_and(|model| ![Model::Constant, Model::Polynomial].contains(&model));
        if has_other_model || options.modulo.is_some() || options.generator.is_some() {
            return Err(invalid!(
                "these terms have a parameter, so only the models constant and polynomial apply, over Q"
            ));
        }
        let (letter, mut search) = (self.functions.letter, Search::default());
        (search.model, search.order, search.degree) = (options.model, options.order, options.degree);
        let best = self.problem.best(&search)?;
        let rule = best.as_ref();
        let doubts = Vec::from_iter(rule.filter(|rule| rule.spare < 2).map(|_| Doubt::FewTerms));
        let (values, answer) = rule.map(|rule| self.values(rule, wanted)).transpose()?.unzip();
        let (values, len) = (values.unwrap_or_default(), self.functions.terms.len());
        let shortfall =
            (rule.is_some() && values.len() < wanted.count()).then_some("the coefficient of a(n) is zero on the way");
        let program = rule.zip(options.emit).map(|(rule, language)| rule.emitted(language)).transpose()?;
        let (shown, for_text, verbatim) = (best.clone(), doubts.clone(), program.clone());
        let mut report =
            self.described(Report::new(move |full| Ok(text(shown.as_ref().zip(answer.clone()), &for_text, len, full))));
        if let Some(program) = verbatim {
            report = report.with("program", program.clone());
            report.text = Box::new(move |_| Ok(vec![Part::Verbatim(program.clone())]));
        }
        let summary = rule.map_or("no rule found".into(), |rule| {
            format!(
                "{}, {}: {}",
                rule.model(),
                verdict::in_brief(&doubts, &format!("{} spare", rule.spare)),
                rule.formula(Style::Plain, prose::most(false))
            )
        });
        report.summary = Some(Box::new(move |_| Ok(summary.clone())));
        report.positive = rule.is_some() && (!values.is_empty() || wanted.count() == 0);
        if !doubts.is_empty() {
            report.repeat(message!("the guess is doubtful: {}", verdict::reasons(&doubts)));
        }
        report.continuation = best.clone().map(|rule| {
            let numbering = self.input.numbering();
            Box::new(move |index: &Element, count| {
                Ok(elements(letter, &rule.terms_from(&numbering.place(index)?, count)?))
            }) as _
        });
        report = report
            .with("first_index", self.input.first_index)
            .with("index_step", self.input.index_step)
            .with("found", rule.is_some())
            .with("model", rule.map(|rule| rule.model().to_string()))
            .with("order", rule.map(ParameterRule::order))
            .with("spare", rule.map(|rule| rule.spare))
            .with("doubts", verdict::names(&doubts))
            .with("values", elements(letter, &values))
            .with("shortfall", shortfall)
            .with("formula", rule.map(|rule| rule.formula(Style::Plain, usize::MAX)))
            .with("latex", rule.map(|rule| rule.formula(Style::Latex, usize::MAX)));
        for key in ["corrections", "exceptions", "generators", "alternatives", "ruled_out", "calls"] {
            report = report.with(key, Value::List(Vec::new()));
        }
        for key in ["saved_bits", "seed", "stride", "state", "generating_function", "asymptotics"]
            .into_iter()
            .chain(keys_of(None))
        {
            let value = rule.and_then(|rule| match (key, rule.model()) {
                ("recurrence", Model::Constant) => Some(recurrence(rule)),
                ("degree", Model::Polynomial) => Some(rule.degree().into()),
                ("coefficients", Model::Polynomial) => {
                    Some(rule.coefficients().iter().map(|own| elements(letter, own)).collect())
                }
                ("valid_from", _) => Some(Value::Integer(rule.valid_from())),
                _ => None,
            });
            report = report.with(key, value);
        }
        Ok(report)
    }
}

fn text(found: Option<(&ParameterRule, Part)>, doubts: &[Doubt], len: usize, full: bool) -> Parts {
    let Some((rule, values)) = found else {
        let tried = "With a parameter, recurrences with constant and polynomial coefficients are tried. Order r and degree d take (r + 1)(d + 2) + 1 terms.";
        return vec![Part::Answer(format!("No rule was found for {}.", counted(len, "term"))), Part::paragraph(tried)];
    };
    let kind = if rule.model() == Model::Constant { "constant" } else { "polynomial" };
    let support = format!(
        "This is a recurrence with {kind} coefficients, of order {}, and fits with {} to spare.",
        rule.order(),
        counted(rule.spare, "equation")
    );
    [vec![stated(rule, full), verdict::certainty(doubts, support)], details(Vec::new()), vec![values.in_passing()]]
        .concat()
}
