//! Tries each model, and ranks their rules.

use super::formula::symbols;
use super::generators::Generator;
use super::models::MODELS;
use super::problem::{Bounds, FEW_TERMS, Hints};
use super::repairs::clean_windows;
use super::{omissions, ranking};
use crate::{Log, Model, Problem, Rule, RuledOut};
use crate::{Outcome, Seeds, Symbols};
use dashu_base::AbsOrd;
use lincomp_core::field::planes;
use lincomp_core::{
    Doubt, Element, ErrorKind, Evidence, Field, IBig, Modulus, Numbering, Rational, Result, Sequence, Shown, Span,
    Task, UBig, complexity, invalid,
};

/// Up to this many terms get their simplest rule, if they have no other.
const SHORT_INPUT: usize = 8;
/// No rule is much shorter than a recurrence of up to this order.
const BRIEF_ORDER: usize = 8;
/// Fewer terms than this are not taken for draws.
const FEWEST_DRAWS: usize = 6;
/// Where outputs may have been lost, a generator is sought in windows of this many, and in halves of up to so many.
const SHORT_WINDOW: usize = 12;
const LONGEST_HALF: usize = 2600;

/// The best rule of any kind behind the terms, if there is one. The first term has the index 0.
///
/// ```
/// use lincomp::{Field, Sequence};
/// let squares = Sequence::new(&Field::rationals(), [0, 1, 4, 9, 16, 25, 36])?;
/// assert_eq!(lincomp::guess(&squares)?.unwrap().next_terms(2)?.to_string(), "49,64");
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn guess(terms: &Sequence) -> Result<Option<Rule>> {
    Ok(Search::default().rules(terms)?.into_iter().next())
}

/// A search for rules, with more said than [`guess`] takes.
///
/// ```
/// use lincomp::{Doubt, Field, Search, Sequence};
/// let terms = Sequence::new(&Field::rationals(), [1, 3, 9, 0, 81, 243, 729, 2187])?;
/// let mut search = Search::default();
/// search.first_index = 1;
/// search.missing = vec![3];
/// let rule = &search.rules(&terms)?[0];
/// assert_eq!((rule.corrections(), rule.doubts()), (&[(4, 27.into())][..], &[Doubt::Corrected][..]));
/// # Ok::<(), lincomp::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Search {
    /// Tries only this kind of rule.
    pub model: Option<Model>,
    /// The highest order. A high one also widens the search.
    pub order: Option<usize>,
    /// The highest degree of the polynomials. A high one also widens the search.
    pub degree: Option<usize>,
    /// The index of the first term.
    pub first_index: i64,
    /// The step from one index to the next, if it is not 1.
    pub index_step: Option<i64>,
    /// The places, from 0, of the terms that are missing. Whatever stands there is passed over.
    pub missing: Vec<usize>,
    /// The terms are a generator's outputs, which were drawn from this range.
    pub range: Option<Span>,
    /// The terms stand for these, and may be draws.
    pub symbols: Option<Symbols>,
    /// The seeds to try, if the terms are draws and the seeds are not those from 0 to 2^20.
    pub seeds: Option<Seeds>,
    /// The terms are outputs of the known generator with this name.
    pub generator: Option<String>,
    /// The values are wanted modulo this. A rule is sought for the terms as they are, and for their residues.
    pub modulo: Option<Modulus>,
    /// The lengths of the rows, if the terms are a table's.
    pub rows: Vec<usize>,
    /// Whether the terms were rounded, so that they can only be a generator's outputs.
    pub are_rounded: bool,
    /// The integers that were given, if the terms are their residues in a prime field.
    pub unreduced: Option<Sequence>,
    /// Whether the terms are bits only because they are all 0 or 1.
    pub may_be_integers: bool,
}

/// All that a search found.
pub struct Findings {
    /// Best first. A model may have two: one for integers, and one for their residues.
    pub rules: Vec<Rule>,
    /// None of them follows from another.
    pub ruled_out: Vec<RuledOut>,
    /// What else was tried, as a phrase for each model.
    pub tried: Vec<&'static str>,
    /// How many of the first terms the costly models used, if they did not use them all.
    pub searched: Option<usize>,
    /// What was tried on terms that look like a generator's outputs, if no rule was found.
    pub outputs: Option<Unexplained>,
    /// A range that the terms may have been drawn from, if no rule was found and none was given.
    pub likely_range: Option<Span>,
    /// Whether no rule was found for terms that grow as factorials do, where their first index matters.
    pub may_need_index: bool,
    /// See [`Log::call_numbers`].
    call_numbers: Option<Vec<usize>>,
}

impl Findings {
    /// The best rule of each model, best first.
    pub fn distinct_rules(&self) -> impl Iterator<Item = &Rule> {
        let is_first = |&(place, rule): &(usize, &Rule)| {
            self.rules[..place].iter().all(|other| other.model() != rule.model() && !other.has_shape_of(rule))
        };
        self.rules.iter().enumerate().filter(is_first).map(|(_, rule)| rule)
    }

    /// `count` terms from a place, by whichever rule reaches them. There must be a rule.
    pub fn terms(&self, place: &IBig, count: usize) -> Result<Sequence> {
        ranking::terms(&self.rules, place, count)
    }
}

/// Which models a search tries.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    All,
    Formulas,
    Generators,
}

pub struct Unexplained {
    /// What came of each known generator that could have made such outputs.
    pub outcomes: Vec<Outcome>,
    pub truncated_bits: Option<usize>,
    /// Each bit of the outputs that obeys a recurrence, counted from the lowest, with the order of that.
    pub linear_bits: Vec<(usize, usize)>,
}

impl Search {
    /// The rule of each model that has one, best first.
    pub fn rules(&self, terms: &Sequence) -> Result<Vec<Rule>> {
        Ok(self.findings(terms)?.distinct_rules().cloned().collect())
    }

    pub fn findings(&self, terms: &Sequence) -> Result<Findings> {
        if self.are_rounded || self.range.is_some() || self.generator.is_some() || self.seeds.is_some() {
            return self.with_omissions(&in_integers(terms)?, Scope::Generators);
        }
        if let Some(symbols) = self.symbols.filter(|symbols| symbols.are_draws()) {
            // Symbols may follow a pattern, which is far quicker to find.
            let may_be_plain = symbols != Symbols::Digits && terms.iter().all(|term| term.to_i128().is_some());
            let plain = may_be_plain.then(|| Self { symbols: None, ..self.clone() }.findings(terms)).transpose()?;
            if plain.as_ref().is_some_and(|plain| plain.rules.first().is_some_and(Rule::is_sure)) {
                return Ok(plain.expect("it has a rule"));
            }
            let drawn = self.with_omissions(&in_integers(terms)?, Scope::Generators)?;
            return Ok(plain.filter(|plain| drawn.rules.is_empty() && !plain.rules.is_empty()).unwrap_or(drawn));
        }
        match (&self.modulo, &self.unreduced) {
            (Some(modulus), _) => self.modulo_integer(terms, modulus),
            (None, Some(integers)) => {
                let modulus = Modulus::new(terms.field().characteristic())?;
                self.beside_integers(self.among(terms, Scope::All), integers, &modulus, true)
            }
            (None, None) if self.may_be_integers && terms.len() <= FEW_TERMS => {
                let of_bits = self.among(terms, Scope::All);
                if of_bits.as_ref().is_ok_and(|findings| !findings.rules.is_empty()) {
                    return of_bits;
                }
                let of_integers = self.among(&Sequence::new(&Field::rationals(), terms)?, Scope::Formulas);
                if of_bits.is_err() || of_integers.as_ref().is_ok_and(|findings| !findings.rules.is_empty()) {
                    of_integers
                } else {
                    of_bits
                }
            }
            (None, None) => self.with_omissions(terms, Scope::All),
        }
    }

    /// The residues may be a generator's outputs, or modulo a prime, may follow any rule of its field.
    fn modulo_integer(&self, terms: &Sequence, modulus: &Modulus) -> Result<Findings> {
        let integers = in_integers(terms)?;
        if !integers.field().is_rational() {
            return Err(
                invalid!("`mod` and `field` each say where the values are wanted").advise("give only one of them")
            );
        }
        let residues = modulus.reduce(&integers)?;
        // Outputs may be signed. They keep their form unless they are past the modulus.
        let is_within = |term: Element| term.is_integer() && (term.0.numerator() * 2u8).abs_cmp(&modulus.m).is_le();
        let outputs = if integers.iter().all(is_within) { &integers } else { &residues };
        let mut own = self.with_omissions(outputs, Scope::Generators);
        if let Some(field) = modulus.field.as_ref().filter(|_| self.model.is_none_or(|model| !model.is_generator())) {
            let in_field = self.among(&Sequence::new(field, &residues)?, Scope::Formulas);
            own = match (own, in_field) {
                (Ok(own), Ok(in_field)) => {
                    Ok(Findings { rules: ranking::joined(in_field.rules, own.rules, true), ..in_field })
                }
                (own, Err(_)) => own,
                (_, in_field) => in_field,
            };
        }
        self.beside_integers(own, &integers, modulus, false)
    }

    /// Adds the rules of the integers to those of their residues. A model that was asked for need suit only one of the two.
    fn beside_integers(
        &self,
        of_residues: Result<Findings>,
        integers: &Sequence,
        modulus: &Modulus,
        prefers_residues: bool,
    ) -> Result<Findings> {
        // Many terms that fill the ring have wrapped round it, and are no integers with a rule.
        let is_residue = |term: Element| UBig::try_from(term.0.numerator().clone()).is_ok_and(|term| term < modulus.m);
        let is_large = |term: Element| term.0.numerator() * 4u8 > modulus.m.clone().into();
        let have_wrapped = integers.len() > FEW_TERMS
            && integers.iter().all(is_residue)
            && integers.iter().take(integers.len() / 8).any(is_large);
        if self.model.is_some_and(Model::is_generator) || (have_wrapped && of_residues.is_ok()) {
            return of_residues;
        }
        let mut of_integers = self.among(integers, Scope::Formulas)?;
        let rules = std::mem::take(&mut of_integers.rules).into_iter().map(|rule| rule.modulo(modulus)).collect();
        match of_residues {
            Ok(own) if own.ruled_out.is_empty() => Ok(Findings {
                rules: ranking::joined(rules, own.rules, prefers_residues),
                outputs: own.outputs,
                ..of_integers
            }),
            Ok(own) => Ok(Findings { rules: ranking::joined(rules, own.rules, prefers_residues), ..own }),
            Err(error) if error.kind() == ErrorKind::Invalid && self.model.is_some() => {
                Ok(Findings { rules, ..of_integers })
            }
            Err(error) => Err(error),
        }
    }

    /// If a generator fits only with a run of corrections, or fits only a part of the terms, some outputs may have been lost.
    fn with_omissions(&self, terms: &Sequence, scope: Scope) -> Result<Findings> {
        let problem = self.problem(terms, &self.missing)?;
        let findings = self.solve(&problem, scope)?;
        if let Some(numbers) = findings.call_numbers.as_ref().filter(|_| findings.rules.is_empty()) {
            let mut whole = vec![Rational::ZERO; numbers[numbers.len() - 1] + 1];
            numbers.iter().zip(terms.iter()).for_each(|(&number, term)| whole[number] = term.0);
            let missing: Vec<_> = (0..whole.len()).filter(|number| numbers.binary_search(number).is_err()).collect();
            return self.solve(&self.problem(&Sequence::of_rationals(whole), &missing)?, Scope::Generators);
        }
        let changes = |rule: &Rule| rule.corrections().len() - rule.gaps.len();
        let mut candidates = Vec::new();
        match findings.rules.first() {
            Some(best) if best.model().is_generator() && changes(best) > 0 => candidates.push((best.clone(), 0)),
            None if problem.may_be_outputs() && self.model.is_none_or(Model::is_generator) => {
                let sizes = [SHORT_WINDOW, (terms.len() / 2).min(LONGEST_HALF)];
                let sizes = sizes
                    .into_iter()
                    .enumerate()
                    .filter(|&(own, size)| size < terms.len() && (own == 0 || size != SHORT_WINDOW));
                for window in
                    sizes.flat_map(|(_, size)| clean_windows(terms.len(), &problem.gaps, size).into_iter().take(2))
                {
                    let Ok(part) = self.problem(&terms.slice(window.clone()), &[]) else { continue };
                    let part = Problem { is_half: window.len() > SHORT_WINDOW, is_window: true, ..part };
                    let found = self.solve(&part, Scope::Generators)?.rules.into_iter().next();
                    candidates.extend(found.map(|rule| (rule, window.start)));
                }
            }
            _ => {}
        }
        for (rule, start) in candidates {
            let Some((whole, missing)) = omissions::restored(&problem, &rule, start)? else { continue };
            let restored = self.solve(&self.problem(&whole, &missing)?, Scope::Generators)?;
            let is_better = |new: &Rule| findings.rules.first().is_none_or(|old| changes(new) < changes(old));
            if restored.rules.first().is_some_and(is_better) {
                return Ok(restored);
            }
        }
        Ok(findings)
    }

    fn among(&self, terms: &Sequence, scope: Scope) -> Result<Findings> {
        self.solve(&self.problem(terms, &self.missing)?, scope)
    }

    pub(crate) fn numbering(&self) -> Result<Numbering> {
        match self.index_step.unwrap_or(1) {
            step @ 1.. => Ok(Numbering { first: self.first_index, step }),
            _ => Err(invalid!("the step of an index must be at least 1")),
        }
    }

    fn problem(&self, terms: &Sequence, missing: &[usize]) -> Result<Problem> {
        let bounds =
            Bounds { order: self.order, degree: self.degree, allows_constant: self.model.is_some(), is_lenient: false };
        Problem::new(terms, missing, self.numbering()?, bounds)?.with_hints(self.hints()?)
    }

    fn solve(&self, problem: &Problem, scope: Scope) -> Result<Findings> {
        let task = Task::begin(0);
        // If the terms end in equal ones, as padding does, no formula could be shorter than their constant recurrence.
        let mut log = Log { is_settled_briefly: self.model.is_none() && problem.has_constant_tail(), ..Log::default() };
        let mut rules = Vec::<Rule>::new();
        let mut tried = Vec::new();
        let mut entries: Vec<_> = MODELS.iter().collect();
        entries.sort_by_key(|entry| (entry.about)().is_costly && problem.len() > FEW_TERMS);
        let mut searched = None;
        for entry in entries {
            task.advance(0)?;
            let about = (entry.about)();
            let obstacle = (about.obstacle)(problem).or(match (scope, about.model.is_generator()) {
                (Scope::Generators, false) => Some("exact terms, and no generator's outputs"),
                (Scope::Formulas, true) => Some("a generator's outputs"),
                _ => None,
            });
            match (obstacle, self.model) {
                // The known generators are one entry, but belong to three models.
                (_, Some(only))
                    if only != about.model
                        && !(about.model == Model::Mt19937 && only.is_generator() && only != Model::Modular) => {}
                (Some(_), Some(only)) if only != about.model || (only.is_generator() && !rules.is_empty()) => {}
                (Some(need), Some(only)) => return Err(invalid!("`model={only}` needs {need}")),
                (Some(_), None) => {}
                (None, _) => {
                    if about.is_costly && problem.searched() < problem.len() {
                        searched = Some(problem.searched());
                    }
                    let found_before = rules.len();
                    rules.extend((entry.search)(problem, &mut log)?);
                    log.settled_by = rules.iter().find(|rule| rule.is_sure()).map(Rule::model);
                    if rules.len() > found_before && rules[found_before].is_sure() {
                        let rule = &rules[found_before];
                        let is_brief = rule.model() != Model::Algebraic && rule.order() <= BRIEF_ORDER;
                        log.is_settled_briefly |= problem.len() > FEW_TERMS || rule.model().is_generator() || is_brief;
                    }
                    log.are_states_shown =
                        rules.iter().any(|rule| rule.model() == Model::Modular && rule.doubts() == [Doubt::Corrected]);
                    log.is_generator_named = rules.iter().any(|rule| !rule.generators().is_empty());
                    tried.extend(Some(about.tried).filter(|phrase| !phrase.is_empty()));
                }
            }
        }
        ranking::rank(&mut rules);
        if rules.is_empty() && scope != Scope::Generators {
            rules.extend(self.simplest(problem)?);
        }
        let may_be_outputs = rules.is_empty() && scope != Scope::Formulas && problem.may_be_outputs();
        let outputs = (may_be_outputs && self.model.is_none()).then(|| unexplained(problem, &mut log));
        let likely_range = (rules.is_empty() && self.model.is_none()).then(|| likely_range(problem)).flatten();
        let is_open =
            rules.is_empty() && problem.has_integers() && problem.first_ordinal() == 0 && self.model.is_none();
        Ok(Findings {
            may_need_index: is_open
                && crate::transforms::chains::may_be_labelled(problem)
                && problem.len() > SHORT_INPUT,
            rules,
            outputs: outputs.transpose()?,
            likely_range,
            call_numbers: log.call_numbers,
            ruled_out: strongest(log.ruled_out),
            tried,
            searched,
        })
    }

    /// For a few terms with no rule, one with a single equation to spare that is much shorter to write than they are.
    fn simplest(&self, problem: &Problem) -> Result<Option<Rule>> {
        if problem.len() > SHORT_INPUT || problem.unless_rational().is_some() {
            return Ok(None);
        }
        let lenient =
            Problem::new(&problem.terms, &[], problem.numbering, Bounds { is_lenient: true, ..problem.bounds })?;
        let mut rules = Vec::new();
        for entry in MODELS[..2].iter().filter(|entry| self.model.is_none_or(|only| only == (entry.about)().model)) {
            rules.extend((entry.search)(&lenient, &mut Log::default())?);
        }
        let is_short = |rule: &Rule| 4 * rule.length() <= 3 * symbols(&problem.terms.to_string());
        rules.retain(|rule| rule.doubts().iter().all(|&doubt| doubt == Doubt::FewTerms) && is_short(rule));
        Ok(rules.into_iter().min_by_key(Rule::length).map(|rule| rule.doubted_if(true, Doubt::FewTerms)))
    }

    fn hints(&self) -> Result<Hints> {
        let generator = self.generator.as_deref().map(Generator::named).transpose()?;
        Ok(Hints {
            range: self.range.clone(),
            symbols: self.symbols,
            seeds: self.seeds,
            model: self.model,
            generator,
            modulus: self.modulo.clone(),
            rows: self.rows.clone(),
        })
    }
}

/// Bits as the integers 0 and 1.
fn in_integers(terms: &Sequence) -> Result<Sequence> {
    if terms.field().is_binary() { Sequence::new(&Field::rationals(), terms) } else { Ok(terms.clone()) }
}

/// A round range over which the terms are spread evenly.
fn likely_range(problem: &Problem) -> Option<Span> {
    let is_open = problem.field().is_rational() && !problem.hints.has_range() && problem.len() >= FEWEST_DRAWS;
    let known =
        (0..problem.len().min(Shown::JUDGED)).filter(|place| is_open && problem.gaps.binary_search(place).is_err());
    let numbers: Vec<_> = known
        .map(|place| problem.terms.at(place).to_i128().filter(|term| (0..1 << 40).contains(term)))
        .collect::<Option<_>>()?;
    let (least, most) = (*numbers.iter().min()?, *numbers.iter().max()?);
    let power = 10i128.pow((most - 1).max(1).ilog10() + 1);
    let [low, high] = match least.min(1) {
        low if most <= 20 || 4 * most < 3 * power => [low, most],
        _ if power >= 10_000 && 10 * least >= power => [power / 10, power - 1],
        low => [low, power - 1 + low],
    };
    let shifted: Vec<_> = numbers.iter().map(|number| Rational::from(number - low)).collect();
    let is_even =
        most <= high && Shown::Integer { range: (high - low + 1) as u128, is_signed: false }.look_random(&shifted);
    Span::new(low, high).ok().filter(|_| is_even && !numbers.is_sorted())
}

fn unexplained(problem: &Problem, log: &mut Log) -> Result<Unexplained> {
    let mut linear_bits = Vec::new();
    let words = problem
        .shown
        .filter(|_| problem.gaps.is_empty())
        .and_then(|shown| shown.whole_words(problem.terms.rationals()));
    for (bit, plane) in words.iter().flat_map(|(width, words)| planes::of_words(words, *width)).enumerate() {
        let order = complexity(&plane)?;
        // Each of up to 64 planes is another chance.
        let is_linear = Evidence::new(plane.field(), plane.len().saturating_sub(6), order).is_confirmed();
        linear_bits.extend(is_linear.then_some((bit, order)));
    }
    Ok(Unexplained { outcomes: std::mem::take(&mut log.outcomes), truncated_bits: log.truncated_bits, linear_bits })
}

fn strongest(all: Vec<RuledOut>) -> Vec<RuledOut> {
    let implies = |a: &RuledOut, b: &RuledOut| a.model == b.model && a.order >= b.order && a.degree >= b.degree;
    let mut kept = Vec::<RuledOut>::new();
    for entry in all {
        if !kept.iter().any(|other| implies(other, &entry)) {
            kept.retain(|other| !implies(&entry, other));
            kept.push(entry);
        }
    }
    kept.sort_by_key(|entry| (entry.model as u8, entry.order));
    kept
}
