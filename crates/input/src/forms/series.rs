//! A power series, as algebra systems print one: `1 - 3*x^2 + O(x^4)`. Its terms are its coefficients, zeros included.

use super::form::KnownForm;
use crate::marks::Marks;
use crate::syntax::lead_in::{after_comments, label_len};
use crate::syntax::monomials;
use crate::text::Text;
use crate::{Collector, Decimal, Format, Options};
use lincomp_core::{Element, Rational, Result, UBig, invalid, quoted};
use std::collections::BTreeMap;

pub const SERIES: KnownForm = KnownForm { name: "the coefficients of a series", format: Format::List, start, read };

const LARGEST_FACTORIAL: u32 = 2000;
const VARIABLES: [&str; 3] = ["xXzqtTysuw", "", ""];

fn start<'a>(head: &'a str, _: &Options) -> Result<Option<&'a str>> {
    let rest = after_comments(&head[label_len(head)..]);
    let line = rest.lines().next().unwrap_or(rest).replace("**", "^");
    let has_power = VARIABLES[0].chars().any(|variable| line.contains(&format!("{variable}^")));
    let is_sum = line
        .chars()
        .all(|c| c.is_ascii_digit() || c.is_whitespace() || "+-*/^.()[]{};O!".contains(c) || VARIABLES[0].contains(c));
    Ok((has_power && is_sum && (line.contains('O') || !super::super::functions::are_listed(rest))).then_some(rest))
}

fn read(text: &mut Text, collector: &mut Collector) -> Result<()> {
    let whole = text.all()?;
    let whole = whole.trim().trim_end_matches(';');
    // Mathematica writes `O[x]^4`. Maxima ends with dots, and its last power is the last that is known.
    let (sum, end) = match (whole.rsplit_once('O'), whole.strip_suffix("...")) {
        (Some((sum, order)), _) => match &monomials(&order.replace('[', "(").replace(']', ")"), VARIABLES)?[..] {
            [power] => (sum, Some(power.powers[0])),
            _ => return Err(invalid!("the series must end with its O, of one power")),
        },
        (None, Some(sum)) => (sum, None),
        (None, None) => {
            return Err(invalid!("{} is a polynomial, and does not say where its terms end", quoted(whole))
                .advise("end it with the first power that is unknown, as in + O(x^9)"));
        }
    };
    collector.used("exact");
    for decimal in sum.split(|c: char| !c.is_ascii_digit() && c != '.').filter(|number| number.contains('.')) {
        Marks { decimal: Decimal::Point, thousands: false }.read(decimal, collector)?;
    }
    let is_exponential = sum.contains('!');
    let sum = &with_factorials_worked_out(sum)?;
    let mut coefficients = BTreeMap::<i64, Rational>::new();
    for monomial in monomials(sum.trim_end().trim_end_matches(['+', '-']), VARIABLES)? {
        let sign = Rational::from(if monomial.negative { -1 } else { 1 });
        let value = monomial.factors.iter().fold(sign, |product, factor| &product * factor);
        let coefficient = coefficients.entry(monomial.powers[0]).or_insert(Rational::ZERO);
        *coefficient = &*coefficient + &value;
    }
    let (lowest, highest) = coefficients.keys().next().zip(coefficients.keys().next_back()).expect("a sum has a term");
    if end.is_some_and(|end| end <= *highest) {
        return Err(invalid!("the series has the power {highest}, which its O says is unknown"));
    }
    let mut powers = 0.min(*lowest)..end.unwrap_or(highest + 1);
    collector.number_from(powers.start);
    if is_exponential {
        collector.describe_more(", each times n!");
        for (&power, coefficient) in &mut coefficients {
            *coefficient = &*coefficient * &factorial(power.to_string().as_str())?.into();
        }
    }
    powers.try_for_each(|power| collector.push(coefficients.remove(&power).map_or_else(Element::default, Element)))
}

fn factorial(digits: &str) -> Result<UBig> {
    let n = digits.parse::<u32>().ok().filter(|&n| n <= LARGEST_FACTORIAL);
    let n = n.ok_or_else(|| invalid!("a series in x^n/n! has powers from 0 to {LARGEST_FACTORIAL}"))?;
    Ok((1..=n).map(UBig::from).product())
}

fn with_factorials_worked_out(sum: &str) -> Result<String> {
    let worked_out = |piece: &str| {
        let Some(piece) = piece.strip_suffix('!') else { return Ok(piece.to_string()) };
        let before = piece.trim_end_matches(|c: char| c.is_ascii_digit());
        Ok(format!("{before}({})", factorial(&piece[before.len()..])?))
    };
    sum.split_inclusive('!').map(worked_out).collect()
}
