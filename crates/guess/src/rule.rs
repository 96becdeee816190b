//! What every model implements, and the rule that a user gets from any of them.

use super::formula::symbols;
use crate::{Asymptotics, Outcome, Provenance};
use crate::{ClosedForm, Language, Model, Problem, Program, RuledOut};
use lincomp_core::{
    Doubt, Element, IBig, Modulus, Numbering, Polynomial, Result, Saving, Sequence, Shown, Style, Value, invalid,
};
use std::fmt;
use std::sync::Arc;

/// So many of the first terms may be exceptions to a rule.
pub const MOST_EXCEPTIONS: usize = 2;

/// What is known of a model before any search.
pub struct ModelInfo {
    pub model: Model,
    /// The model's own keys in a report.
    pub keys: &'static [&'static str],
    /// What it needs that these terms are not, if there is anything. It completes "needs".
    pub obstacle: fn(&Problem) -> Option<&'static str>,
    /// What was tried and what it takes, for a report that finds nothing. It is empty if `RuledOut` says that.
    pub tried: &'static str,
    /// Whether its search takes long on many terms. It then waits for the others, and uses only the first terms.
    pub is_costly: bool,
}

/// What a search is told, and what it leaves behind apart from its rule.
#[derive(Default)]
pub struct Log {
    /// The model of a rule with no doubt that is already found. Any other rule is then only an alternative.
    pub settled_by: Option<Model>,
    /// Whether some rule is so short that no other could be much shorter.
    pub is_settled_briefly: bool,
    /// Whether a generator from the table has been found.
    pub is_generator_named: bool,
    /// Whether the terms, but for a few wrong ones, are a generator's whole states, and so not just their top bits.
    pub are_states_shown: bool,
    pub ruled_out: Vec<RuledOut>,
    /// What came of each known generator that was tried.
    pub outcomes: Vec<Outcome>,
    /// If a known generator gives the terms with some calls lost between them, the number of each term's call.
    pub call_numbers: Option<Vec<usize>>,
    /// About how large a state the search for an unknown truncated generator could have found, if it ran.
    pub truncated_bits: Option<usize>,
}

/// A rule of one model. [`lincomp_core::numbering`] says what a place, an index and an ordinal are.
pub trait ModelRule: Send + Sync + 'static {
    fn about() -> ModelInfo
    where
        Self: Sized;

    /// The best rule of this model that holds on every term and has enough evidence, if there is one.
    fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>>
    where
        Self: Sized;

    fn order(&self) -> usize;

    fn degree(&self) -> Option<usize> {
        None
    }

    /// `count` terms from a place. There are fewer if the rule does not determine them all.
    fn terms(&self, place: &IBig, count: usize) -> Result<Sequence>;

    /// The residues of those terms, which are over Q. Most models reach further so.
    fn residues(&self, place: &IBig, count: usize, modulus: &Modulus) -> Result<Sequence> {
        modulus.reduce(&self.terms(place, count)?)
    }

    fn closed_form(&self) -> Result<Option<ClosedForm>> {
        Ok(None)
    }

    /// In closed form, as SymPy and PARI both read it.
    fn generating_function(&self) -> Result<Option<String>> {
        Ok(None)
    }

    fn asymptotics(&self) -> Result<Option<Asymptotics>> {
        Ok(None)
    }

    /// The place of the first term that a recurrence gives.
    fn start(&self) -> usize {
        self.order()
    }

    /// The name of the transform that it goes through, and the rule of the image.
    fn transformed(&self) -> Option<(&'static str, &Rule)> {
        None
    }

    /// The polynomials p_0 to p_r of its equation, if it has one.
    fn coefficients(&self) -> Option<Vec<Sequence>> {
        None
    }

    /// Whether it is a recurrence with constant coefficients in another form.
    fn is_rational_function(&self) -> bool {
        false
    }

    /// The most by which any of those terms may be off.
    fn error(&self, _place: &IBig, _count: usize) -> Result<f64> {
        Ok(0.0)
    }

    /// What is known of it, if it is a known generator.
    fn provenance(&self) -> Option<&Provenance> {
        None
    }

    /// Such a generator's words after the last term, if they are known.
    fn state(&self) -> Result<Option<Vec<u64>>> {
        Ok(None)
    }

    /// A phrase that says what it is: "a congruential generator modulo 7".
    fn description(&self) -> String;

    /// The rule as an equation, with no more than about `most` summands in any sum. A long generator has none.
    fn formula(&self, style: Style, most: usize) -> Option<String>;

    /// The rule as part of another, in which its sequence has this name.
    fn as_part(&self, _name: &str, _style: Style, _most: usize) -> Option<String> {
        None
    }

    /// How many digits and letters it takes to write. A generator's count for nothing, since none stands for another.
    fn length(&self) -> usize {
        self.formula(Style::Plain, usize::MAX).map_or(0, |formula| symbols(&formula))
    }

    /// What the first of its `rows` states, in LaTeX.
    fn typeset(&self, most: usize) -> Result<Option<String>> {
        Ok(self.formula(Style::Latex, most))
    }

    /// The rows of the text report, each a name and a value. The first states the rule, with any after it that have no name.
    fn rows(&self, most: usize) -> Result<Vec<(&'static str, String)>>;

    /// The value of one of the model's keys.
    fn value(&self, key: &str) -> Result<Value>;

    /// A definition of the function that gives a term from its ordinal.
    fn program(&self, program: Program) -> Result<String>;
}

/// A line in the list of models.
pub struct ModelEntry {
    pub about: fn() -> ModelInfo,
    pub search: fn(&Problem, &mut Log) -> Result<Option<Rule>>,
}

pub const fn entry<R: ModelRule>() -> ModelEntry {
    ModelEntry { about: R::about, search: R::search }
}

/// A rule that was guessed: it fits every term, once any corrections are made. Its indices are those of the search.
///
/// ```
/// use lincomp::{Field, Model, Sequence};
/// let terms = Sequence::new(&Field::rationals(), [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862])?;
/// let rule = lincomp::guess(&terms)?.unwrap();
/// assert_eq!((rule.model(), rule.doubts()), (Model::Polynomial, &[][..]));
/// assert_eq!(rule.formula().unwrap(), "(n + 1)*a(n) = (4*n - 2)*a(n-1)");
/// assert_eq!(rule.terms_from(20, 1)?.to_string(), "6564120420");
/// # Ok::<(), lincomp::Error>(())
/// ```
#[derive(Clone)]
pub struct Rule {
    model: Model,
    keys: &'static [&'static str],
    pub inner: Arc<dyn ModelRule>,
    /// The equations beyond the unknowns.
    pub spare: i64,
    pub(super) saving: Saving,
    doubts: Vec<Doubt>,
    corrections: Vec<(i128, Element)>,
    /// The index of each first term that is an exception, with the value that would let the rule hold throughout.
    pub exceptions: Vec<(i128, Element)>,
    pub numbering: Numbering,
    /// The terms that it was found from, with no corrections.
    pub terms: Sequence,
    /// The places of those that are missing.
    pub gaps: Vec<usize>,
    /// For a rule of integers whose values are wanted modulo this.
    pub modulus: Option<Modulus>,
    /// How its terms are shown, if they are a generator's outputs.
    pub shown: Option<Shown>,
}

impl Rule {
    /// The rule, if the evidence is enough.
    pub(super) fn new<R: ModelRule>(problem: &Problem, inner: R, spare: i64, saving: Saving) -> Option<Self> {
        (saving.is_enough() || problem.bounds.is_lenient).then(|| Self {
            keys: R::about().keys,
            model: R::about().model,
            inner: Arc::new(inner),
            spare,
            saving,
            doubts: Vec::from_iter((!saving.is_sure()).then_some(Doubt::FewTerms)),
            corrections: Vec::new(),
            exceptions: Vec::new(),
            numbering: problem.numbering,
            gaps: problem.gaps.clone(),
            modulus: None,
            terms: problem.terms.clone(),
            shown: None,
        })
    }

    pub(super) fn of_model(self, model: Model) -> Self {
        Self { model, ..self }
    }

    /// For a model that shares its type of rule with others.
    pub(super) fn of_entry(self, about: &ModelInfo) -> Self {
        Self { model: about.model, keys: about.keys, ..self }
    }

    pub(super) fn shown_as(self, shown: Shown) -> Self {
        Self { shown: Some(shown), ..self }
    }

    pub(super) fn doubted_if(mut self, applies: bool, doubt: Doubt) -> Self {
        if applies && !self.doubts.contains(&doubt) {
            self.doubts.push(doubt);
            self.doubts.sort_by_key(|&doubt| doubt as u8);
        }
        self
    }

    /// `right` has the right value at each of these places.
    pub(super) fn corrected_at(mut self, mut places: Vec<usize>, right: &Sequence) -> Self {
        places.sort_unstable();
        self.corrections = places.iter().map(|&place| (self.numbering.index(place), right.at(place))).collect();
        self.doubted_if(!places.is_empty(), Doubt::Corrected)
    }

    /// `regular` is the first terms as the rule would have them. They are noted if few differ, and are of the terms' kind.
    pub(super) fn with_regular_start(mut self, regular: &Sequence) -> Self {
        let differing: Vec<_> = (0..regular.len()).filter(|&place| regular.at(place) != self.terms.at(place)).collect();
        let is_integer = |term: Element| term.is_integer();
        if differing.len() <= MOST_EXCEPTIONS && (regular.iter().all(is_integer) || !self.terms.iter().all(is_integer))
        {
            self.exceptions =
                differing.into_iter().map(|place| (self.numbering.index(place), regular.at(place))).collect();
        }
        self
    }

    /// The same rule, with its values modulo an integer. A term that it changes only by a multiple of that is not wrong.
    pub(super) fn modulo(mut self, modulus: &Modulus) -> Self {
        let residue = |term: &Element| modulus.reduce(&Sequence::of_rationals(vec![term.0.clone()])).ok();
        let corrections = std::mem::take(&mut self.corrections).into_iter().filter(|(index, right)| {
            let place = self.place_of(*index);
            self.gaps.binary_search(&place).is_ok() || residue(right) != residue(&self.terms.at(place))
        });
        self.corrections = corrections.collect();
        self.doubts.retain(|&doubt| doubt != Doubt::Corrected || !self.corrections.is_empty());
        Self { modulus: Some(modulus.clone()), ..self }
    }

    /// The place of one of the terms that it was found from.
    pub fn place_of(&self, index: i128) -> usize {
        ((index - self.numbering.index(0)) / self.numbering.span(1)) as usize
    }

    /// Whether the other has the same model, order and degree, as one rule has over Q and modulo a prime.
    pub(super) fn has_shape_of(&self, other: &Self) -> bool {
        let model = |rule: &Self| if rule.model == Model::Modular { Model::Constant } else { rule.model };
        (model(self), self.order(), self.inner.degree()) == (model(other), other.order(), other.inner.degree())
    }

    /// Takes the evidence and the doubts of a rule that gives the same terms.
    pub(super) fn take_evidence(&mut self, other: &Self) {
        self.saving = other.saving;
        self.doubts.retain(|doubt| other.doubts.contains(doubt));
    }

    /// `count` terms from a place, or fewer.
    pub(super) fn terms_at(&self, place: &IBig, count: usize) -> Result<Sequence> {
        match &self.modulus {
            Some(modulus) => self.inner.residues(place, count, modulus),
            None => self.inner.terms(place, count),
        }
    }

    /// The formula for mathematics mode, which says in what field it holds.
    pub fn latex(&self, formula: Option<String>) -> Option<String> {
        let field = self.terms.field();
        formula.map(|formula| match field.degree() {
            _ if field.is_rational() => formula,
            1 => format!("{formula} \\pmod{{{}}}", field.p()),
            degree => format!("{formula} \\quad \\text{{in }} \\mathrm{{GF}}({}^{{{degree}}})", field.p()),
        })
    }

    pub(super) fn length(&self) -> usize {
        self.inner.length()
    }

    /// The rule's report, for a key of a larger rule.
    pub(super) fn as_value(&self) -> Result<Value> {
        let mut entries = vec![("model", self.model.to_string().into()), ("order", self.order().into())];
        entries.extend([("spare", self.spare.into()), ("formula", self.formula().into())]);
        for &key in self.keys {
            entries.push((key, self.inner.value(key)?));
        }
        Ok(Value::Object(entries))
    }

    pub fn is_sure(&self) -> bool {
        self.doubts.is_empty()
    }

    /// What kind of rule it is.
    pub fn model(&self) -> Model {
        self.model
    }

    /// How many earlier terms a recurrence uses, or the highest power in an equation.
    pub fn order(&self) -> usize {
        self.inner.order()
    }

    /// The evidence for it: about how many bits it saves, against writing the terms with no rule.
    pub fn saved_bits(&self) -> f64 {
        self.saving.bits
    }

    /// The reasons to distrust it.
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }

    /// The index of each wrong or missing term, and its right value.
    pub fn corrections(&self) -> &[(i128, Element)] {
        &self.corrections
    }

    /// The rule as an equation, in the style of the OEIS. A generator with a large state has none.
    pub fn formula(&self) -> Option<String> {
        self.inner.formula(Style::Plain, usize::MAX)
    }

    /// A formula for a(n) that needs no earlier term, if one is known.
    ///
    /// ```
    /// let terms = lincomp::Sequence::new(&"Q".parse()?, [1, 3, 7, 15, 31, 63, 127, 255])?;
    /// let form = lincomp::guess(&terms)?.unwrap().closed_form()?.unwrap();
    /// assert_eq!((form.text.as_str(), form.from), ("-1 + 2*2^n", 0));
    /// # Ok::<(), lincomp::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn closed_form(&self) -> Result<Option<ClosedForm>> {
        self.inner.closed_form()
    }

    /// The series of a(n) x^n in closed form, as SymPy and PARI both read it, if one is known.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn generating_function(&self) -> Result<Option<String>> {
        self.inner.generating_function()
    }

    /// How the terms grow, if they follow a recurrence over Q that has one largest solution.
    ///
    /// ```
    /// let terms = lincomp::Sequence::new(&"Q".parse()?, [1, 2, 6, 20, 70, 252, 924, 3432, 12870])?;
    /// let growth = lincomp::guess(&terms)?.unwrap().asymptotics()?.unwrap();
    /// assert_eq!(growth.to_string(), "a(n) ~ 0.5641896*4^n*n^(-0.5)");
    /// # Ok::<(), lincomp::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn asymptotics(&self) -> Result<Option<Asymptotics>> {
        self.inner.asymptotics()
    }

    /// For a recurrence over a field, the p_i of p_0(n) a(n) + ... + p_r(n) a(n-r) = 0, where the lags are in steps of the
    /// index. For an algebraic equation, those of p_0(x) + ... + p_r(x) A^r = 0.
    ///
    /// ```
    /// let terms = lincomp::Sequence::new(&"Q".parse()?, [1, 1, 2, 6, 24, 120, 720, 5040])?;
    /// let coefficients = lincomp::guess(&terms)?.unwrap().coefficients().unwrap();
    /// assert_eq!(coefficients.iter().map(|p| p.to_string()).collect::<Vec<_>>(), ["1", "-x"]);
    /// # Ok::<(), lincomp::Error>(())
    /// ```
    pub fn coefficients(&self) -> Option<Vec<Polynomial>> {
        Some(self.inner.coefficients()?.into_iter().map(Polynomial::new).collect())
    }

    /// The `count` terms after those that it was found from.
    ///
    /// # Errors
    /// If no term has that index, or the terms are past a limit, or the work is cancelled.
    pub fn next_terms(&self, count: usize) -> Result<Sequence> {
        self.terms_at(&self.terms.len().into(), count)
    }

    /// `count` terms from the one with this index. There are fewer if the rule does not determine them all.
    ///
    /// # Errors
    /// If no term has that index, or the terms are past a limit, or the work is cancelled.
    pub fn terms_from(&self, index: impl Into<Element>, count: usize) -> Result<Sequence> {
        self.terms_at(&self.numbering.place(&index.into())?, count)
    }

    /// The most by which any of those terms may be off. It is 0 unless the rule has the doubt [`Doubt::Approximate`].
    pub fn error(&self, index: impl Into<Element>, count: usize) -> Result<f64> {
        self.inner.error(&self.numbering.place(&index.into())?, count)
    }

    /// The names of the known generators that it is.
    pub fn generators(&self) -> &[&'static str] {
        self.provenance().map_or(&[], |own| &own.generators)
    }

    /// Its calls, its seed and its stride, if it is a known generator.
    pub fn provenance(&self) -> Option<&Provenance> {
        self.inner.provenance()
    }

    /// The words that such a generator holds after the last term, the oldest first, if the terms fix them all.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn state(&self) -> Result<Option<Vec<u64>>> {
        self.inner.state()
    }

    /// The rule as a program that defines the function a, or as LaTeX.
    pub fn emitted(&self, language: Language) -> Result<String> {
        let field = self.terms.field();
        if language == Language::Latex {
            let formula = self.latex(self.inner.formula(Style::Latex, usize::MAX));
            let ring = self.modulus.as_ref().map_or(String::new(), |modulus| format!(" \\pmod{{{}}}", modulus.value()));
            return formula.map(|text| text + &ring + "\n").ok_or_else(|| Program::none_for(&self.inner.description()));
        }
        if field.degree() > 1 {
            return Err(invalid!("no program is written for {field}").advise("use `emit=latex`"));
        }
        let modulus = field.order().map(|p| p.to_string());
        let is_direct = self.numbering.step == 1 && self.modulus.is_none();
        let name = if is_direct { "a" } else { "u" };
        let program = Program { language, name, first_ordinal: self.numbering.first_ordinal(), modulus };
        let outer = if is_direct { String::new() } else { program.of_index(self.numbering, self.modulus.as_ref()) };
        Ok(Program::finished(language, &(self.inner.program(program)? + &outer)))
    }
}

impl Program {
    /// The definition of a rule that is part of another, under this name.
    pub fn of_part(&self, part: &Rule, name: &'static str) -> Result<String> {
        part.inner.program(Self { language: self.language, name, first_ordinal: part.numbering.first, modulus: None })
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Rule").field(&self.inner.description()).field(&self.doubts).finish()
    }
}
