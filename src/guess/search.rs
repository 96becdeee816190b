//! Tries each model, and ranks their rules.

use super::model::{Model, RuledOut};
use super::models::MODELS;
use super::problem::{Bounds, Problem};
use super::rule::{Log, Rule};
use crate::error::invalid;
use crate::runtime::Task;
use crate::{Result, Sequence};

/// On up to this many terms no model takes long.
const FEW_TERMS: usize = 320;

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
}

impl Search {
    /// The rule of each model that has one, best first.
    pub fn rules(&self, terms: &Sequence) -> Result<Vec<Rule>> {
        Ok(self.findings(terms)?.rules)
    }

    pub(crate) fn findings(&self, terms: &Sequence) -> Result<Findings> {
        let bounds = Bounds { order: self.order, degree: self.degree, allows_constant: self.model.is_some() };
        let problem = Problem::new(terms, &self.missing, self.first_index, bounds)?;
        let task = Task::begin(0);
        let mut log = Log::default();
        let mut rules = Vec::<Rule>::new();
        let mut tried = Vec::new();
        let mut entries: Vec<_> = MODELS.iter().collect();
        entries.sort_by_key(|entry| (entry.about)().is_costly && problem.len() > FEW_TERMS);
        let mut searched = None;
        for entry in entries {
            task.advance(0)?;
            let about = (entry.about)();
            match ((about.obstacle)(&problem), self.model) {
                (_, Some(only)) if only != about.model => {}
                (Some(need), Some(only)) => return Err(invalid!("`model={only}` needs {need}")),
                (Some(_), None) => {}
                (None, _) => {
                    if about.is_costly && problem.searched() < problem.len() {
                        searched = Some(problem.searched());
                    }
                    rules.extend((entry.search)(&problem, &mut log)?);
                    log.settled_by = rules.iter().find(|rule| rule.is_sure()).map(Rule::model);
                    tried.extend(Some(about.tried).filter(|phrase| !phrase.is_empty()));
                }
            }
        }
        // Rules with no doubt come first, in the order of their models. The others follow by their evidence.
        let rank = |rule: &Rule| if rule.is_sure() { f64::NEG_INFINITY } else { -rule.saving.bits };
        let place = |rule: &Rule| MODELS.iter().position(|entry| (entry.about)().model == rule.model());
        rules.sort_by(|a, b| rank(a).total_cmp(&rank(b)).then(place(a).cmp(&place(b))));
        Ok(Findings { rules, ruled_out: strongest(log.ruled_out), tried, searched })
    }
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
