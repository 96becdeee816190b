//! Terms that are polynomials or rational functions in one letter.

use super::Collector;
use super::text::Text;
use lincomp_core::poly::RationalFunction;
use lincomp_core::syntax::expression::function;
use lincomp_core::{Result, invalid};

/// Terms in Q(x).
#[derive(Clone, Debug)]
pub struct Functions {
    /// The x.
    pub letter: char,
    /// In order.
    pub terms: Vec<RationalFunction>,
}

/// The text of each term. They are parted by commas or lines, or if there are none of those, by spaces.
fn items(text: &str) -> Vec<&str> {
    let text = text.trim().trim_end_matches(';');
    let inside = [('[', ']'), ('{', '}')].iter().find_map(|pair| text.strip_prefix(pair.0)?.strip_suffix(pair.1));
    let in_tuple = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).filter(|rest| rest.contains(','));
    let inside = inside.or(in_tuple);
    let body = inside.unwrap_or(text).trim();
    // Systems wrap a long list in the middle of a term.
    let has_commas = body.contains([',', ';']);
    let is_wrapped =
        has_commas && (inside.is_some() || body.lines().any(|line| line.trim_end().ends_with(['+', '-', '*'])));
    let has_lines = body.contains('\n') && !is_wrapped;
    let parts = |c: char| c == ',' || c == ';' || (has_lines && c == '\n') || (!has_commas && !has_lines && c == ' ');
    let all = body.split(parts).map(|item| item.trim().trim_matches(['"', '\'']));
    all.filter(|item| !item.is_empty() && *item != "..." && !item.starts_with('#')).collect()
}

/// Whether several terms have a letter, and one of those does arithmetic on it. Hex, units and exponents do not.
pub fn are_listed(head: &str) -> bool {
    let has_letter = |item: &&str| item.contains(|c: char| c.is_ascii_alphabetic());
    let is_formula = |item: &&str| {
        let is_run = |pair: &[u8]| pair[0].is_ascii_alphabetic() && pair[1].is_ascii_alphanumeric();
        let is_exponent = |three: &[u8]| {
            three[0].is_ascii_digit() && three[1].eq_ignore_ascii_case(&b'e') && b"+-".contains(&three[2])
        };
        let is_known =
            |byte: &u8| byte.is_ascii_alphanumeric() || byte.is_ascii_whitespace() || b"+-*/^().{}[".contains(byte);
        let bytes = item.as_bytes();
        bytes.iter().all(is_known)
            && !bytes.windows(2).any(is_run)
            && !bytes.windows(3).any(is_exponent)
            && !item.contains('O')
    };
    let does_arithmetic = |item: &&str| {
        let has_other_letter = item.contains(|c: char| c.is_ascii_alphabetic() && !c.is_ascii_hexdigit());
        item.contains(['^', '*', '+'])
            || (has_other_letter && item.len() > 1 && (item.contains('x') || item[1..].contains(['-', '/'])))
    };
    // One polynomial, or a series, may be written with spaces or over several lines.
    let goes_on = |item: &&str| item.starts_with(['+', '*', '^']) || item.ends_with(['+', '-']);
    if !head.contains(',') && items(head).iter().any(goes_on) {
        return false;
    }
    let with_letters: Vec<_> = items(head).into_iter().filter(has_letter).take(64).collect();
    let formulas = with_letters.iter().copied().filter(is_formula);
    formulas.clone().count() > 1.max(with_letters.len() / 2) && formulas.clone().any(|item| does_arithmetic(&item))
}

pub fn read(text: &mut Text, collector: &mut Collector) -> Result<()> {
    let whole = text.all()?;
    let (mut letter, mut terms) = (None, Vec::new());
    for (number, item) in (1..).zip(items(&whole)) {
        match function(item, &mut letter) {
            Ok(term) => terms.push(term),
            Err((place, error)) => {
                text.at =
                    (text.at + item.as_ptr().addr() - whole.as_ptr().addr() + place).min(text.at + text.rest().len());
                return Err(text.located(error.at(format_args!("term {number}"))));
            }
        }
    }
    let letter = letter.ok_or_else(|| invalid!("no term has a letter"))?;
    collector.push_functions(Functions { letter, terms })
}
