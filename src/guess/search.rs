//! Tries each model, and ranks their rules.

use super::formula::symbols;
use super::generators::Generator;
use super::model::{Model, RuledOut};
use super::models::{MODELS, needs};
use super::problem::{Bounds, Hints, Problem};
use super::rule::{Log, Rule};
use crate::error::invalid;
use crate::field::planes;
use crate::runtime::Task;
use crate::sorting::Arrange;
use crate::{Doubt, Evidence, Modulus, Result, Sequence, complexity};

/// On up to this many terms no model takes long.
const FEW_TERMS: usize = 320;
/// Up to this many terms get their simplest rule, if they have no other.
const SHORT_INPUT: usize = 8;
/// No rule is much shorter than a recurrence of up to this order.
const BRIEF_ORDER: usize = 8;

/// The best rule of any kind behind the terms, if there is one. The first term has the index 0.
///
/// ```
/// use lincomp::{Field, Sequence};
/// let squares = Sequence::new(&Field::rationals(), [0, 1, 4, 9, 16, 25, 36])?;
/// assert_eq!(lincomp::guess(&squares)?.unwrap().next_terms(2)?.to_string(), "49,64");
/// # Ok::<(), lincomp::Error>(())
/// ```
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
#[non_exhaustive]
pub struct Search {
    /// Tries only this kind of rule.
    pub model: Option<Model>,
    /// The highest order. A high one also widens the search.
    pub order: Option<usize>,
    /// The highest degree of the polynomials. A high one also widens the search.
    pub degree: Option<usize>,
    /// The index of the first term.
    pub first_index: i64,
    /// The places, from 0, of the terms that are missing. Whatever stands there is passed over.
    pub missing: Vec<usize>,
    /// The terms are a generator's outputs, which were scaled to this range. It is 1 for fractions.
    pub range: Option<u128>,
    /// They are those of the known generator with this name.
    pub generator: Option<String>,
    /// They are those of a generator with this modulus.
    pub modulo: Option<Modulus>,
    /// Whether the terms were rounded, so that they can only be a generator's outputs.
    pub(crate) are_rounded: bool,
}

/// All that a search found.
pub struct Findings {
    /// Best first.
    pub rules: Vec<Rule>,
    /// None of them follows from another.
    pub ruled_out: Vec<RuledOut>,
    /// What else was tried, as a phrase for each model.
    pub tried: Vec<&'static str>,
    /// How many of the first terms the costly models used, if they did not use them all.
    pub searched: Option<usize>,
    /// What was tried on terms that look like a generator's outputs, if no rule was found.
    pub outputs: Option<Unexplained>,
}

pub struct Unexplained {
    /// Each known generator that could have made such outputs, and about how many more it needs. With 0, it does not fit.
    pub needs: Vec<(&'static str, usize)>,
    pub truncated_bits: Option<usize>,
    /// Each bit of the outputs that obeys a recurrence, counted from the lowest, with the order of that.
    pub linear_bits: Vec<(usize, usize)>,
}

impl Search {
    /// The rule of each model that has one, best first.
    pub fn rules(&self, terms: &Sequence) -> Result<Vec<Rule>> {
        Ok(self.findings(terms)?.rules)
    }

    pub(crate) fn findings(&self, terms: &Sequence) -> Result<Findings> {
        let bounds =
            Bounds { order: self.order, degree: self.degree, allows_constant: self.model.is_some(), is_lenient: false };
        let problem = Problem::new(terms, &self.missing, self.first_index, bounds)?.with_hints(self.hints()?)?;
        let is_generator =
            self.are_rounded || self.range.is_some() || self.generator.is_some() || self.modulo.is_some();
        let task = Task::begin(0);
        // If the terms end in equal ones, as padding does, no formula could be shorter than their constant recurrence.
        let mut log = Log { is_settled_briefly: self.model.is_none() && problem.has_constant_tail(), ..Log::default() };
        let mut rules = Vec::<Rule>::new();
        let mut tried = Vec::new();
        let mut entries: Vec<_> = MODELS.iter().collect();
        entries.arrange_by_key(|entry| (entry.about)().is_costly && problem.len() > FEW_TERMS);
        let mut searched = None;
        for entry in entries {
            task.advance(0)?;
            let about = (entry.about)();
            let obstacle = (about.obstacle)(&problem);
            let obstacle = obstacle
                .or((is_generator && !about.model.is_generator()).then_some("exact terms, and no generator's outputs"));
            match (obstacle, self.model) {
                (_, Some(only)) if only != about.model => {}
                (Some(need), Some(only)) => return Err(invalid!("`model={only}` needs {need}")),
                (Some(_), None) => {}
                (None, _) => {
                    if about.is_costly && problem.searched() < problem.len() {
                        searched = Some(problem.searched());
                    }
                    let found_before = rules.len();
                    rules.extend((entry.search)(&problem, &mut log)?);
                    log.settled_by = rules.iter().find(|rule| rule.is_sure()).map(Rule::model);
                    if rules.len() > found_before && rules[found_before].is_sure() {
                        let rule = &rules[found_before];
                        let is_brief = rule.model() != Model::Algebraic && rule.order() <= BRIEF_ORDER;
                        log.is_settled_briefly |= problem.len() > FEW_TERMS || rule.model().is_generator() || is_brief;
                    }
                    log.is_generator_named = rules.iter().any(|rule| !rule.generators().is_empty());
                    tried.extend(Some(about.tried).filter(|phrase| !phrase.is_empty()));
                }
            }
        }
        // Rules with no doubt come first, in the order of their models. The others follow by their evidence.
        let rank = |rule: &Rule| if rule.is_sure() { f64::NEG_INFINITY } else { -rule.saving.bits };
        let place = |rule: &Rule| MODELS.iter().position(|entry| (entry.about)().model == rule.model());
        rules.arrange_by(|a, b| rank(a).total_cmp(&rank(b)).then(place(a).cmp(&place(b))));
        put_shortest_first(&mut rules);
        if rules.is_empty() && !is_generator {
            rules.extend(self.simplest(&problem)?);
        }
        let outputs =
            (rules.is_empty() && problem.looks_random && self.model.is_none()).then(|| unexplained(&problem, &log));
        Ok(Findings { rules, outputs: outputs.transpose()?, ruled_out: strongest(log.ruled_out), tried, searched })
    }

    /// For a few terms with no rule, one with a single equation to spare that is much shorter to write than they are.
    fn simplest(&self, problem: &Problem) -> Result<Option<Rule>> {
        if problem.len() > SHORT_INPUT || problem.unless_rational().is_some() {
            return Ok(None);
        }
        let lenient =
            Problem::new(&problem.terms, &[], self.first_index, Bounds { is_lenient: true, ..problem.bounds })?;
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
        Ok(Hints { range: self.range, generator, modulus: self.modulo.clone() })
    }
}

/// A sure rule goes first if it takes under half as much to write as the one that the order of the models put there.
fn put_shortest_first(rules: &mut [Rule]) {
    let sure = rules.iter().take_while(|rule| rule.is_sure() && !rule.model().is_generator()).count();
    if sure > 1 {
        let lengths: Vec<_> = rules[..sure].iter().map(Rule::length).collect();
        let shortest = (0..sure).filter(|&place| 2 * lengths[place] < lengths[0]).min_by_key(|&place| lengths[place]);
        rules[..=shortest.unwrap_or(0)].rotate_right(1);
    }
}

fn unexplained(problem: &Problem, log: &Log) -> Result<Unexplained> {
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
    Ok(Unexplained { needs: needs(problem), truncated_bits: log.truncated_bits, linear_bits })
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
    kept.arrange_by_key(|entry| (entry.model as u8, entry.order));
    kept
}
