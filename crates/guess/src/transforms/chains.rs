//! The search for a recurrence behind one transform, or behind two in a row.
//!
//! Every chain is tried modulo a prime. Only one that shows a recurrence there is worked out over Q.

use super::exponential::Exponential;
use super::logarithm::Logarithm;
use super::ratio::Ratio;
use super::reciprocal::Reciprocal;
use super::reversion::Reversion;
use super::{SeriesTransform, Transformed};
use crate::models::recurrence_as_it_is;
use crate::problem::Bounds;
use crate::{Log, Model, ModelInfo, ModelRule, Problem, Rule, relations};
use lincomp_core::{Doubt, Fit, IBig, Numbering, Result, Saving, Sequence};
use std::sync::Arc;

/// An image is made of this many terms. The rest are checked, up to that many.
pub const SEARCHED_TERMS: usize = 100;
pub const CHECKED_TERMS: usize = 500;
/// Fewer terms are better served by their simplest recurrence.
const FEWEST_TERMS: usize = 7;
/// What it costs to name a chain.
const CHAIN_BITS: f64 = 4.0;
/// Behind n! and a transform of the series, a recurrence of a higher degree is too long to read. It needs a bound that asks for it.
const LABELLED_DEGREE: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Link {
    /// The number of one of [`Exponential::all`].
    Exponential(usize),
    Ratio,
    Logarithm,
    Reciprocal,
    Reversion,
}

const OF_SERIES: [Link; 3] = [Link::Logarithm, Link::Reciprocal, Link::Reversion];

/// A transform, the terms that it was given, and how those are numbered.
type Applied = (Arc<dyn SeriesTransform>, Sequence, Numbering);

pub fn about() -> ModelInfo {
    ModelInfo {
        model: Model::Transformed,
        keys: &["transforms", "inner"],
        obstacle: Problem::unless_rational,
        tried: "a recurrence for the ratios, or for the logarithm, reciprocal or reversion of the series",
        is_costly: false,
    }
}

/// Whether a model that works on the series should be tried. It could check no more terms.
pub fn is_wanted(problem: &Problem, log: &Log) -> bool {
    log.settled_by.is_none()
        && (FEWEST_TERMS..=CHECKED_TERMS).contains(&problem.len())
        && (problem.growth_bits()[1] > 0.4 || !problem.has_integers())
}

/// Whether the terms may have factorials in them.
pub fn may_be_labelled(problem: &Problem) -> bool {
    let [earlier, later] = problem.growth_bits();
    later > earlier + 0.15 || !problem.has_integers()
}

pub fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
    if !is_wanted(problem, log) {
        return Ok(None);
    }
    let mut chains = Vec::from(OF_SERIES.map(|link| vec![link]));
    if may_be_labelled(problem) {
        chains.extend([vec![Link::Ratio], vec![Link::Ratio; 2], vec![Link::Exponential(0)]]);
        chains.extend(
            (0..Exponential::all(problem).len())
                .flat_map(|which| OF_SERIES.map(|link| vec![Link::Exponential(which), link])),
        );
    }
    let mut rules = Vec::new();
    for chain in chains {
        let Some((_, image)) = applied(problem, &chain, &problem.image)? else { continue };
        if recurrence_as_it_is(&image)?.is_some() {
            rules.extend(rule_of(problem, &chain)?);
        }
    }
    Ok(rules.into_iter().min_by_key(|rule| (!rule.is_sure(), rule.length())))
}

/// Each link of the chain, and the problem that the last image is.
fn applied(problem: &Problem, chain: &[Link], terms: &Sequence) -> Result<Option<(Vec<Applied>, Problem)>> {
    fn shared<T: SeriesTransform + 'static>(
        own: Option<(T, Sequence)>,
    ) -> Option<(Arc<dyn SeriesTransform>, Sequence)> {
        own.map(|(transform, image)| (Arc::new(transform) as Arc<dyn SeriesTransform>, image))
    }
    let (mut links, mut terms, mut numbering) = (Vec::new(), terms.slice(0..SEARCHED_TERMS), problem.numbering);
    for &link in chain {
        let own = match link {
            Link::Exponential(which) => {
                let transform = Exponential::all(problem)[which].clone();
                shared(Some((transform.clone(), transform.image(&terms))))
            }
            Link::Ratio => shared(Ratio::of(&terms, numbering)),
            Link::Logarithm => shared(Logarithm::of(&terms, numbering)),
            Link::Reciprocal => shared(Reciprocal::of(&terms, numbering)),
            Link::Reversion => shared(Reversion::of(&terms, numbering)?),
        };
        let Some((transform, image)) = own.filter(|own| own.1.len() > 2) else { return Ok(None) };
        links.push((transform, std::mem::replace(&mut terms, image), numbering));
        numbering = i64::from(matches!(link, Link::Logarithm | Link::Reversion)).into();
    }
    Ok(Some((links, Problem::new(&terms, &[], numbering, Bounds { allows_constant: true, ..problem.bounds })?)))
}

fn rule_of(problem: &Problem, chain: &[Link]) -> Result<Option<Rule>> {
    let Some((mut links, image)) = applied(problem, chain, &problem.terms)? else { return Ok(None) };
    // A rational function is the model `constant`'s to judge, and a root of p_0 among the terms patches an exception.
    let is_believed = |rule: &Rule| {
        let is_rational = chain == [Link::Reciprocal] && rule.model() == Model::Constant;
        let is_too_long = matches!(chain, [Link::Exponential(_), _])
            && problem.bounds.degree.is_none()
            && rule.coefficients().is_some_and(|all| all.iter().any(|own| own.degree() > Some(LABELLED_DEGREE)));
        rule.spare >= 2 && !is_rational && !is_too_long && rule.doubts().iter().all(|&doubt| doubt == Doubt::FewTerms)
    };
    let Some(mut rule) = recurrence_as_it_is(&image)?.filter(is_believed) else { return Ok(None) };
    let (spare, saving) = (rule.spare, rule.saving);
    let outer = links.remove(0).0;
    for (transform, terms, numbering) in links.into_iter().rev() {
        let own = Problem::new(&terms, &[], numbering, Bounds { is_lenient: true, ..Bounds::default() })?;
        rule = Rule::new(&own, Transformed { transform, image: rule }, spare, saving).expect("any evidence will do");
    }
    judged(problem, Transformed { transform: outer, image: rule }, spare, saving)
}

/// A rule that was found from an image of the first terms, with that evidence. The image may look far harder to guess than the
/// terms do, so they are weighed too.
pub fn judged<R: ModelRule>(problem: &Problem, rule: R, spare: i64, of_image: Saving) -> Result<Option<Rule>> {
    let more = problem.len().saturating_sub(SEARCHED_TERMS);
    if (more > 0 && rule.terms(&IBig::ZERO, problem.len())? != problem.terms)
        || relations::turns_fractional(problem, &rule)?
    {
        return Ok(None);
    }
    let (spare, choice_bits) = (spare + more as i64, CHAIN_BITS + relations::choice_bits(problem.len()));
    let start = problem.len().saturating_sub(spare as usize);
    let saving = Fit { choice_bits, ..Fit::new(&problem.terms, start, spare) }.saving().weaker(of_image);
    Ok(Rule::new(problem, rule, spare, saving))
}
