//! Tries each model, ranks their answers, and says how far the search reached.

use super::answer::{Answer, Model, Rule};
use super::problem::Problem;
use super::relations::spare_needed;
use super::twister::Twister;
use super::{algebraic, constant, polynomial, residues, xor};
use crate::error::invalid;
use crate::runtime::Task;
use crate::{Evidence, Result};

const MODELS: [Model; 6] =
    [Model::Constant, Model::Polynomial, Model::Algebraic, Model::Modular, Model::Xor, Model::Mt19937];
/// Once there is an answer with no doubt, an algebraic equation is only an alternative, and gets no more terms than this.
const ALTERNATIVE_TERMS: usize = 80;
/// The limits are given for each order up to this.
const LISTED_ORDERS: usize = 4;

/// Why a model cannot apply to these terms, if it cannot.
fn obstacle(problem: &Problem, model: Model) -> Option<&'static str> {
    match model {
        Model::Constant => None,
        _ if !problem.gaps.is_empty() => Some("every term"),
        Model::Polynomial | Model::Algebraic => (problem.field().degree() > 1).then_some("Q or a prime field"),
        _ => (!problem.has_integers()).then_some("integers, read over Q"),
    }
}

fn models(problem: &Problem, only: Option<Model>) -> impl Iterator<Item = Model> {
    MODELS.into_iter().filter(move |&model| only.is_none_or(|only| only == model) && obstacle(problem, model).is_none())
}

/// The answer of each model that has one, best first. One with no doubt beats one with a doubt, and then the earlier model wins.
pub fn answers(problem: &Problem, only: Option<Model>) -> Result<Vec<Answer>> {
    if let Some((model, need)) = only.and_then(|model| Some((model, obstacle(problem, model)?))) {
        return Err(invalid!("`model={model}` needs {need}"));
    }
    let task = Task::begin(0);
    let mut answers = Vec::<Answer>::new();
    for model in models(problem, only) {
        task.advance(0)?;
        let settled_by = answers.iter().find(|answer| answer.is_sure()).map(|answer| answer.rule.model());
        answers.extend(match (model, settled_by) {
            (Model::Algebraic, Some(Model::Polynomial)) => {
                algebraic::search(problem, problem.len().min(ALTERNATIVE_TERMS))?
            }
            (_, Some(_)) => None,
            (Model::Constant, None) => constant::search(problem)?,
            (Model::Polynomial, None) => polynomial::search(problem)?,
            (Model::Algebraic, None) => algebraic::search(problem, problem.searched())?,
            (Model::Modular, None) => residues::search(problem)?,
            (Model::Xor, None) => xor::search(problem)?,
            (Model::Mt19937, None) => Twister::of(problem)
                .filter(|_| problem.bounds.allows_order(Twister::ORDER))
                .map(|(twister, spare)| Answer::new(Rule::Mt19937(twister), spare, Vec::new())),
        });
    }
    answers.sort_by_key(|answer| !answer.is_sure());
    Ok(answers)
}

/// How far one kind of rule was sought.
pub struct Limit {
    pub model: Model,
    /// For constant coefficients, `None`: it is the order that is limited. Otherwise it is the degree, for this order.
    pub order: Option<usize>,
    /// The greatest that was ruled out.
    pub reached: Option<usize>,
    /// The terms that one more needs, beyond those that there are. It is 0 if a bound stopped the search.
    pub more_terms: usize,
}

/// What was ruled out, if nothing was found.
pub fn limits(problem: &Problem, only: Option<Model>) -> Vec<Limit> {
    let len = problem.len() - problem.gaps.len();
    let bounds = problem.bounds;
    let limit = |model, order, bound: Option<usize>, searched: usize, terms_for: &dyn Fn(usize) -> usize| {
        let next = (1..).find(|&size| terms_for(size) > searched || bound.is_some_and(|bound| size > bound));
        let next = next.expect("the terms are finite");
        Limit { model, order, reached: (next > 1).then_some(next - 1), more_terms: terms_for(next).saturating_sub(len) }
    };
    let mut limits = Vec::new();
    for model in models(problem, only) {
        let orders = (1..=LISTED_ORDERS).filter(|&order| bounds.allows_order(order));
        let of_order = |order: usize, lost: usize, bound| {
            let spare = spare_needed(problem.field()) as usize;
            limit(model, Some(order), bound, problem.searched(), &|degree| (order + 1) * (degree + 1) + lost + spare)
        };
        match model {
            Model::Constant => {
                let spare = Evidence::new(problem.field(), 0, 0).terms_to_confirm() as usize;
                limits.push(limit(model, None, bounds.order, len, &|order| 2 * order + spare));
            }
            Model::Polynomial if polynomial::highest_degree(problem) > 0 => {
                limits.extend(orders.map(|order| of_order(order, order, Some(polynomial::highest_degree(problem)))));
            }
            Model::Algebraic => limits.extend(orders.skip(1).map(|order| of_order(order, 0, bounds.degree))),
            _ => {}
        }
    }
    limits
}
