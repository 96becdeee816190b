//! The items of a bracketed literal, as JSON, Python, Mathematica, PARI and their like write one.

/// One item. Its value may be a literal too.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    /// What stands before `:`, `=`, `=>` or `->`, without its quotes.
    pub key: Option<&'a str>,
    pub value: &'a str,
}

pub fn is_literal(text: &str) -> bool {
    text.starts_with(['(', '[', '{'])
}

pub fn unquoted(text: &str) -> &str {
    text.trim().trim_matches(['"', '\''])
}

/// Each byte that is outside quotes, with its offset and the number of brackets around it. A bracket is not around itself.
fn structure(text: &str) -> impl Iterator<Item = (usize, u8, usize)> {
    let mut depth = 0usize;
    let mut quote = None;
    let mut is_escaped = false;
    text.bytes().enumerate().filter_map(move |(at, byte)| {
        match (quote, byte) {
            (Some(_), _) if std::mem::take(&mut is_escaped) => {}
            (Some(_), b'\\') => is_escaped = true,
            (Some(open), _) => quote = Some(open).filter(|_| byte != open && byte != b'\n'),
            (None, b'"' | b'\'') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => {
                depth += 1;
                return Some((at, byte, depth - 1));
            }
            (None, _) => {
                depth = depth.saturating_sub(matches!(byte, b')' | b']' | b'}').into());
                return Some((at, byte, depth));
            }
        }
        None
    })
}

/// The literal that starts the text, unless it never closes.
pub fn leading_literal(text: &str) -> Option<&str> {
    let (closing, ..) = structure(text).skip(1).find(|&(_, _, depth)| depth == 0).filter(|_| is_literal(text))?;
    Some(&text[..=closing])
}

/// The parts between these bytes, where they stand outside all brackets. An empty last part is left out.
pub fn split<'a>(text: &'a str, separators: &[u8]) -> Vec<&'a str> {
    let ends = structure(text).filter(|(_, byte, depth)| *depth == 0 && separators.contains(byte)).map(|found| found.0);
    let mut start = 0;
    let mut parts: Vec<_> =
        ends.chain([text.len()]).map(|end| text[std::mem::replace(&mut start, end + 1)..end].trim()).collect();
    parts.pop_if(|last| last.is_empty());
    parts
}

/// What a literal holds, even if it is cut short.
pub fn inside(literal: &str) -> &str {
    leading_literal(literal).map_or(&literal[1..], |whole| &whole[1..whole.len() - 1])
}

/// The items in text that has no brackets of its own. Commas part them, or else white space does.
pub fn items(text: &str) -> Vec<Item<'_>> {
    let mut parts = split(text, b",");
    if parts.len() == 1 && item(parts[0]).key.is_none() {
        parts = split(parts[0], b" \t\n");
        parts.retain(|part| !part.is_empty());
    }
    parts.into_iter().map(item).collect()
}

fn item(text: &str) -> Item<'_> {
    match structure(text).find(|&(_, byte, depth)| depth == 0 && b":=>".contains(&byte)) {
        Some((at, ..)) => {
            let value = text[at + 1..].trim_start_matches(['=', '>']).trim();
            Item { key: Some(unquoted(text[..at].trim_end_matches('-'))), value }
        }
        None => Item { key: None, value: text },
    }
}
