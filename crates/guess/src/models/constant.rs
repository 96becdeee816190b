//! A linear recurrence with constant coefficients. Of three ways to describe the terms, the one that saves most wins:
//!
//! ```text
//! as they are                        the shortest recurrence of all the terms
//! by a table of differences          the coefficients are known beforehand, so about half as many terms will do
//! with some terms put right          the recurrence of a clean stretch, from `repairs`
//! ```

use crate::closed_form::closed_form;
use crate::formula::{holding_from, lagged_sum, recurrence_row, symbols};
use crate::growth::growth;
use crate::problem::Bounds;
use crate::repairs::{self, Repair};
use crate::rule::MOST_EXCEPTIONS;
use crate::{Asymptotics, ClosedForm, Log, Model, ModelInfo, ModelRule, Problem, Program, Rule, RuledOut};
use lincomp_core::evidence::{equations_needed, has_constant_tail};
use lincomp_core::poly::text::{self};
use lincomp_core::poly::{Factor, factor_over_q};
use lincomp_core::{
    Doubt, Element, Fit, IBig, ModularRecurrence, Modulus, Numbering, Polynomial, Rational, Recurrence, Result, Saving,
    Sequence, Style, Value, complexity, find, find_together, grouped,
};
use std::sync::OnceLock;

/// A table of differences is made of no more terms than this. Longer input is left to the engine.
const MOST_TERMS: usize = 400;
const LONGEST_PERIOD: usize = 12;
/// Of the differences at a lag above 1, and of those at lag 1 that go with them.
const MOST_ROUNDS: usize = 6;
/// A longer closed form is left out of the text, unless that is full.
const SHOWN_CHARACTERS: usize = 400;
const PLAIN_CHARACTERS: usize = 60;
/// In part of another rule, this many equal terms at the end are taken to go on. Half as many will do, with a doubt,
/// if only the first term stands before them.
const LEAST_TAIL: usize = 10;
/// So are terms that repeat from the first, once they have come round this many times.
const LEAST_PERIODS: usize = 3;

pub struct Constant {
    /// With the terms as they were corrected.
    recurrence: Recurrence,
    numbering: Numbering,
    /// The factors of the minimal polynomial over Q, if they are quick to find.
    factors: OnceLock<Option<Vec<Factor>>>,
}

impl ModelRule for Constant {
    fn about() -> ModelInfo {
        let keys = &["recurrence", "factors", "closed_form", "valid_from", "growth"];
        ModelInfo { model: Model::Constant, is_costly: false, keys, obstacle: |_| None, tried: "" }
    }

    fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
        // The runs between the gaps are sequences that share the recurrence.
        let least = match problem.gaps.is_empty() {
            true => complexity(&problem.terms)?,
            false => find_together(&repairs::runs(&problem.terms, &problem.gaps))?.complexity(),
        };
        let next_needs = 2 * least + equations_needed(problem.field().size()) as usize;
        log.ruled_out.extend((least > 1).then(|| RuledOut {
            model: Model::Constant,
            order: least - 1,
            degree: None,
            next_needs,
        }));

        let mut rules = Vec::new();
        if problem.gaps.is_empty() && 2 * least < problem.len() {
            let repair = Repair::none(find(&problem.terms)?);
            let has_exceptions = repair.recurrence.connection_polynomial().len() <= least;
            rules.extend(rule_of(problem, repair));
            // Exceptions among the first terms may be wrong terms. Otherwise nothing else can do better.
            if !has_exceptions && rules.iter().any(Rule::is_sure) {
                return Ok(rules.pop().filter(|_| problem.bounds.allows_order(least)));
            }
        }
        rules.extend(by_differences(problem)?);
        rules.extend(repairs::best(problem)?.and_then(|repair| rule_of(problem, repair)));
        rules.retain(|rule| problem.bounds.allows_order(rule.order()));
        // A sure rule that has exceptions is preferred to one that corrects them. A tie goes to the first.
        let is_exceptional = |rule: &Rule| {
            rule.corrections().len() <= MOST_EXCEPTIONS
                && rule.corrections().iter().all(|own| own.0 < problem.numbering.index(MOST_EXCEPTIONS))
        };
        if rules.iter().any(Rule::is_sure) {
            rules.retain(|rule| rule.corrections().len() < 2 || !is_exceptional(rule));
        }
        Ok(rules.into_iter().rev().max_by(|a, b| a.saving.bits.total_cmp(&b.saving.bits)))
    }

    fn order(&self) -> usize {
        self.recurrence.complexity()
    }

    fn terms(&self, place: &IBig, count: usize) -> Result<Sequence> {
        self.recurrence.terms_from(Element(place.clone().into()), count)
    }

    fn residues(&self, place: &IBig, count: usize, modulus: &Modulus) -> Result<Sequence> {
        residues(&self.recurrence, place, count, modulus)
    }

    fn description(&self) -> String {
        format!("a recurrence with constant coefficients, of order {}", grouped(self.order()))
    }

    fn formula(&self, style: Style, most: usize) -> Option<String> {
        // Over GF(p^m), the letter a is the generator.
        let name = if self.recurrence.field().degree() > 1 { "s" } else { "a" };
        Some(format!("{name}(n) = {}", lagged_sum(&self.recurrence.coefficients(), name, self.numbering, style, most)))
    }

    /// A closed form where that is shorter, and otherwise the recurrence with the terms that it starts from.
    fn as_part(&self, name: &str, style: Style, most: usize) -> Option<String> {
        let terms = self.recurrence.state().to_string().replace(',', ", ");
        let sum = lagged_sum(&self.recurrence.coefficients(), name, self.numbering, style, most);
        let recurrence = format!("{name}(n) = {sum}{}{terms}", style.words("after"));
        let form = self.closed_form().ok().flatten().filter(|form| form.from <= self.numbering.index(0));
        let form = form.and_then(|form| if style == Style::Latex { form.latex } else { Some(form.text) });
        let form = form.map(|form| format!("{name}(n) = {form}"));
        form.into_iter().chain([recurrence]).min_by_key(String::len)
    }

    /// The first index may be meant as 1.
    fn length(&self) -> usize {
        let form = |first: i64| closed_form(&self.recurrence, self.factors().ok()??, first.into()).ok()?;
        let first = self.numbering.first_ordinal();
        let exceptions = self.order() + 1 - self.recurrence.connection_polynomial().len();
        let listed = |count: usize| symbols(&self.recurrence.state().part(0, count).to_string());
        let forms = [first, first.saturating_add(1)].into_iter().filter_map(form);
        let recurrence =
            symbols(&lagged_sum(&self.recurrence.coefficients(), "a", first.into(), Style::Plain, usize::MAX))
                + listed(self.order());
        forms.map(|form| symbols(&form.text) + listed(exceptions)).fold(recurrence, usize::min)
    }

    fn typeset(&self, most: usize) -> Result<Option<String>> {
        let recurrence =
            self.formula(Style::Latex, most).map(|own| holding_from(own, self.numbering.index(self.order())));
        Ok(self.plain_form()?.or(recurrence))
    }

    fn rows(&self, most: usize) -> Result<Vec<(&'static str, String)>> {
        let from = self.numbering.index(self.order());
        let mut rows = recurrence_row(self.formula(Style::Plain, most), from);
        let form = self.closed_form()?.filter(|form| most == usize::MAX || form.text.len() <= SHOWN_CHARACTERS);
        rows.extend(form.map(|form| ("closed form", format!("a(n) = {} for n >= {}", form.text, form.from))));
        if self.plain_form()?.is_some() {
            rows.reverse();
        }
        rows.push(("generating function", self.fraction(most)));
        let factors = self.factors()?.filter(|factors| !factors.is_empty());
        rows.extend(factors.map(|factors| ("minimal polynomial", factored(factors, most))));
        let growth = factors.and_then(growth).filter(|&growth| growth != 1.0 && growth != 0.0);
        rows.extend(growth.map(|growth| ("growth", format!("about {growth}^{}", self.numbering.steps_text(0)))));
        Ok(rows)
    }

    fn closed_form(&self) -> Result<Option<ClosedForm>> {
        self.factors()?.map_or(Ok(None), |factors| closed_form(&self.recurrence, factors, self.numbering))
    }

    fn generating_function(&self) -> Result<Option<String>> {
        Ok(self.recurrence.field().is_rational().then(|| self.fraction(usize::MAX)))
    }

    fn asymptotics(&self) -> Result<Option<Asymptotics>> {
        let factors = self.factors()?.filter(|_| self.numbering.step == 1);
        Ok(factors.and_then(|factors| Asymptotics::of_constant(&self.recurrence, factors, self.numbering.first)))
    }

    fn coefficients(&self) -> Option<Vec<Sequence>> {
        let connection = self.recurrence.connection_polynomial().coefficients().part(0, self.order() + 1);
        Some((0..connection.len()).map(|lag| connection.part(lag, 1)).collect())
    }

    fn value(&self, key: &str) -> Result<Value> {
        let factor = |factor: &Factor| {
            Value::Object(vec![
                ("polynomial", factor.polynomial.clone().into()),
                ("multiplicity", factor.multiplicity.into()),
            ])
        };
        let exceptions = self.order() + 1 - self.recurrence.connection_polynomial().len();
        Ok(match key {
            "recurrence" => self.recurrence.coefficients().into(),
            "factors" => self.factors()?.map(|all| all.iter().map(factor).collect::<Value>()).into(),
            "closed_form" => self.closed_form()?.map(|form| form.text).into(),
            "valid_from" => Value::Integer(self.numbering.index(exceptions)),
            "growth" => self.factors()?.and_then(growth).into(),
            _ => unreachable!("{key} is no key of this model"),
        })
    }

    fn program(&self, program: Program) -> Result<String> {
        Ok(program.constant(self.recurrence.connection_polynomial().coefficients(), &self.recurrence.state()))
    }
}

impl Constant {
    fn fraction(&self, most: usize) -> String {
        let [top, bottom] = [self.recurrence.numerator(), self.recurrence.connection_polynomial()];
        text::fraction([top.coefficients(), bottom.coefficients()], self.numbering.first, self.numbering.step, most)
    }

    /// In LaTeX, a closed form that is plain enough to open the report in place of the recurrence.
    fn plain_form(&self) -> Result<Option<String>> {
        Ok(self.closed_form()?.filter(|form| form.text.len() <= PLAIN_CHARACTERS).and_then(|form| form.equation()))
    }

    fn factors(&self) -> Result<Option<&[Factor]>> {
        if self.factors.get().is_none() && self.recurrence.field().is_rational() {
            let factors = factor_over_q(&self.recurrence.minimal_polynomial())?;
            self.factors.get_or_init(|| factors);
        }
        Ok(self.factors.get().and_then(Option::as_deref))
    }
}

/// The residues of the terms of a recurrence over Q. It runs modulo the integer, if its numbers all have residues.
pub fn residues(recurrence: &Recurrence, place: &IBig, count: usize, modulus: &Modulus) -> Result<Sequence> {
    let index = Element(place.clone().into());
    let connection = recurrence.connection_polynomial().coefficients().part(0, recurrence.complexity() + 1);
    match ModularRecurrence::known(modulus, &recurrence.state(), &connection) {
        Ok(reduced) if *place >= IBig::ZERO => reduced.terms_from(index, count),
        _ => modulus.reduce(&recurrence.terms_from(index, count)?),
    }
}

/// The rule of a sequence from index 1 that is part of another rule, if it has a sure one.
///
/// There a long tail of equal terms is no padding, and it may follow more terms than it has itself.
pub fn of_part(terms: &Sequence) -> Result<Option<Rule>> {
    let problem = Problem::new(terms, &[], 1.into(), Default::default())?;
    // A tail of zeros has the connection polynomial 1, and one of other equal terms has 1 - x.
    for connection in [vec![Rational::ONE], vec![Rational::ONE, (-1).into()]] {
        let order = if connection.len() == 1 { terms.significant() } else { terms.differences(1).significant() + 1 };
        let spare = terms.len().saturating_sub(order);
        if spare >= (if order <= 1 { LEAST_TAIL / 2 } else { LEAST_TAIL }).max(terms.len() / 2) {
            let recurrence = Recurrence::known(terms, order, Polynomial::new(Sequence::of_rationals(connection)));
            let constant = Constant { recurrence, numbering: problem.numbering, factors: OnceLock::new() };
            return Ok(Rule::new(&problem, constant, spare as i64, Saving::of_bits(2 * spare as i64)));
        }
    }
    if 2 * complexity(&problem.image)? + 1 >= terms.len() {
        return Ok(None);
    }
    let recurrence = find(terms)?;
    let is_period = |&period: &usize| terms.differences(period).first_nonzero().is_none();
    if let Some(period) = (2..=terms.len() / LEAST_PERIODS).find(is_period) {
        let spare = (terms.len() - period) as i64;
        let constant =
            Constant { recurrence: recurrence.clone(), numbering: problem.numbering, factors: OnceLock::new() };
        if let Some(rule) = Rule::new(&problem, constant, spare, Saving::of_bits(spare)).filter(Rule::is_sure) {
            return Ok(Some(rule));
        }
    }
    Ok(rule_of(&problem, Repair::none(recurrence)).filter(Rule::is_sure))
}

/// The shortest recurrence, if it has an equation to spare.
pub fn as_it_is(problem: &Problem) -> Result<Option<Rule>> {
    let order = complexity(&problem.image)?;
    let is_sought = 2 * order < problem.len() && problem.bounds.allows_order(order);
    Ok(if is_sought { rule_of(problem, Repair::none(find(&problem.terms)?)) } else { None })
}

/// The rule of a triangle's edge, from index 0. It has few terms, so two to spare will do.
pub fn of_edge(terms: &Sequence) -> Result<Option<Rule>> {
    let problem = Problem::new(terms, &[], 0.into(), Bounds { is_lenient: true, ..Default::default() })?;
    // The exact recurrence of large terms with no rule is costly, so a prime sifts them first.
    let may_have_spare = 2 * complexity(&problem.image)? + 2 <= terms.len() + terms.first_nonzero().unwrap_or(0);
    let shortest = if may_have_spare { rule_of(&problem, Repair::none(find(terms)?)) } else { None };
    let all = shortest.into_iter().chain(by_differences(&problem)?);
    Ok(all.filter(|rule| rule.spare >= 2 && !rule.doubts().contains(&Doubt::Fractional)).max_by_key(|rule| rule.spare))
}

fn factored(factors: &[Factor], most: usize) -> String {
    let written = |factor: &Factor| {
        let text = factor.polynomial.text(Style::Plain, most);
        let is_alone = factors.len() == 1 && factor.multiplicity == 1;
        let base = if is_alone || text == "x" { text } else { format!("({text})") };
        Style::Plain.monomial(&[(&base, factor.multiplicity as i64)])
    };
    factors.iter().map(written).collect::<Vec<_>>().join("*")
}

fn rule_of(problem: &Problem, repair: Repair) -> Option<Rule> {
    let saving = repair.saving(&problem.terms, &problem.gaps);
    let spare = repair.spare(problem.gaps.len()) - 2 * repair.wrong.len() as i64;
    let right = repair.recurrence.terms().clone();
    let places = [&repair.wrong[..], &problem.gaps].concat();
    Some(with_doubts(problem, repair.recurrence, spare, saving)?.corrected_at(places, &right))
}

fn with_doubts(problem: &Problem, recurrence: Recurrence, spare: i64, saving: Saving) -> Option<Rule> {
    let terms = recurrence.terms().part(0, problem.len());
    let has_constant_tail = has_constant_tail(&[terms], recurrence.complexity());
    let is_fractional = problem.has_integers() && !recurrence.coefficients().iter().all(|number| number.is_integer());
    let regular = regular_start(&recurrence);
    let constant = Constant { recurrence, numbering: problem.numbering, factors: OnceLock::new() };
    let rule = Rule::new(problem, constant, spare, saving)?;
    let rule = regular.iter().fold(rule, Rule::with_regular_start);
    Some(rule.doubted_if(has_constant_tail, Doubt::ConstantTail).doubted_if(is_fractional, Doubt::Fractional))
}

/// Where the first terms are exceptions, what the recurrence would have in their places.
fn regular_start(recurrence: &Recurrence) -> Option<Sequence> {
    let connection = recurrence.connection_polynomial();
    let order = connection.len() - 1;
    let exceptions = Some(recurrence.complexity() - order).filter(|&exceptions| exceptions > 0 && order > 0)?;
    let regular = Recurrence::known(&recurrence.terms().part(exceptions, order), order, connection);
    regular.terms_from(-(exceptions as i64), exceptions).ok()
}

/// Rounds of differences that leave only zeros, after a few exceptions.
struct Differences {
    /// The lag of each round.
    lags: Vec<usize>,
    exceptions: usize,
    spare: i64,
}

/// Finds polynomials in n, and those whose coefficients have a period q. Their connection polynomial divides (1 - x^q)^a (1 - x)^b.
fn by_differences(problem: &Problem) -> Result<Option<Rule>> {
    if !problem.field().is_rational() || problem.len() > MOST_TERMS || !problem.gaps.is_empty() {
        return Ok(None);
    }
    let mut tables = Vec::from_iter(by_unit_lags(Vec::new(), problem.image.clone(), problem.len()));
    for period in 2..=LONGEST_PERIOD {
        let mut row = problem.image.clone();
        for rounds in 1..=MOST_ROUNDS {
            row = row.differences(period);
            tables.extend(by_unit_lags(vec![period; rounds], row.clone(), MOST_ROUNDS));
        }
    }
    tables.into_iter().min_by_key(|table| -table.spare).map_or(Ok(None), |table| rule_of_table(problem, &table))
}

/// Goes on from the row that these lags leave, until it is zero.
fn by_unit_lags(mut lags: Vec<usize>, mut row: Sequence, most_rounds: usize) -> Option<Differences> {
    let mut best: Option<Differences> = None;
    for _ in 0..=most_rounds.min(row.len()) {
        let exceptions = row.significant();
        // An exception costs two numbers, and a period one.
        let spare = row.len() as i64 - 2 * exceptions as i64 - i64::from(lags.iter().any(|&lag| lag > 1));
        if exceptions <= MOST_EXCEPTIONS && spare > best.as_ref().map_or(0, |best| best.spare) {
            best = Some(Differences { lags: lags.clone(), exceptions, spare });
        }
        row = row.differences(1);
        lags.push(1);
    }
    best
}

fn rule_of_table(problem: &Problem, table: &Differences) -> Result<Option<Rule>> {
    let terms = &problem.terms;
    let Some((&last, earlier)) = table.lags.split_last() else { return Ok(None) };
    let last_row = earlier.iter().fold(terms.clone(), |row, &lag| row.differences(lag));
    if last_row.differences(last).significant() > table.exceptions {
        return Ok(None);
    }
    let one = Polynomial::power_of_x(terms.field(), 0);
    let connection = table.lags.iter().fold(one, |product, &lag| product.minus(&product.scaled(&1.into(), lag)));
    let most = connection.len() - 1 + table.exceptions;
    let recurrence = find(&Recurrence::known(terms, most, connection).terms_from(0, terms.len().max(2 * most))?)?;
    let periods = if table.lags[0] > 1 { LONGEST_PERIOD * MOST_ROUNDS } else { 1 };
    let choice_bits = ((periods * table.lags.len()) as f64).log2();
    // The last row is a way to write the terms with no rule, and it is often far cheaper than they are.
    let saving =
        |row: &Sequence| Fit { choice_bits, ..Fit::new(row, most + row.len() - terms.len(), table.spare) }.saving();
    let saving = saving(terms).weaker(saving(&last_row));
    Ok(with_doubts(problem, recurrence, table.spare, saving))
}
