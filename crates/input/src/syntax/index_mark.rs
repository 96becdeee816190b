//! Marks that number the terms of a list: `a(3) =`, `3:`, `[3] =>`, R's `[10]` and MATLAB's `Columns 10 through 14`.

/// No mark is longer.
pub const MOST_BYTES: usize = 96;

pub struct IndexMark<'a> {
    /// The mark's length in the text.
    pub len: usize,
    /// The `a` of `a(3) =`, if there is one.
    pub name: &'a str,
    /// The index of the term after the mark.
    pub index: i64,
    /// Whether that is the user's own index, and not just a count that the language printed.
    pub is_own: bool,
}

/// The mark at the start of `text`.
pub fn leading(text: &str) -> Option<IndexMark<'_>> {
    let line = text.split('\n').next()?;
    if let Some(range) = line.strip_prefix("Columns ").or(line.strip_prefix("Column ")) {
        let index = range.split_whitespace().next()?.parse().ok()?;
        return Some(IndexMark { len: line.len(), name: "", index, is_own: false });
    }
    let (name, rest) = line.split_at(line.find(|c: char| !c.is_ascii_alphabetic())?);
    let pairs = [("(", ")"), ("[", "]"), ("_{", "}"), ("_", ""), ("\"", "\""), ("'", "'"), ("", "")];
    let (opening, closing) = pairs.into_iter().find(|(opening, _)| rest.starts_with(opening))?;
    let rest = &rest[opening.len()..];
    let (digits, rest) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && c != '-' && c != ' ').unwrap_or(rest.len()));
    // The minus of an arrow is no part of the index.
    let arrow_start = usize::from(digits.ends_with('-'));
    let index = digits[..digits.len() - arrow_start].trim().parse().ok()?;
    let rest = line[line.len() - rest.len() - arrow_start..].strip_prefix(closing)?;
    let signs = [":=", "=>", "->", "=", ":"];
    match signs.iter().find_map(|sign| rest.trim_start().strip_prefix(sign)) {
        Some(after) => Some(IndexMark { len: line.len() - after.len(), name, index, is_own: true }),
        None if name.is_empty() && opening == "[" && rest.starts_with(' ') => {
            Some(IndexMark { len: line.len() - rest.len(), name, index, is_own: false })
        }
        None => None,
    }
}

/// Whether the list that starts `text` is numbered in this way.
pub fn numbers_list(text: &str) -> bool {
    let text = text.trim_start();
    let inside = text.strip_prefix(['(', '[', '{']).map(str::trim_start);
    starts_numbered(text, false) || inside.is_some_and(|inside| starts_numbered(inside, true))
}

fn starts_numbered(text: &str, is_bracketed: bool) -> bool {
    let Some(mark) = leading(text) else { return false };
    let after = &text[mark.len..];
    // Bytes such as `12:34:56` have no space after a colon, and the label `a[4] = {...}` has no term after it.
    let is_hex = !is_bracketed && text[..mark.len].ends_with(':') && !after.starts_with([' ', '\t']);
    if is_hex || after.trim_start().starts_with(['(', '[', '{']) || after.trim().is_empty() {
        return false;
    }
    // One index of the user's own is a label, or a range such as `1:10`.
    let mut later_tokens = after.match_indices([' ', '\n', '\t', ',', ';']).take(64).map(|(at, _)| &after[at + 1..]);
    !mark.is_own || later_tokens.any(|rest| leading(rest).is_some())
}
