//! The report of `ideal`.

use super::parts::{Part, Parts, TextTable, details};
use super::prose::{self, counted, grouped};
use super::{Report, Value};
use lincomp_core::synthesis::{Want, solve};
use lincomp_core::{
    Element, Form, Ideal, InverseForm, Message, Result, Sequence, Step, Style, Synthesizer, Task, UBig, as_size, ideal,
    memory, message, past_limit,
};
use lincomp_input::Input;
use std::sync::Arc;

lincomp_core::settings! {
    /// What to add to the report of an ideal.
    pub struct IdealOptions {
        /// Add each step of the construction.
        pub trace: bool,
        /// Add the reduced Groebner basis.
        pub groebner: bool,
        /// Add every minimal leading form.
        pub all: bool,
        /// The most forms that `all` may give (default: 4096).
        pub limit: u64 ["N"] = 4096,
        /// The most coefficients that `trace`, `groebner` or `all` may give (default: 1e7).
        pub max_size: u64 ["N"] = 10_000_000,
        /// Add a leading form of the ideal that is not zero at (x, z) = (A, B).
        pub nonzero_at: Option<(Element, Element)> ["A,B"],
    }
}

struct IdealReport {
    terms: Sequence,
    ideal: Ideal,
    steps: Option<Vec<(Step, Form, Form)>>,
    groebner: Option<Vec<Form>>,
    minimal_forms: Option<Vec<Form>>,
    nonzero: Option<(String, Form)>,
}

impl IdealOptions {
    /// A note for each limit that is set on something that is not asked for.
    pub(crate) fn idle_settings(&self) -> Vec<Message> {
        let (usual, has_forms) = (Self::default(), self.trace || self.groebner || self.all);
        let limit = (self.limit != usual.limit && !self.all).then(|| message!("`limit` has no effect without `all`"));
        let is_idle = self.max_size != usual.max_size && !has_forms;
        limit
            .into_iter()
            .chain(is_idle.then(|| message!("`max_size` has no effect without `trace`, `groebner` or `all`")))
            .collect()
    }

    fn check_size(&self, flag: &str, coefficients: u128, terms: &Sequence) -> Result<()> {
        if coefficients > self.max_size.into() {
            return Err(past_limit!(
                "{flag} would give {} coefficients or more, past the limit of {}; `take` fewer terms, or raise it with `max_size`",
                grouped(coefficients),
                grouped(self.max_size)
            ));
        }
        memory::ensure(Sequence::bytes_for(terms.field(), as_size(coefficients)), flag)
    }

    /// The basis has a form for each jump, as long as the terms after it. A short prefix often shows that to be too much.
    fn check_basis(&self, terms: &Sequence) -> Result<()> {
        for len in [1 << 10, 1 << 14].into_iter().filter(|&len| len < terms.len()).chain([terms.len()]) {
            let jumps = solve(&terms.part(0, len), Want::Complexity)?.jumps;
            self.check_size("`groebner`", jumps.iter().map(|jump| (terms.len() + 2 - jump.1) as u128).sum(), terms)?;
        }
        Ok(())
    }

    fn minimal_forms(&self, ideal: &Ideal, terms: &Sequence) -> Result<Vec<Form>> {
        let forms = ideal.minimal_forms()?;
        let free = ideal.free_parameters();
        let size = ideal.field().size().unwrap_or(UBig::ONE);
        let count = u64::try_from(size.pow(free.min(64))).ok().filter(|&count| count <= self.limit);
        let count = count.ok_or_else(|| {
            past_limit!("there are {size}^{free} minimal forms, past the limit of {}; `limit` raises it", self.limit)
        })?;
        self.check_size("`all`", u128::from(count) * (ideal.f().degree() as u128 + 1), terms)?;
        memory::ensure(as_size(count).saturating_mul(256), "`all`").map(|()| forms.collect())
    }
}

fn trace(terms: &Sequence) -> Result<Vec<(Step, Form, Form)>> {
    let mut synthesizer = Synthesizer::new(terms.field());
    let mut steps = Vec::new();
    let task = Task::begin(terms.len());
    for term in terms.iter() {
        let step = task.advance(1).and_then(|()| synthesizer.push(term))?;
        steps.extend((!step.previous.is_zero()).then(|| (step, synthesizer.f(), synthesizer.g())));
    }
    Ok(steps)
}

impl Report {
    /// The annihilator ideal.
    pub fn ideal(mut input: Input, options: &IdealOptions) -> Result<Self> {
        input.note_unused_index();
        let terms = input.terms.clone();
        if options.trace {
            let len = terms.len() as u128;
            let first = terms.first_nonzero().map_or(terms.len(), |first| first + 1) as u128;
            options.check_size("`trace`", (len - first) * (len + first + 7) / 2, &terms)?;
        }
        if options.groebner {
            options.check_basis(&terms)?;
        }
        let ideal = ideal(&terms)?;
        let subject = Arc::new(IdealReport {
            nonzero: options
                .nonzero_at
                .as_ref()
                .map(|(x, z)| ideal.nonzero_at(x, z).map(|form| (format!("not zero at ({x}, {z})"), form)))
                .transpose()?,
            minimal_forms: options.all.then(|| options.minimal_forms(&ideal, &terms)).transpose()?,
            groebner: options.groebner.then(|| ideal.groebner_basis()).transpose()?,
            steps: options.trace.then(|| trace(&terms)).transpose()?,
            terms: terms.clone(),
            ideal,
        });
        let shown = subject.clone();
        let ideal = &subject.ideal;
        let mut report =
            Self::new(move |full| Ok(shown.text(full))).with_input(&input).with_lazy("inverse_form", move || {
                memory::ensure(terms.len().saturating_mul(48), "the inverse form as text")?;
                Ok(InverseForm::new(terms.clone()).to_string().into())
            });
        report =
            report.with("f", ideal.f().clone()).with("g", ideal.g().clone()).with("complexity", ideal.f().degree());
        report = report
            .with("codimension", Value::Integer(ideal.codimension() as i128))
            .with("free_parameters", ideal.free_parameters());
        let forms = |forms: &Vec<Form>| forms.iter().cloned().collect::<Value>();
        let extras = [
            (
                "steps",
                subject
                    .steps
                    .as_ref()
                    .map(|steps| steps.iter().cloned().map(|step| step_value(step, &subject.terms)).collect()),
            ),
            ("groebner", subject.groebner.as_ref().map(forms)),
            ("minimal_forms", subject.minimal_forms.as_ref().map(forms)),
            ("nonzero_form", subject.nonzero.clone().map(|nonzero| nonzero.1.into())),
        ];
        Ok(extras
            .into_iter()
            .filter_map(|(key, value)| Some((key, value?)))
            .fold(report, |report, (key, value)| report.with(key, value)))
    }
}

fn step_value((step, f, g): (Step, Form, Form), terms: &Sequence) -> Value {
    let numbers = [
        ("k", step.k.into()),
        ("term", terms.at(step.k).into()),
        ("d", step.d.into()),
        ("previous", step.previous.into()),
        ("discrepancy", step.discrepancy.into()),
    ];
    Value::Object(numbers.into_iter().chain([("q", step.q.into()), ("f", f.into()), ("g", g.into())]).collect())
}

impl IdealReport {
    fn text(&self, full: bool) -> Parts {
        let ideal = &self.ideal;
        let show = |form: &Form| form.text(Style::Plain, prose::most(full));
        let family = match ideal.free_parameters() {
            0 => "f is the only leading form of that degree in the ideal".into(),
            free => format!(
                "the leading forms of that degree in the ideal are f + p*g, for every form p of degree {}",
                grouped(free - 1)
            ),
        };
        let terms = counted(self.terms.len(), "term");
        let order = grouped(ideal.f().degree());
        let mut parts = vec![Part::Answer(format!(
            "The annihilator ideal of the {terms} is <f, g>. The linear complexity is {order}, the degree of f, and {family}."
        ))];
        let inverse = InverseForm::new(self.terms.clone()).text(Style::Plain, prose::most(full));
        let mut rows = vec![
            ("f", show(ideal.f())),
            ("g", show(ideal.g())),
            ("inverse form", inverse),
            ("codimension", grouped(ideal.codimension())),
        ];
        rows.extend(self.nonzero.iter().map(|(name, form)| (name.as_str(), show(form))));
        parts.extend(details(rows));
        for (title, forms) in [
            ("The reduced Groebner basis, for grlex with x > z:", &self.groebner),
            ("Every minimal leading form:", &self.minimal_forms),
        ] {
            parts.extend(
                forms
                    .iter()
                    .map(|forms| Part::Table(TextTable::of(forms.iter().map(|form| [show(form)])).under(title))),
            );
        }
        let Some(steps) = &self.steps else { return parts };
        let mut rows = Vec::new();
        if let Some(first) = self.terms.first_nonzero() {
            let start = Style::Plain.monomial(&[("x", first as i64 + 1)]);
            rows.push(
                [&first.to_string(), &self.terms.at(first).to_string(), "", "", "", "", &start, "z"].map(String::from),
            );
        }
        for (step, f, g) in steps {
            let [term, previous, discrepancy, q] =
                [&self.terms.at(step.k), &step.previous, &step.discrepancy, &step.q].map(Element::to_string);
            rows.push([step.k.to_string(), term, step.d.to_string(), previous, discrepancy, q, show(f), show(g)]);
        }
        let caption =
            "The construction, with d = |g| - |f| and the discrepancies before each step, and f and g after it:";
        parts.push(Part::Table(
            TextTable::of(rows).headed(&["k", "s(k)", "d", "D'", "D", "q", "f", "g"]).under(caption),
        ));
        parts
    }
}
