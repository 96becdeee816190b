//! What `find` and `predict` share: from the settings and the input to a recurrence, of whichever kind they ask for.

use super::{Lazy, Report, Value, prose};
use lincomp_core::field::{Words, planes};
use lincomp_core::recurrence::shared;
use lincomp_core::settings::Operand;
use lincomp_core::synthesis::{Solution, Want, solve};
use lincomp_core::{
    Doubt, Element, Evidence, Field, JointRecurrence, MatrixShape, ModularRecurrence, Modulus, Polynomial, Recurrence,
    Result, Sequence, evidence, find_modulo, find_together, invalid, message, settings, shortened,
};
use lincomp_input as input;
use lincomp_input::{Format, Input, Options};
use std::sync::Arc;

settings! {
    /// What kind of recurrence [`Report::find`] and [`Report::predict`] look for.
    pub struct RecurrenceOptions {
        /// Work modulo any integer from 2 up: 1000, 2^32, 1e9.
        pub modulo: Option<Modulus> ["M"] as "mod",
        /// Find one recurrence for all the lines, or for each `column` that is named.
        pub together: bool,
        /// The terms are words of this many bits, added by XOR: find one recurrence for all their bits.
        pub planes: Option<u32> ["W"],
        /// Each A*B numbers, row by row, are a matrix: find the minimal generator of those.
        pub shape: Option<MatrixShape> ["AxB"],
        /// The recurrence is known, and the terms are its first ones: an equation such as 'n*a(n) = 2*a(n-1)', or the R1,R2,...
        /// of a(n) = R1*a(n-1) + R2*a(n-2) + ...
        pub recurrence: Option<Operand> ["RULE"],
        /// Predict even if the recurrence is not confirmed, or not unique.
        pub force: bool,
    }
}

impl RecurrenceOptions {
    /// The options with which to read the terms. It is an error if these contradict them.
    pub fn reading(&self, options: &Options) -> Result<Options> {
        self.check()?;
        let is_plain = !self.together && self.planes.is_none() && self.recurrence.is_none() && self.ring().is_none();
        let options = &Options { takes_parameter: !self.together, ..options.for_matrices(self.shape, is_plain)? };
        let (setting, field) = match (&self.modulo, self.planes) {
            (Some(modulus), _) => ("mod", modulus.field.clone().unwrap_or_else(Field::rationals)),
            (None, Some(_)) => ("planes", Field::rationals()),
            (None, None) => return Ok(options.clone()),
        };
        for (other, is_given) in [("field", options.field.is_some()), ("width", options.width.is_some())] {
            if is_given {
                return Err(
                    invalid!("`{setting}` and `{other}` each say what the terms are").advise("give only one of them")
                );
            }
        }
        Ok(Options { field: Some(field), modulo: self.modulo.as_ref().map(Modulus::value), ..options.clone() })
    }

    pub(super) fn check(&self) -> Result<()> {
        if self.shape.is_some() && (self.together || self.planes.is_some() || self.recurrence.is_some()) {
            return Err(invalid!("`shape` takes matrices, so `together`, `planes` and `recurrence` do not apply"));
        }
        if self.planes.is_some_and(|width| !(1..=64).contains(&width)) {
            return Err(invalid!("`planes` must be from 1 to 64"));
        }
        if self.planes.is_some() && (self.modulo.is_some() || self.together) {
            return Err(invalid!("`planes` takes one list of words over GF(2), so `mod` and `together` do not apply"));
        }
        match self.ring() {
            Some(ring) if self.together || self.shape.is_some() => {
                let setting = if self.together { "together" } else { "shape" };
                Err(invalid!("`{setting}` needs a field, and {} is none", shortened(ring.to_string()))
                    .advise("give a prime factor as `mod`"))
            }
            _ => Ok(()),
        }
    }

    /// The modulus, unless it is prime.
    fn ring(&self) -> Option<&Modulus> {
        self.modulo.as_ref().filter(|modulus| modulus.field.is_none())
    }
}

/// What the rows that share the recurrence are.
#[derive(Clone, Copy, PartialEq)]
pub enum RowKind {
    One,
    Several,
    Planes(Words),
}

pub enum Found {
    InField(JointRecurrence),
    InRing(ModularRecurrence),
}

impl Found {
    /// With L + 1 coefficients.
    pub fn connection(&self) -> Sequence {
        match self {
            Self::InField(rule) => rule.connection().coefficients().part(0, rule.complexity() + 1),
            Self::InRing(rule) => rule.connection().clone(),
        }
    }

    pub fn coefficients(&self) -> Sequence {
        match self {
            Self::InField(rule) => rule.coefficients(),
            Self::InRing(rule) => rule.coefficients(),
        }
    }

    /// For each row: from an index, or with none, after its last term.
    pub fn terms(&self, index: Option<&Element>, count: usize) -> Result<Vec<Sequence>> {
        match (self, index) {
            (Self::InField(rule), None) => rule.next_terms(count),
            (Self::InField(rule), Some(index)) => rule.terms_from(index, count),
            (Self::InRing(rule), None) => Ok(vec![rule.next_terms(count)?]),
            (Self::InRing(rule), Some(index)) => Ok(vec![rule.terms_from(index, count)?]),
        }
    }
}

pub struct Fitted {
    /// The account of all the input.
    pub input: Input,
    pub kind: RowKind,
    /// Modulo an integer that is not prime, these are residues over Q.
    pub rows: Vec<Sequence>,
    pub ring: Option<Modulus>,
    pub order: usize,
    pub evidence: Evidence,
    pub is_given: bool,
    /// Whether the verdict was reached without the rule, which may take far longer.
    pub is_pending: bool,
    /// The engine's, for one sequence over a field.
    pub solution: Option<Arc<Solution>>,
    pub rule: Arc<Lazy<Found>>,
}

impl Fitted {
    /// `want` says how much the engine should do at once over a field. The rest is done if it is asked for.
    pub fn new(inputs: Vec<Input>, options: &RecurrenceOptions, want: impl Fn(&Field) -> Want) -> Result<Self> {
        let (mut input, kind, mut rows) = rows_of(inputs, options)?;
        let ring = options.ring().cloned();
        if let Some(modulus) = &ring {
            let residues = modulus.reduce(&rows[0])?;
            if residues != rows[0] {
                input.note(message!("some terms were reduced modulo {}", shortened(modulus.value().to_string())));
            }
            rows = vec![residues];
        }
        let is_given = options.recurrence.is_some();
        let rule = match (&options.recurrence, &ring) {
            (Some(known), _) => given(known, &input, kind, &rows, ring.as_ref())?,
            (None, Some(modulus)) => Found::InRing(find_modulo(&rows[0], modulus)?),
            (None, None) if kind != RowKind::One => match shared::SharedRule::verdict(&rows, 1)? {
                Some(verdict) => return Ok(Self::pending(input, kind, rows, verdict.degrees[0], verdict.evidence)),
                None => Found::InField(find_together(&rows)?),
            },
            (None, None) => return Self::by_engine(input, rows.swap_remove(0), want),
        };
        let (order, evidence) = match &rule {
            Found::InField(rule) => (rule.complexity(), rule.evidence()),
            Found::InRing(rule) => (rule.complexity(), rule.evidence()),
        };
        let evidence = if is_given { Evidence::certain() } else { evidence };
        Ok(Self {
            input,
            kind,
            rows,
            ring,
            order,
            evidence,
            is_given,
            is_pending: false,
            solution: None,
            rule: Lazy::known(rule),
        })
    }

    fn pending(input: Input, kind: RowKind, rows: Vec<Sequence>, order: usize, evidence: Evidence) -> Self {
        let for_rule = rows.clone();
        let rule = Lazy::new(move || find_together(&for_rule).map(Found::InField));
        Self { input, kind, rows, ring: None, order, evidence, is_given: false, is_pending: true, solution: None, rule }
    }

    fn by_engine(input: Input, terms: Sequence, want: impl Fn(&Field) -> Want) -> Result<Self> {
        let solution = Arc::new(solve(&terms, want(terms.field()))?);
        let order = solution.complexity;
        let evidence = Evidence::new(terms.field(), terms.len(), order);
        let rule = Lazy::new({
            let terms = terms.clone();
            let solution = solution.clone();
            move || {
                let connection = Recurrence::from_solution(&terms, &solution)?.connection_polynomial();
                Ok(Found::InField(JointRecurrence::new(vec![terms.clone()], order, connection, evidence)))
            }
        });
        Ok(Self { solution: Some(solution), rule, ..Self::pending(input, RowKind::One, vec![terms], order, evidence) })
    }

    /// The field of the rows, which is Q for residues modulo an integer that is not prime.
    pub fn field(&self) -> &Field {
        self.rows[0].field()
    }

    pub fn doubts(&self) -> Result<Vec<Doubt>> {
        if self.is_given {
            return Ok(Vec::new());
        }
        if self.ring.is_some()
            && let Found::InRing(rule) = self.rule.get()?
        {
            return Ok(rule.doubts());
        }
        let coefficients = || Ok(self.rule.get()?.coefficients());
        evidence::of_recurrence(&self.rows, self.field().size(), self.order, &self.evidence, coefficients)
    }

    /// The L coefficients of the numerator of each row's generating function.
    pub fn numerators(&self) -> Result<Vec<Sequence>> {
        let order = self.order;
        Ok(match self.rule.get()? {
            Found::InField(rule) => {
                self.rows.iter().map(|row| rule.connection().segment(&row.part(0, order), 0, order)).collect()
            }
            Found::InRing(rule) => vec![rule.numerator()],
        })
    }

    /// The first L terms of each row, or as many as it has.
    pub fn states(&self) -> Vec<Sequence> {
        self.rows.iter().map(|row| row.slice(0..self.order)).collect()
    }

    /// Some terms of each row, as a key holds them.
    pub fn value_of(&self, rows: Vec<Sequence>) -> Value {
        let mut shown = self.kind.as_given(rows);
        if self.kind == RowKind::Several { shown.into_iter().collect() } else { shown.swap_remove(0).into() }
    }

    /// Adds the keys, and the last line, that say what the input was.
    pub fn described(&self, report: Report) -> Report {
        match (self.kind, &self.ring) {
            (RowKind::Planes(words), _) => {
                let phrase = format!("as words of {}, over GF(2)", prose::counted(words.width, "bit"));
                report.with_input_in(&self.input, "GF(2)".into(), phrase).with("width", u64::from(words.width))
            }
            (_, Some(ring)) => report.with_input_in(
                &self.input,
                ring.to_string(),
                format!("modulo {}", shortened(ring.value().to_string())),
            ),
            (RowKind::Several, None) => report.with_input(&self.input).with("sequences", self.rows.len()),
            (RowKind::One, None) => report.with_input(&self.input),
        }
    }
}

impl RowKind {
    /// Bit planes are joined into their words. Other rows stay as they are.
    pub fn as_given(self, rows: Vec<Sequence>) -> Vec<Sequence> {
        if let Self::Planes(words) = self { vec![words.join(&rows)] } else { rows }
    }
}

/// The account of all the input, and the sequences that must share the recurrence.
fn rows_of(mut inputs: Vec<Input>, options: &RecurrenceOptions) -> Result<(Input, RowKind, Vec<Sequence>)> {
    options.check()?;
    if inputs.is_empty() || (inputs.len() > 1 && !options.together) {
        return Err(invalid!("there are {} sequences", inputs.len()).advise("give one, or several with `together`"));
    }
    into_one_field(&mut inputs, options)?;
    let input = Input::of_several(&inputs);
    let Some(width) = options.planes else {
        let kind = if options.together { RowKind::Several } else { RowKind::One };
        return Ok((input, kind, inputs.into_iter().map(|input| input.terms).collect()));
    };
    if input.bit_order.is_some() {
        return Err(
            invalid!("`planes` takes words, but the input is bytes").advise("say how they make words with `word`")
        );
    }
    let (format, words) = Words::of(&input.terms, width).map_err(|error| error.advise("check `planes`"))?;
    Ok((input, RowKind::Planes(format), planes::of_words(&words, width)))
}

/// Each input chose its field alone, and perhaps before the modulus was known. Their indices must count alike.
pub fn into_one_field(inputs: &mut [Input], options: &RecurrenceOptions) -> Result<()> {
    let are_all_bits = inputs.iter().all(|input| input.terms.field().is_binary());
    let steps = |input: &Input| (input.index_step, input.is_reversed);
    if inputs.iter().any(|input| steps(input) != steps(&inputs[0])) {
        return Err(invalid!("the sequences have indices with different steps")
            .advise("number their rows afresh with `first_index`"));
    }
    for input in inputs {
        if !are_all_bits || options.recurrence.is_some() || options.modulo.is_some() || options.planes.is_some() {
            input.prefer_integers()?;
        }
        if let Some((modulus, field)) =
            options.modulo.as_ref().and_then(|modulus| Some((modulus, modulus.field.as_ref()?)))
            && input.terms.field() != field
        {
            input.terms = Sequence::new(field, modulus.reduce(&input.terms)?.iter())?;
        }
    }
    Ok(())
}

/// The recurrence whose coefficients are listed. It is an error unless the rows start it and obey it.
fn given(known: &Operand, input: &Input, kind: RowKind, rows: &[Sequence], ring: Option<&Modulus>) -> Result<Found> {
    let field = rows[0].field();
    let as_list = Options { field: Some(Field::rationals()), format: Format::List, ..Options::default() };
    let numbers = match known {
        Operand::Text(text) => {
            input::read(text.as_bytes(), &as_list).and_then(|list| Sequence::new(field, &list.terms))
        }
        Operand::Terms(numbers) => Sequence::new(field, numbers),
    };
    let coefficients = numbers.map_err(|error| error.at("`recurrence`"))?;
    let order = coefficients.len();
    let connection = Sequence::unit(field).plus_multiple(&(-1).into(), &coefficients, 1);
    if let Some(short) = rows.iter().find(|row| row.len() < order) {
        return Err(invalid!(
            "a `recurrence` of order {order} starts from {order} terms, but there are only {}",
            short.len()
        ));
    }
    let rule_of = |rows: Vec<Sequence>| match ring {
        Some(modulus) => ModularRecurrence::known(modulus, &rows[0], &connection).map(Found::InRing),
        None => Ok(Found::InField(JointRecurrence::new(
            rows,
            order,
            Polynomial::new(connection.clone()),
            Evidence::certain(),
        ))),
    };

    let from_starts = rule_of(rows.iter().map(|row| row.part(0, order)).collect())?;
    let longest = rows.iter().map(Sequence::len).max().expect("there is a row");
    let expected = kind.as_given(from_starts.terms(Some(&0.into()), longest)?);
    for (terms, expected) in kind.as_given(rows.to_vec()).iter().zip(expected) {
        if let Some(place) = terms.plus_multiple(&(-1).into(), &expected.part(0, terms.len()), 0).first_nonzero() {
            let [is, should_be] = [terms, &expected].map(|row| shortened(row.at(place).to_string()));
            let index = input.numbering().index(place);
            return Err(invalid!("a({index}) = {is} breaks the `recurrence`, which gives {should_be} there"));
        }
    }
    rule_of(rows.to_vec())
}
