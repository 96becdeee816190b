//! Numbers and series as TeX writes them.

use super::brackets::{inside, leading_literal};

/// What opens and closes mathematics.
const DELIMITERS: [(&str, &str); 3] = [("$", "$"), ("\\(", "\\)"), ("\\[", "\\]")];

/// Each piece of TeX, and the plain text for it.
const PIECES: [(&str, &str); 18] = [
    ("\\ldots", "..."),
    ("\\cdots", "..."),
    ("\\dotsc", "..."),
    ("\\dots", "..."),
    ("\\cdot", "*"),
    ("\\mathcal{O}", "O"),
    ("\\left", ""),
    ("\\right", ""),
    ("\\dfrac", "\\frac"),
    ("\\tfrac", "\\frac"),
    ("\\{", "{"),
    ("\\}", "}"),
    ("\\quad", " "),
    ("\\;", " "),
    ("\\ ", " "),
    // Both of these may mark thousands.
    ("{,}", "\u{a0}"),
    ("\\,", "\u{a0}"),
    ("$", ""),
];

/// The plain text of a formula, if all of `text` is one.
pub fn without_tex(text: &str) -> Option<String> {
    let text = text.trim().trim_end_matches(['.', ',']);
    let formula = DELIMITERS.iter().find_map(|(opening, closing)| text.strip_prefix(opening)?.strip_suffix(closing))?;
    let formula = PIECES.iter().fold(formula.to_string(), |text, (piece, plain)| text.replace(piece, plain));
    let mut parts = formula.split("\\frac");
    let mut plain = parts.next()?.to_string();
    for part in parts {
        let top = leading_literal(part)?;
        let bottom = leading_literal(&part[top.len()..])?;
        plain += &format!("{}/{}{}", operand(top), operand(bottom), &part[top.len() + bottom.len()..]);
    }
    Some(plain)
}

/// One side of a fraction, which needs brackets unless it is an integer.
fn operand(group: &str) -> String {
    let inside = inside(group).trim();
    let is_integer = inside.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
    if is_integer { inside.into() } else { format!("({inside})") }
}
