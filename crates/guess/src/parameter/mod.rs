//! Recurrences whose terms are rational functions of a *parameter* x.
//!
//! At a point modulo a prime they are numbers, which the usual models solve. `rebuilding` takes the answers at many points back
//! to Q(x), and the result is checked exactly.

mod rebuilding;
mod text;

use crate::{Model, Search};
use lincomp_core::evidence::Evidence;
use lincomp_core::holonomic::before_the_first;
use lincomp_core::poly::RationalFunction;
use lincomp_core::{Field, IBig, Numbering, Result, Sequence, Task, complexity, find, memory, past_limit};
use rebuilding::Images;

/// Each term on the way is made, and they grow in degree and in size.
const FURTHEST: usize = 1 << 10;

/// p_0(n) a(n) + ... + p_r(n) a(n-r) = 0 over Q(x).
#[derive(Clone)]
pub struct ParameterRule {
    pub letter: char,
    /// The p_i, by ascending power of the index. They all have one length.
    coefficients: Vec<Vec<RationalFunction>>,
    terms: Vec<RationalFunction>,
    numbering: Numbering,
    /// The place of the first term that it gives.
    pub start: usize,
    /// The equations beyond the unknowns.
    pub spare: i64,
}

/// Terms in Q(x), with their images.
pub struct Parametric {
    letter: char,
    terms: Vec<RationalFunction>,
    numbering: Numbering,
    images: Images,
}

impl Parametric {
    pub fn new(letter: char, terms: &[RationalFunction], numbering: Numbering) -> Self {
        Self { letter, terms: terms.to_vec(), numbering, images: Images::first(terms) }
    }

    /// The linear complexity, and how far the terms justify it. A point at which it would seem less has a chance of about
    /// the degree in 2^60.
    pub fn complexity(&self) -> Result<(usize, Evidence)> {
        let order = self.images.points().take(2).map(|point| complexity(&point.1)).collect::<Result<Vec<_>>>()?;
        let order = order.into_iter().max().expect("there are points");
        Ok((order, Evidence::new(&Field::rationals(), self.terms.len(), order)))
    }

    /// A shortest recurrence with coefficients that do not depend on n.
    pub fn shortest(&self) -> Result<ParameterRule> {
        let (order, _) = self.complexity()?;
        let solve = |image: &Sequence| {
            let found = find(image)?;
            Ok((found.complexity() == order).then(|| found.connection_polynomial().coefficients().part(0, order + 1)))
        };
        let rule = self.rebuilt([order, 0, order], self.terms.len() as i64 - 2 * order as i64, &solve)?;
        rule.ok_or_else(|| {
            past_limit!("the coefficients of this recurrence are of too high a degree in {}", self.letter)
        })
    }

    /// The best rule of the models `constant` and `polynomial` that the search allows, if one has an equation to spare.
    pub fn best(&self, search: &Search) -> Result<Option<ParameterRule>> {
        let (order, evidence) = self.complexity()?;
        let may_be_constant = search.model != Some(Model::Polynomial) && search.order.is_none_or(|most| order <= most);
        if may_be_constant && evidence.is_confirmed() {
            return self.shortest().map(Some);
        }
        let of_image =
            |image: &Sequence, [order, degree]: [Option<usize>; 2]| -> Result<Option<([usize; 3], i64, Sequence)>> {
                let bounds = crate::problem::Bounds { order, degree, allows_constant: true, is_lenient: false };
                let problem = crate::Problem::new(image, &[], self.numbering, bounds)?;
                let Some(rule) = crate::models::holonomic_as_it_is(&problem)? else { return Ok(None) };
                let (all, degree) =
                    (rule.inner.coefficients().expect("it is a recurrence"), rule.inner.degree().unwrap_or(0));
                let relation = Sequence::new(
                    image.field(),
                    all.iter().flat_map(|own| own.part(0, degree + 1).iter().collect::<Vec<_>>()),
                )?;
                let scale = image.field().inv(&lincomp_core::Polynomial::new(all[0].clone()).leading());
                Ok(Some(([rule.order(), degree, rule.inner.start()], rule.spare, relation.scaled(&scale, 0))))
            };
        let point = self.images.points().next().expect("there are points").1;
        let found =
            if search.model == Some(Model::Constant) { None } else { of_image(&point, [search.order, search.degree])? };
        match found.filter(|own| !may_be_constant || own.1 > self.terms.len() as i64 - 2 * order as i64) {
            Some((shape, spare, _)) => {
                let bounds = [Some(shape[0]), Some(shape[1])];
                self.rebuilt(shape, spare, &|image| {
                    Ok(of_image(image, bounds)?.filter(|own| own.0 == shape).map(|own| own.2))
                })
            }
            None if may_be_constant && self.terms.len() > 2 * order => self.shortest().map(Some),
            None => Ok(None),
        }
    }

    /// The shape is an order, a degree in n and a start. `solve` gives the relation at a point, with p_0 monic.
    fn rebuilt(
        &self,
        [_, degree, start]: [usize; 3],
        spare: i64,
        solve: &dyn Fn(&Sequence) -> Result<Option<Sequence>>,
    ) -> Result<Option<ParameterRule>> {
        let rule = |relation: &[RationalFunction]| ParameterRule {
            letter: self.letter,
            coefficients: relation.chunks(degree + 1).map(<[_]>::to_vec).collect(),
            terms: self.terms.clone(),
            numbering: self.numbering,
            start,
            spare,
        };
        let relation = rebuilding::relation(&self.terms, &self.images, solve, &|relation| rule(relation).holds())?;
        Ok(relation.map(|relation| rule(&relation)))
    }
}

impl ParameterRule {
    pub fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// In the index.
    pub fn degree(&self) -> usize {
        self.coefficients[0].len() - 1
    }

    pub fn model(&self) -> Model {
        if self.degree() == 0 { Model::Constant } else { Model::Polynomial }
    }

    /// The p_i, each by ascending power of the index.
    pub fn coefficients(&self) -> &[Vec<RationalFunction>] {
        &self.coefficients
    }

    fn coefficient(&self, lag: usize, place: usize) -> Result<RationalFunction> {
        let index = RationalFunction::constant(self.numbering.index(place));
        let (top, rest) = self.coefficients[lag].split_last().expect("a polynomial has a coefficient");
        rest.iter().rev().try_fold(top.clone(), |sum, own| sum.times(&index)?.plus(own))
    }

    /// The summands of the equation at a place, from this lag on.
    fn sum(&self, terms: &[RationalFunction], place: usize, first_lag: usize) -> Result<RationalFunction> {
        let mut lags = first_lag..=self.order();
        lags.try_fold(RationalFunction::constant(0), |sum, lag| {
            sum.plus(&self.coefficient(lag, place)?.times(&terms[place - lag])?)
        })
    }

    fn holds(&self) -> Result<bool> {
        let places = self.terms.len().saturating_sub(self.start);
        let misses = lincomp_core::parallel::map(true, places, |own| self.sum(&self.terms, self.start + own, 0));
        Ok(misses.into_iter().collect::<Result<Vec<_>>>()?.iter().all(RationalFunction::is_zero))
    }

    /// `count` terms from a place, or fewer if p_0 has a root on the way.
    pub fn terms_from(&self, place: &IBig, count: usize) -> Result<Vec<RationalFunction>> {
        if *place < IBig::ZERO {
            return Err(before_the_first());
        }
        let end = usize::try_from(place + count).ok().filter(|&end| end <= self.terms.len() + FURTHEST);
        let end = end.ok_or_else(|| past_limit!("with a parameter, the limit is {FURTHEST} terms past the last"))?;
        let (mut terms, task) = (self.terms.clone(), Task::begin(end));
        while terms.len() < end && terms.len() >= self.start {
            let Some(scale) = self.coefficient(0, terms.len())?.negated().inverse() else { break };
            let term = self.sum(&terms, terms.len(), 1)?.times(&scale)?;
            memory::count(term.size()[0] * (term.size()[1] / 8 + 64), "the terms up to that one")?;
            terms.push(term);
            task.advance(1)?;
        }
        Ok(terms.into_iter().take(end).skip(end - count).collect())
    }
}
