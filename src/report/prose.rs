//! What the text reports share.

pub use lincomp_core::message::grouped;
use lincomp_core::{Field, Polynomial, Sequence, Setting, Style, shortened};

/// The most terms of a polynomial or list that print without `--full`.
pub const SHOWN_TERMS: usize = 16;
/// Of the bins of NIST's test.
pub const BIN_NAMES: [&str; 7] = ["<= -3", "-2", "-1", "0", "1", "2", ">= 3"];

/// How a front end writes a setting.
pub type Word<'a> = &'a dyn Fn(Setting) -> String;

pub fn most(full: bool) -> usize {
    if full { usize::MAX } else { SHOWN_TERMS }
}

/// Such as `1 term` and `12,000 terms`.
pub fn counted(count: impl TryInto<u128>, noun: &str) -> String {
    let count: u128 = count.try_into().ok().expect("a count is not negative");
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

pub fn listed(items: impl Iterator<Item = String>, full: bool) -> String {
    let mut items = items.map(|item| if full { item } else { shortened(item) });
    let shown: Vec<_> = items.by_ref().take(most(full)).collect();
    shown.join(", ") + if items.next().is_some() { ", ..." } else { "" }
}

/// Bits run together, as `--state` takes them.
pub fn terms(terms: &Sequence, full: bool) -> String {
    if !terms.field().is_binary() {
        return listed(terms.iter().map(|term| term.to_string()), full);
    }
    let shown = terms.slice(0..most(full).saturating_mul(4));
    shown.to_string().replace(',', "") + if shown.len() < terms.len() { "..." } else { "" }
}

/// With its hex form beside it, over GF(2).
pub fn polynomial(polynomial: &Polynomial, full: bool) -> String {
    let hex = (polynomial.len() <= 129).then(|| polynomial.to_hex()).flatten();
    polynomial.text(Style::Plain, most(full)) + &hex.map_or(String::new(), |hex| format!("  ({hex})"))
}

/// Such as `over GF(7)`.
pub fn over(field: &Field) -> String {
    let Some(modulus) = field.modulus() else { return format!("over {}", shortened(field.to_string())) };
    let modulus = modulus.to_string().replace('x', "a");
    let size = format!("{}^{}", field.p(), field.degree());
    format!("over the field {field}, in which {modulus} = 0; these are not the integers modulo {size}")
}

/// A probability, however small.
pub fn chance(p: f64) -> String {
    match p {
        1e-4.. => format!("{p:.6}"),
        1e-300.. => format!("{p:.2e}"),
        _ => "< 1e-300".into(),
    }
}

/// Such as `p = 0.25` and `p < 1e-300`.
pub fn p_is(p: f64) -> String {
    let chance = chance(p);
    if chance.starts_with('<') { format!("p {chance}") } else { format!("p = {chance}") }
}
