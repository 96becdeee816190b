//! A recurrence with polynomial coefficients, as a *holonomic* sequence has. `operator` runs one.
//!
//! Order r and degree d have (r + 1)(d + 1) unknowns, so one of the two is at most the square root of the number of terms. One
//! order basis settles all the shapes of one order, or all those of one degree:
//!
//! ```text
//! order r     the vectors a(n), a(n-1), ... a(n-r), at the nodes n         gives the least degree
//! degree d    the series of a(n), n a(n), ... n^d a(n), and 1              gives the least order
//! ```
//!
//! Both take the equations from the last one back. So they also show a rule that holds only after the first few terms.
//!
//! Spare equations alone are weak evidence. Zero terms give equations that say nothing, and a factor n - k hides an exception
//! at k. So only the equations with a summand that is not zero are counted, and roots of p_0 tell against a rule.

use crate::formula::{FormulaWriter, holding_from, recurrence_row, symbols};
use crate::operator_repairs::{self, OperatorRepair};
use crate::problem::{Bounds, prefixes};
use crate::relations::{self, echelon, least_spare, polynomials};
use crate::{
    Asymptotics, ClosedForm, Log, Model, ModelInfo, ModelRule, Problem, Program, Rule, RuledOut, hypergeometric,
};
use dashu_base::UnsignedAbs;
use lincomp_core::field::clear_denominators;
use lincomp_core::holonomic::Operator;
use lincomp_core::number::gcd;
use lincomp_core::synthesis::interpolation::{self, Fractions};
use lincomp_core::synthesis::order_basis;
use lincomp_core::{
    Doubt, Element, Fit, IBig, Modulus, Numbering, Rational, Result, Sequence, Style, Task, UBig, Value, grouped,
    holonomic,
};
use std::ops::RangeInclusive;

/// A rule may fail at this many of its first equations, and p_0 may have roots among as many more.
const FIRST_FEW: usize = 4;
/// No more shapes than this are solved exactly, for each prefix, in the hope of one with no doubt.
const MOST_ATTEMPTS: usize = 3;
/// Roots of p_0 are looked for up to this many times the number of terms that were searched.
const ROOTS_AHEAD: usize = 4;
/// Up to this many terms, each order uses every equation. Past it the orders share one sum, which leaves out the first few.
const STEPWISE_TERMS: usize = 1200;
/// With no bounds, every order and degree up to this is tried, then every second one, and so on. A rule between two of them
/// shows at the next, given a few more terms in a hundred.
const EVERY_SIZE: usize = 32;
/// The most terms that are made in order to find the recurrence of a sequence which is known to have one.
const HOLONOMIC_TERMS: usize = 1280;
const LOW_ORDER: usize = 6;

pub struct Holonomic {
    operator: Operator,
    numbering: Numbering,
}

impl ModelRule for Holonomic {
    fn about() -> ModelInfo {
        let keys = &["degree", "coefficients", "valid_from", "closed_form"];
        ModelInfo { model: Model::Polynomial, keys, obstacle: Problem::unless_index_varies, tried: "", is_costly: true }
    }

    fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
        let longest = problem.searched();
        let highest_order = problem.bounds.order.unwrap_or(longest);
        if log.settled_by.is_some() || (highest_degree(problem) == 0 && !problem.bounds.allows_constant) {
            return Ok(None);
        }
        let exact = if problem.gaps.is_empty() { without_changes(problem, highest_order, log)? } else { None };
        if exact.as_ref().is_some_and(|found| found.rule.is_sure() && found.holds_throughout) {
            return Ok(exact.map(|found| found.rule));
        }
        // A late start or a root of p_0 may be how the search took in a wrong term.
        let exact = exact.map(|found| found.rule);
        let highest_order = exact.as_ref().map_or(highest_order, Rule::order);
        let highest_degree = exact.as_ref().and_then(|rule| rule.inner.degree()).unwrap_or(highest_degree(problem));
        Ok(match operator_repairs::best(problem, highest_order, highest_degree)? {
            Some(repair) if repair.wrong.is_empty() && problem.gaps.is_empty() => {
                exact.map(|rule| rule.with_regular_start(&repair.regular_start))
            }
            Some(repair) => of_repair(problem, repair)?.or(exact),
            None => exact,
        })
    }

    fn order(&self) -> usize {
        self.operator.order()
    }

    fn degree(&self) -> Option<usize> {
        relations::degree(&self.operator.coefficients)
    }

    fn terms(&self, place: &IBig, count: usize) -> Result<Sequence> {
        self.operator.terms_from(place, count)
    }

    fn residues(&self, place: &IBig, count: usize, modulus: &Modulus) -> Result<Sequence> {
        holonomic::residues(&self.operator, place, count, modulus)
    }

    fn description(&self) -> String {
        let degree = self.degree().expect("there are coefficients");
        format!("a recurrence with polynomial coefficients, of order {} and degree {degree}", grouped(self.order()))
    }

    fn formula(&self, style: Style, most: usize) -> Option<String> {
        Some(self.equation("a", style, most))
    }

    /// A closed form that holds throughout, or else the recurrence with the terms that it starts from.
    fn as_part(&self, name: &str, style: Style, most: usize) -> Option<String> {
        let form = self.closed_form().ok().flatten().filter(|form| form.from <= self.numbering.index(0));
        let form = form.and_then(|form| if style == Style::Latex { form.latex } else { Some(form.text) });
        let terms = self.operator.terms.part(0, self.operator.start).to_string().replace(',', ", ");
        let recurrence = || format!("{}{}{terms}", self.equation(name, style, most), style.words("after"));
        Some(form.map_or_else(recurrence, |form| format!("{name}(n) = {form}")))
    }

    fn start(&self) -> usize {
        self.operator.start
    }

    fn asymptotics(&self) -> Result<Option<Asymptotics>> {
        let applies = self.operator.terms.field().is_rational() && self.numbering.step == 1;
        if applies { Asymptotics::of_operator(&self.operator) } else { Ok(None) }
    }

    fn typeset(&self, most: usize) -> Result<Option<String>> {
        let form = self.closed_form()?;
        Ok(form.map_or_else(
            || Some(holding_from(self.equation("a", Style::Latex, most), self.valid_from())),
            |form| form.equation(),
        ))
    }

    fn rows(&self, most: usize) -> Result<Vec<(&'static str, String)>> {
        let form = self.closed_form()?;
        let form = form.map(|form| ("closed form", format!("a(n) = {} for n >= {}", form.text, form.from)));
        Ok(form.into_iter().chain(recurrence_row(self.formula(Style::Plain, most), self.valid_from())).collect())
    }

    fn length(&self) -> usize {
        let form = self.closed_form().ok().flatten().filter(|form| form.from <= self.numbering.index(0));
        let listed = self.operator.terms.part(0, self.operator.start).to_string();
        form.map_or_else(
            || symbols(&self.formula(Style::Plain, usize::MAX).unwrap_or_default()) + symbols(&listed),
            |form| symbols(&form.text),
        )
    }

    fn closed_form(&self) -> Result<Option<ClosedForm>> {
        hypergeometric::closed_form(&self.operator, self.numbering)
    }

    fn coefficients(&self) -> Option<Vec<Sequence>> {
        Some(self.in_index())
    }

    fn value(&self, key: &str) -> Result<Value> {
        Ok(match key {
            "valid_from" => Value::Integer(self.valid_from()),
            "closed_form" => self.closed_form()?.map(|form| form.text).into(),
            _ => relations::value(&self.in_index(), key),
        })
    }

    fn program(&self, program: Program) -> Result<String> {
        // The terms are listed as far as the rule leaves any of them open.
        let listed = self.operator.check()?.roots.last().map_or(self.operator.start, |root| root + 1);
        Ok(program.linear(&self.operator.coefficients, &self.operator.terms.part(0, listed)))
    }
}

impl Holonomic {
    fn equation(&self, name: &str, style: Style, most: usize) -> String {
        let writer = FormulaWriter { style, variable: "n", most, factors: true };
        let coefficients = self.in_index();
        let left = writer.combination([(coefficients[0].clone(), format!("{name}(n)"))].into_iter());
        format!(
            "{left} = {}",
            writer.right_side(&coefficients, |lag| format!("{name}(n-{})", self.numbering.span(lag)))
        )
    }

    fn valid_from(&self) -> i128 {
        self.numbering.index(self.operator.start)
    }

    /// The coefficients as polynomials in the index. Over Q they are integers with no common factor.
    fn in_index(&self) -> Vec<Sequence> {
        let all: Vec<_> = self.operator.coefficients.iter().map(|own| self.numbering.in_index(own)).collect();
        if self.numbering.step == 1 || !self.operator.terms.field().is_rational() {
            return all;
        }
        let numbers: Vec<_> = all.iter().flat_map(|own| own.rationals().iter().cloned()).collect();
        let (integers, denominator) = clear_denominators(&numbers);
        let content = integers.iter().fold(UBig::ZERO, |content, integer| gcd(&content, &integer.unsigned_abs()));
        let scale = Element(Rational::new(denominator.into(), content));
        all.iter().map(|own| own.scaled(&scale, 0)).collect()
    }
}

/// A rule that holds on the terms as they are.
struct Exact {
    rule: Rule,
    /// Whether it gives every term from the first that it could.
    holds_throughout: bool,
}

fn without_changes(problem: &Problem, highest_order: usize, log: &mut Log) -> Result<Option<Exact>> {
    let longest = problem.searched();
    for len in prefixes(longest) {
        let Some(found) = among(problem, len, 1..=highest_order, log)? else { continue };
        // More terms may support a lower order, with a higher degree.
        let lower = if len < longest { among(problem, longest, 1..=found.rule.order() - 1, log)? } else { None };
        return Ok(lower.filter(|lower| lower.rule.is_sure() || !found.rule.is_sure()).or(Some(found)));
    }
    Ok(None)
}

/// A recurrence of a low order that holds with no correction.
pub fn as_it_is(problem: &Problem) -> Result<Option<Rule>> {
    let highest_order = problem.bounds.order.unwrap_or(LOW_ORDER);
    Ok(without_changes(problem, highest_order, &mut Log::default())?.map(|found| found.rule))
}

/// A recurrence for the terms that `first_terms` gives, which are known to have one. As many are taken as it needs.
pub fn of_holonomic(first_terms: &dyn Fn(usize) -> Result<Sequence>, numbering: Numbering) -> Result<Option<Rule>> {
    for len in prefixes(HOLONOMIC_TERMS) {
        let bounds = Bounds { allows_constant: true, ..Bounds::default() };
        let problem = Problem::new(&first_terms(len)?, &[], numbering, bounds)?;
        // Modulo a small prime the index repeats, and a recurrence may hold for long and then fail.
        if !problem.field().is_rational() && *problem.field().p() <= (2 * len).into() {
            break;
        }
        let found = among(&problem, len, 1..=len, &mut Log::default())?;
        if let Some(found) = found.filter(|found| 4 * found.rule.spare >= len as i64) {
            return Ok(Some(found.rule));
        }
    }
    Ok(None)
}

/// A rule that changes a term must be sure, once it has paid for that.
fn of_repair(problem: &Problem, repair: OperatorRepair) -> Result<Option<Rule>> {
    let OperatorRepair { operator, relation, wrong, regular_start } = repair;
    let check = operator.check()?;
    let changed = [&wrong[..], &problem.gaps].concat();
    let spare = (problem.len() - operator.start) as i64 - (relation.len() + changed.len()) as i64;
    let tested = spare.min(check.telling as i64 - (relation.support().count() + changed.len()) as i64);
    let has_late_root = check.roots.last().is_some_and(|&root| root >= operator.start + FIRST_FEW);
    let right = operator.terms.clone();
    let fillings: Vec<_> = problem.gaps.iter().map(|&gap| (gap, right.at(gap))).collect();
    let filled = problem.terms.plus_multiple(&1.into(), &Sequence::sparse(right.field(), right.len(), &fillings)?, 0);
    let fit = relations::fit(&filled, &relation, operator.start + check.roots.len(), tested);
    let saving = Fit { wrong: &wrong, missing: problem.gaps.len(), ..fit }.saving();
    let holonomic = Holonomic { operator, numbering: problem.numbering };
    let is_believed = tested > wrong.len() as i64 && (wrong.is_empty() || saving.is_sure());
    if !is_believed
        || (has_late_root && problem.field().is_rational())
        || relations::turns_fractional(problem, &holonomic)?
    {
        return Ok(None);
    }
    let rule = Rule::new(problem, holonomic, spare - wrong.len() as i64, saving);
    Ok(rule.map(|rule| rule.with_regular_start(&regular_start).corrected_at(changed, &right)))
}

/// A shape that has a solution modulo the prime.
#[derive(Clone, Copy)]
struct OrderAndDegree {
    order: usize,
    degree: usize,
    /// The first and last places whose equations were used.
    start: usize,
    end: usize,
}

impl OrderAndDegree {
    fn spare(&self, end: usize) -> i64 {
        (end - self.start) as i64 - ((self.order + 1) * (self.degree + 1)) as i64
    }

    /// What has no solution, if this is the least degree for its order, or else the least order for its degree.
    fn rules_out(&self, is_least_degree: bool, len: usize) -> Option<RuledOut> {
        let order = self.order.checked_sub((!is_least_degree).into()).filter(|&order| order > 0)?;
        let degree = self.degree.checked_sub(is_least_degree.into())?;
        let next_needs = ((order + 1) * (degree + 2) + order + FIRST_FEW).max(len) + 1;
        Some(RuledOut { model: Model::Polynomial, order, degree: Some(degree), next_needs })
    }
}

/// Modulo p the index repeats, and a polynomial of degree near p could vanish at nearly every one.
fn highest_degree(problem: &Problem) -> usize {
    let in_field = usize::try_from(problem.image.field().p()).map_or(usize::MAX, |p| (p - 1) / 2);
    problem.bounds.degree.map_or(in_field, |most| most.min(in_field))
}

/// The least of these orders that the first `len` terms support, preferring one with no doubt.
fn among(problem: &Problem, len: usize, orders: RangeInclusive<usize>, log: &mut Log) -> Result<Option<Exact>> {
    let image = problem.image.slice(0..len);
    let root = len.isqrt().max(1);
    let last_low = (root - 1).min(*orders.end());
    let by_order = ByOrder::new(&image, problem.first_ordinal(), last_low)?;
    let first_low = by_order.first_within(problem.bounds.degree, *orders.start()..=last_low, log)?;
    let is_bounded = problem.bounds.order.is_some() || problem.bounds.degree.is_some();
    let is_sampled = |&size: &usize| is_bounded || size + 1 == root || size.is_multiple_of(1 + size / EVERY_SIZE);
    let low_orders = (first_low..=last_low).filter(is_sampled).map(|order| (Some(order), None));
    let low_degrees = (1..root.min(highest_degree(problem).saturating_add(1)))
        .rev()
        .filter(is_sampled)
        .map(|degree| (None, Some(degree)));
    let task = Task::begin(2 * root);
    let mut doubtful = None;
    let mut tried = Vec::new();
    for (order, degree) in low_orders.chain(low_degrees.filter(|_| *orders.end() >= root)) {
        task.advance(1)?;
        let shapes = match (order, degree) {
            (Some(order), _) => by_order.shapes(order)?,
            (_, degree) => of_degree(&image, degree.expect("one of the two is fixed"))?,
        };
        log.ruled_out.extend(shapes.first().and_then(|latest_start| latest_start.rules_out(order.is_some(), len)));
        let best = shapes
            .into_iter()
            .filter(|shape| shape.degree <= highest_degree(problem))
            .max_by_key(|shape| shape.spare(len));
        let is_new = |shape: &OrderAndDegree| {
            orders.contains(&shape.order) && (order.is_some() || shape.order >= root) && !tried.contains(&shape.order)
        };
        let Some(mut shape) = best.filter(|shape| shape.spare(len) >= least_spare(problem) && is_new(shape)) else {
            continue;
        };
        while order.is_some() && shape.order > first_low && !is_sampled(&(shape.order - 1)) {
            let lower = by_order.shapes(shape.order - 1)?[0];
            if lower.spare(len) < least_spare(problem) {
                break;
            }
            shape = lower;
        }
        // Constant coefficients are another model's, and every higher order would only repeat them.
        if (shape.degree == 0 && !problem.bounds.allows_constant) || tried.len() == MOST_ATTEMPTS {
            break;
        }
        tried.push(shape.order);
        match rule_of(problem, shape)? {
            Some(found) if found.rule.is_sure() => return Ok(Some(found)),
            found => doubtful = doubtful.or(found),
        }
    }
    Ok(doubtful)
}

/// The vectors a(n) to a(n - order) at the places from `start` on, last first, and the ordinal n of each.
fn equations(image: &Sequence, first_ordinal: i64, order: usize, start: usize) -> (Vec<Sequence>, Sequence) {
    let count = image.len() - start;
    let vectors = (0..=order).map(|i| image.part(start - i, count).reversed()).collect();
    (vectors, Sequence::counting(image.field(), i128::from(first_ordinal) + start as i128, count).reversed())
}

/// Whether the terms are many, and their indices are distinct in the field.
fn has_many_nodes(image: &Sequence) -> bool {
    image.len() > STEPWISE_TERMS && *image.field().p() >= image.len().into()
}

/// Finds the least degree for each of the low orders.
struct ByOrder<'a> {
    image: &'a Sequence,
    first_ordinal: i64,
    /// Many nodes are summed once for all the orders. So they start at one place, which leaves room for the highest.
    fractions: Option<(Fractions, usize)>,
}

impl<'a> ByOrder<'a> {
    fn new(image: &'a Sequence, first_ordinal: i64, highest: usize) -> Result<Self> {
        let start = highest + FIRST_FEW;
        let fractions = (has_many_nodes(image) && highest > 0).then(|| {
            let (vectors, nodes) = equations(image, first_ordinal, highest, start);
            Fractions::new(&vectors, &nodes).map(|fractions| (fractions, start))
        });
        Ok(Self { image, first_ordinal, fractions: fractions.transpose()? })
    }

    /// A shape for each number of first equations that may be left out, the most first.
    fn shapes(&self, order: usize) -> Result<Vec<OrderAndDegree>> {
        let end = self.image.len();
        if let Some((fractions, start)) = &self.fractions {
            return Ok(vec![OrderAndDegree {
                order,
                degree: fractions.least(order + 1, false)?.degree,
                start: *start,
                end,
            }]);
        }
        let (vectors, nodes) = equations(self.image, self.first_ordinal, order, order);
        let (degrees, _) = interpolation::stepwise(&vectors, &nodes, false)?;
        let shape = |(skipped, &degree)| OrderAndDegree { order, degree, start: order + skipped, end };
        Ok(degrees.iter().rev().take(FIRST_FEW + 1).enumerate().map(shape).rev().collect())
    }

    /// Passes over the orders that need a higher degree than the bound. The least degree falls as the order rises, and
    /// the bounds are often tight, so the search comes down from the last in growing steps.
    fn first_within(&self, bound: Option<usize>, orders: RangeInclusive<usize>, log: &mut Log) -> Result<usize> {
        let (mut low, mut high) = (*orders.start(), orders.end() + 1);
        let Some(bound) = bound.filter(|_| self.fractions.is_some()) else { return Ok(low) };
        while low < high {
            let order = high.saturating_sub((orders.end() + 1 - high).max(1)).max(low.midpoint(high));
            let shape = self.shapes(order)?[0];
            log.ruled_out.extend(shape.rules_out(true, shape.end));
            (low, high) = if shape.degree > bound { (order + 1, high) } else { (low, order) };
        }
        Ok(low)
    }
}

/// The least order, for each number of first terms that may be left out, the most first.
fn of_degree(image: &Sequence, degree: usize) -> Result<Vec<OrderAndDegree>> {
    let len = image.len();
    let places = Sequence::counting(image.field(), 0, len);
    let series = std::iter::successors(Some(image.reversed()), |series| Some(series.times_each(&places)));
    // The multiple of the series 1 is the numerator, whose degree is below the order.
    let series: Vec<_> = series.take(degree + 1).chain([Sequence::unit(image.field())]).collect();
    let orders = order_basis(&series, &[vec![0; degree + 1], vec![1]].concat(), len, 0)?.least_degrees;
    let shape = |(skipped, &order)| OrderAndDegree { order, degree, start: order + skipped, end: len };
    Ok(orders.iter().rev().take(FIRST_FEW + 1).enumerate().map(shape).rev().filter(|shape| shape.start < len).collect())
}

/// The relation of least degree for this order, modulo a prime.
fn solve(image: &Sequence, first_ordinal: i64, shape: OrderAndDegree) -> Result<Sequence> {
    let (vectors, nodes) = equations(image, first_ordinal, shape.order, shape.start);
    // An order basis gains nothing where the degree is low.
    let least = match has_many_nodes(image) && shape.degree >= shape.order / 4 {
        true => Fractions::new(&vectors, &nodes)?.least(shape.order + 1, true)?,
        false => interpolation::stepwise(&vectors, &nodes, true)?.1,
    };
    Ok(echelon(&least.rows)?.swap_remove(0))
}

fn rule_of(problem: &Problem, shape: OrderAndDegree) -> Result<Option<Exact>> {
    let first_ordinal = problem.first_ordinal();
    let from = |start: usize, relation: &Sequence, terms: &Sequence| Operator {
        coefficients: polynomials(relation, shape.order),
        terms: terms.clone(),
        first_ordinal,
        start,
    };
    let solve = move |image: &Sequence| solve(image, first_ordinal, shape);
    let sample = solve(&problem.image.slice(0..shape.end))?;
    // The search may have left out some first equations that hold.
    let mut start = shape.start;
    while start > shape.order && from(start - 1, &sample, &problem.image.slice(0..start)).check()?.holds {
        start -= 1;
    }
    let shape = OrderAndDegree { degree: sample.len() / (shape.order + 1) - 1, start, ..shape };
    let operator = |relation: &Sequence, terms: &Sequence| from(start, relation, terms);
    let in_image = operator(&sample, &problem.image);
    if in_image.coefficients[0].is_empty() {
        return Ok(None);
    }
    let check = in_image.check()?;
    let unknowns = sample.support().count();
    let spare = shape.spare(problem.len());
    let tested = spare.min(check.telling as i64 - unknowns as i64);
    let late_roots = check.roots.iter().filter(|&&place| place >= shape.start + FIRST_FEW).count();
    // Modulo a small prime, the roots come round again and again.
    let is_patchwork = late_roots > 1 && problem.field().is_rational();
    if !check.holds || tested < least_spare(problem) || is_patchwork {
        return Ok(None);
    }

    let solve = |image: &Sequence| solve(image).map(Some);
    let holds = |relation: &Sequence| Ok(operator(relation, &problem.terms).check()?.holds);
    let Some(relation) = relations::exact(problem, shape.end, &sample, solve, holds)? else { return Ok(None) };
    let holonomic = Holonomic { operator: operator(&relation, &problem.terms), numbering: problem.numbering };
    let is_fractional = relations::turns_fractional(problem, &holonomic)?;
    // Modulo a prime the roots come round by themselves, and hide nothing.
    let open = if problem.field().is_rational() { &check.roots[check.roots.len() - late_roots..] } else { &[] };
    // The rule pays as for a correction at each place that it leaves open.
    let fit = relations::fit(&problem.terms, &relation, shape.start + check.roots.len() - late_roots, tested);
    let saving = Fit { wrong: open, ..fit }.saving();
    let ahead = problem.len()..problem.len() + ROOTS_AHEAD * shape.end;
    let is_singular = late_roots > 0 || (problem.field().is_rational() && in_image.first_root(ahead).is_some());
    // A root among the terms, with any other doubt, is nearly always an exception that was patched.
    if (late_roots > 0 && !saving.is_sure()) || (is_fractional && (is_singular || !saving.is_sure())) {
        return Ok(None);
    }
    let rule = Rule::new(problem, holonomic, spare.max(1), saving);
    let rule =
        rule.map(|rule| rule.doubted_if(is_fractional, Doubt::Fractional).doubted_if(is_singular, Doubt::Singular));
    Ok(rule.map(|rule| Exact { rule, holds_throughout: start == shape.order && check.roots.is_empty() }))
}
