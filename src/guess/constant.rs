//! Constant coefficients. Of three ways to describe the terms, the shortest wins:
//!
//! ```text
//! as they are                       2L numbers: the coefficients and the state
//! by their differences              L numbers: the coefficients are known beforehand
//! with some terms corrected         2L numbers, and two for each correction
//! ```

use super::answer::{Answer, Rule};
use super::problem::Problem;
use super::{differences, repairs};
use crate::{Evidence, Result, complexity, find};

pub fn search(problem: &Problem) -> Result<Option<Answer>> {
    let mut answers = Vec::new();
    if problem.gaps.is_empty() {
        answers.extend(as_they_are(problem)?);
        // Differences can only add evidence to a recurrence that is confirmed.
        if !answers.iter().any(Answer::is_sure) {
            answers.extend(differences::search(problem)?);
        }
    }
    answers.extend(repairs::search(problem)?);
    answers.retain(|answer| problem.bounds.allows_order(answer.rule.order()));
    // The shorter the description, the more is spare. A tie goes to the first.
    Ok(answers.into_iter().min_by_key(|answer| -answer.spare))
}

fn as_they_are(problem: &Problem) -> Result<Option<Answer>> {
    // Over Q, a recurrence that means nothing is slow to compute, so the image is asked first.
    if !Evidence::new(problem.field(), problem.len(), complexity(&problem.image)?).is_confirmed() {
        return Ok(None);
    }
    let recurrence = find(&problem.terms)?;
    let evidence = recurrence.evidence();
    let doubts = recurrence.doubts();
    Ok(evidence.is_confirmed().then(|| Answer::new(Rule::Constant(recurrence), evidence.spare_terms(), doubts)))
}
