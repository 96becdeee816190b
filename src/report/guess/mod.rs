//! The report of `guess`.

mod outputs;
mod text;

use super::listing::{Labels, Notation};
use super::{Part, Prediction, Report, Value, verdict};
use lincomp_core::{
    Doubt, Element, ErrorKind, Message, Modulus, Result, Sequence, Style, ensure_room, message, shortened,
};
use lincomp_guess::{Findings, Language, Model, Rule, RuledOut, Search, Seeds, Symbols, keys_of};
use lincomp_input::{Format, Spelling};
use lincomp_input::{Input, Options, Unknowns};
use std::sync::Arc;

const FEW_FRACTIONS: usize = 20;
const COMPARED_TERMS: usize = 8;

lincomp_core::settings! {
    /// Which rules [`Report::guess`] looks for, and how it writes the one that it finds.
    pub struct GuessOptions {
        /// Try only this kind of rule.
        pub model: Option<Model> ["MODEL"],
        /// The highest order; a high one widens the search.
        pub order: Option<usize> ["R"],
        /// The highest degree of the polynomials; a high one widens the search.
        pub degree: Option<usize> ["D"],
        /// The terms are outputs of this known generator, such as java or mt19937; `lincomp describe NAME` says more.
        pub generator: Option<String> ["NAME"],
        /// The seeds to try, as numbers or as dates, if the terms are the first draws from one (default: 0..2^20).
        pub seed_range: Option<Seeds> ["A..B"],
        /// Give the values modulo this integer; a rule is sought for the terms, and for their residues.
        pub modulo: Option<Modulus> ["M"] as "mod",
        /// Give the rule as a program for this system, in place of the report's text.
        pub emit: Option<Language> ["SYSTEM"],
    }
}

impl GuessOptions {
    /// How many terms are predicted, unless a [`Prediction`] says otherwise.
    pub const USUAL_COUNT: usize = 5;

    /// The options with which to read the terms, so that a `?` is a missing one. Such input is only for [`Report::guess`].
    pub fn reading(&self, options: &Options) -> Options {
        Options { unknowns: Unknowns::Terms, takes_parameter: true, ..options.clone() }
    }
}

struct Guessed {
    search: Search,
    terms: Sequence,
    findings: Findings,
    wanted: Prediction,
    labels: Labels,
    notation: Notation,
    values: Sequence,
    /// Why there are fewer values than were wanted.
    shortfall: Option<Message>,
    /// The most by which they may be off, if the rule is approximate.
    error: Option<f64>,
}

impl Guessed {
    fn best(&self) -> Option<&Rule> {
        self.findings.rules.first()
    }

    /// A term as the input would have it.
    fn written(&self, term: &Element) -> String {
        self.notation.written(term)
    }

    /// What the values are wanted modulo, where the field of the input does not say it.
    fn modulus(&self) -> Option<&Modulus> {
        self.search.modulo.as_ref().filter(|_| self.best().is_some_and(|best| !best.model().is_generator()))
    }

    fn has_range(&self) -> bool {
        self.search.range.is_some() || self.search.symbols.is_some()
    }

    fn has_fractions(&self) -> bool {
        self.best().and_then(|best| best.shown).is_some_and(|shown| !shown.is_integer())
    }

    fn value(&self, term: &Element) -> Value {
        match self.notation {
            Notation::Spelled(..) => self.written(term).into(),
            _ if self.has_fractions() => Value::Decimal(self.written(term)),
            _ => term.clone().into(),
        }
    }

    fn listed(&self, terms: Sequence) -> Value {
        match self.has_fractions() || matches!(self.notation, Notation::Spelled(..)) {
            true => terms.iter().map(|term| self.value(&term)).collect(),
            false => terms.into(),
        }
    }

    /// What the best rule says of all the terms, or else another that has no more doubts and gives the same ones.
    fn of_any_rule<T>(&self, own: fn(&Rule) -> Result<Option<T>>) -> Result<Option<T>> {
        let Some(best) = self.best().filter(|best| best.modulus.is_none()) else { return Ok(None) };
        let agrees = |rule: &&Rule| {
            rule.doubts() == best.doubts()
                && rule.next_terms(COMPARED_TERMS).ok() == best.next_terms(COMPARED_TERMS).ok()
        };
        let others = self.findings.rules[1..].iter().filter(|rule| rule.model() == Model::Algebraic).filter(agrees);
        [best].into_iter().chain(others).find_map(|rule| own(rule).transpose()).transpose()
    }

    /// The known generators that any rule is.
    fn generators(&self) -> impl Iterator<Item = &'static str> {
        self.findings.distinct_rules().flat_map(|rule| rule.generators()).copied()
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
    pub fn guess(mut input: Input, wanted: &Prediction, options: &GuessOptions) -> Result<Self> {
        if let Some(terms) = super::parameter::WithParameter::among(std::slice::from_ref(&input)) {
            return terms.guess(wanted, options);
        }
        if options.modulo.is_some() {
            input.prefer_integers()?;
        }
        let mut search = search_for(&input, options);
        let wanted = wanted.as_asked_by(&input);
        wanted.place(&input)?;
        let mut findings = search.findings(&input.terms)?;
        // Long words in hex are first taken for a stream of bits.
        if let Some(words) = input.in_words().filter(|_| !findings.rules.first().is_some_and(Rule::is_sure)) {
            let of_words = search_for(&words, options);
            let found = of_words.findings(&words.terms)?;
            if !found.rules.is_empty() {
                (input, search, findings) = (words, of_words, found);
            }
        }
        let best = findings.rules.first();
        if best.is_some_and(|best| best.terms.field().is_rational()) {
            input.prefer_integers()?;
        }
        // A generator's rule may have put lost outputs back among the terms.
        let labels = wanted.labels(&input, best.map_or(input.terms.len(), |best| best.terms.len()))?;
        let (values, shortfall) = values(&findings, &input, &labels, wanted.count())?;
        let approximate = best.filter(|rule| rule.doubts().contains(&Doubt::Approximate));
        let error = approximate.map(|rule| rule.inner.error(&labels.place, values.len())).transpose()?;
        let program = best.zip(options.emit).map(|(rule, language)| rule.emitted(language)).transpose()?;
        let notation = best.and_then(|best| best.shown).map_or(Notation::of(&input), Notation::Output);
        let terms = input.terms.clone();
        let provenance = findings.rules.iter().find_map(Rule::provenance);
        // Words in hex, and padded codes, are answered in that form once they are known to be a generator's.
        let is_spelled =
            provenance.is_some() || !matches!(input.spelling, Some(Spelling::Digits { is_number: true, .. }));
        let spelling = input.spelling.clone().filter(|_| is_spelled && input.format != Format::Hex);
        let spelling = spelling.map(|spelling| (spelling, provenance.is_none_or(|own| own.pads_hex)));
        let notation = spelling.map_or(notation, |(spelling, pads)| Notation::Spelled(spelling, pads));
        let guess = Arc::new(Guessed { search, terms, findings, wanted, labels, notation, values, shortfall, error });

        let [for_text, for_summary] = [(); 2].map(|()| guess.clone());
        let mut report = Self::new(move |full| text::whole(&for_text, full)).with_input(&input);
        report.summary = Some(Box::new(move |full| Ok(text::summary(&for_summary, full))));
        report = with_keys(report, &guess);
        if let Some(program) = program {
            report.positive = true;
            report = report.with("program", program.clone());
            report.text = Box::new(move |_| Ok(vec![Part::Verbatim(program.clone())]));
        }
        add_notes(&mut report, &guess, options);
        Ok(report)
    }
}

fn search_for(input: &Input, options: &GuessOptions) -> Search {
    let GuessOptions { model, order, degree, generator, seed_range, modulo, emit: _ } = options.clone();
    Search {
        model,
        order,
        degree,
        generator,
        modulo,
        first_index: input.first_index,
        index_step: Some(input.index_step),
        missing: input.unknown.as_ref().map_or(Vec::new(), |unknown| unknown.support().collect()),
        range: input.options.range.clone(),
        symbols: symbols(input),
        seeds: seed_range,
        rows: input.rows.clone(),
        are_rounded: input.are_rounded,
        unreduced: input.unreduced.clone().filter(|_| !input.are_bits_by_guess),
        may_be_integers: input.are_bits_by_guess,
    }
}

/// What the terms stand for. Padded codes are plain numbers.
fn symbols(input: &Input) -> Option<Symbols> {
    Some(match input.spelling.as_ref().filter(|_| input.format != Format::Hex)? {
        Spelling::Digits { alphabet, is_number: true, .. } if alphabet.len() == 10 => return None,
        &Spelling::Digits { count: count @ ..=16, is_number: true, .. } => Symbols::HexWords { count },
        Spelling::Digits { count: 1, .. } if input.options.alphabet.is_none() && input.options.radix.is_none() => {
            Symbols::Coins
        }
        Spelling::Digits { alphabet, count, .. } => Symbols::Tokens { base: alphabet.len() as u32, count: *count },
        Spelling::Words(_) => Symbols::Coins,
        Spelling::Fraction(_) => Symbols::Digits,
    })
}

/// As many of the wanted terms as any rule gives, in the field of the input, and why there are no more.
fn values(findings: &Findings, input: &Input, labels: &Labels, count: usize) -> Result<(Sequence, Option<Message>)> {
    let none = input.terms.part(0, 0);
    if findings.rules.is_empty() {
        return Ok((none, None));
    }
    ensure_room(count, 0)?;
    let values = match findings.terms(&labels.place, count) {
        Err(error) if error.kind() == ErrorKind::Limit => {
            let remedy = error.remedy().map_or(String::new(), |remedy| format!("; {}", remedy.markup()));
            let label = shortened(labels.at(0));
            return Ok((none, Some(message!("{label} is out of reach: {}{remedy}", error.cause().markup()))));
        }
        values => values?,
    };
    let shortfall = (values.len() < count).then(|| {
        let label = shortened(labels.at(values.len()));
        match findings.rules[0].provenance() {
            Some(_) => message!("the outputs fit several states, which differ at {label}"),
            None => message!("the rule does not give {label}: on the way to it, the coefficient of a(n) is zero"),
        }
    });
    let values = if values.field() == none.field() { values } else { Sequence::new(none.field(), &values)? };
    Ok((values, shortfall))
}

fn add_notes(report: &mut Report, guess: &Guessed, options: &GuessOptions) {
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
    if let Some(reason) = guess.shortfall.clone().filter(|_| options.emit.is_none()) {
        report.repeat(reason);
    }
    if !best.is_sure() {
        let remark = message!("the guess is doubtful: {}", verdict::reasons(best.doubts()));
        if options.emit.is_some() { report.note(remark) } else { report.repeat(remark) }
    }
}

fn with_keys(mut report: Report, guess: &Arc<Guessed>) -> Report {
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
    let values = guess.listed(guess.values.clone());
    let is_unasked = matches!(guess.wanted, Prediction::Next(GuessOptions::USUAL_COUNT)) && !guess.values.is_empty();
    report.positive = best.is_some() && (guess.shortfall.is_none() || is_unasked);
    if let Some(error) = guess.error {
        report = report.with("error", error);
    }
    report = report
        .with("first_index", guess.search.first_index)
        .with("index_step", guess.labels.numbering.step)
        .with("found", best.is_some())
        .with("model", best.map(|best| best.model().to_string()))
        .with("order", best.map(Rule::order))
        .with("spare", best.map(|best| best.spare))
        .with("saved_bits", best.map(|best| best.saved_bits().round() as i64))
        .with("doubts", verdict::names(best.map_or(&[], Rule::doubts)))
        .with("corrections", best.map_or(&[][..], Rule::corrections).iter().map(correction).collect::<Value>())
        .with("exceptions", best.iter().flat_map(|best| &best.exceptions).map(correction).collect::<Value>())
        .with("values", values)
        .with("shortfall", guess.shortfall.as_ref().map(Message::to_string))
        .with("generators", guess.generators().collect::<Value>())
        .with("alternatives", guess.findings.distinct_rules().skip(1).map(alternative).collect::<Value>())
        .with("ruled_out", guess.findings.ruled_out.iter().map(ruled_out).collect::<Value>());
    let known = guess.findings.rules.iter().find(|rule| rule.provenance().is_some()).cloned();
    let provenance = known.as_ref().and_then(Rule::provenance).cloned().unwrap_or_default();
    report = report
        .with("calls", Value::from_iter(provenance.calls))
        .with("seed", provenance.seed)
        .with("stride", Some(provenance.stride).filter(|&stride| stride > 1))
        .with_lazy("state", move || {
            let words = known.as_ref().map(Rule::state).transpose()?.flatten();
            Ok(words.map(|words| Value::from_iter(words.into_iter().map(Element::from))).into())
        });
    let [for_formula, for_latex] = [(); 2].map(|()| best.cloned());
    report = report.with_lazy("formula", move || Ok(for_formula.as_ref().and_then(Rule::formula).into()));
    report = report.with_lazy("latex", move || {
        Ok(for_latex.as_ref().and_then(|best| best.latex(best.inner.formula(Style::Latex, usize::MAX))).into())
    });
    let [for_series, for_growth, for_terms] = [(); 3].map(|()| guess.clone());
    report = report
        .with_lazy("generating_function", move || Ok(for_series.of_any_rule(Rule::generating_function)?.into()))
        .with_lazy("asymptotics", move || Ok(for_growth.best().map(Rule::asymptotics).transpose()?.flatten().into()));
    report.continuation = best.map(|_| {
        Box::new(move |index: &Element, count| {
            let terms = for_terms.findings.terms(&for_terms.labels.numbering.place(index)?, count)?;
            Ok(for_terms.listed(Sequence::new(for_terms.values.field(), &terms)?))
        }) as _
    });
    for key in keys_of(None) {
        let owner = best.filter(|best| keys_of(Some(best.model())).contains(&key)).cloned();
        report = match owner {
            Some(best) => report.with_lazy(key, move || best.inner.value(key)),
            None => report.with(key, guess.modulus().filter(|_| key == "mod").map(Modulus::value)),
        };
    }
    report
}
