//! What may stand in front of the terms: a label, titles, or the first cell of a row.

use super::cell::{is_faulty_term, is_term};
use super::comment::comment_len;
use super::index_mark;

const MOST_TITLES: usize = 8;
/// With fewer terms than this after it, a word may start a title, such as `Sales 2023 2024`, and not a row.
const LONG_ROW: usize = 8;

/// The name of a sequence in the OEIS.
pub fn is_a_number(text: &str) -> bool {
    text.strip_prefix('A').is_some_and(|digits| digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_digit()))
}

/// The text after any comments and white space at its start.
pub fn after_comments(text: &str) -> &str {
    // PARI numbers its results `%1 = `.
    let is_history = |text: &str| {
        text.strip_prefix('%')
            .is_some_and(|text| text.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(" = "))
    };
    let mut rest = text.trim_start();
    while let Some(len) = comment_len(rest).filter(|_| !is_history(rest)) {
        rest = rest[len..].trim_start();
    }
    rest
}

/// The length up to the end of a label such as `a =`, `%1 =`, `Out[3]=`, `x <-`, `L :=`, `(%o1)` or `A000045:`, or else 0.
pub fn label_len(head: &str) -> usize {
    let rest = after_comments(head);
    if let Some((_, after)) = rest.strip_prefix("(%o").and_then(|rest| rest.split_once(')')) {
        return head.len() - after.trim_start().trim_start_matches("/T/").len();
    }
    let line = &rest[..rest.find(['\n', ',']).unwrap_or(rest.len())];
    let is_byte = |part: &str| part.trim().len() <= 2 && part.trim().bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_hex = line.split(':').all(is_byte) && line.matches(':').count() > 1;
    let is_named = line.starts_with(|c: char| c.is_alphabetic() || "%_>$".contains(c));
    if !is_named || is_hex || line.starts_with("sep=") || head.contains('\u{fffd}') {
        return 0;
    }
    // A mark after the first term belongs to something else, as in `map[1:2 2:5]`.
    let in_list =
        |end: usize| line[..end].matches(['(', '[', '{']).count() > line[..end].matches([')', ']', '}']).count();
    let end = ["=", "<-", ":"].iter().find_map(|mark| Some(line.find(mark)? + mark.len()));
    let is_label = |&end: &usize| !(in_list(end) && line[..end - 1].trim_end().ends_with(|c: char| c.is_ascii_digit()));
    end.filter(is_label).map_or(0, |end| head.len() - rest.len() + end)
}

/// The length of the header that dieharder writes over its words, or else 0. Words in octal would pass for decimal.
pub fn dieharder_len(head: &str) -> usize {
    let header = after_comments(head).strip_prefix("type:").filter(|rest| !rest.trim_start().starts_with('o'));
    let words = header.and_then(|rest| rest.split_once("\nnumbit:")?.1.split_once('\n'));
    words.map_or(0, |(_, words)| head.len() - words.len())
}

/// The length of the titles over a list, and of a name in front of its first term, or else 0.
pub fn titles_len(head: &str) -> usize {
    let mut rest = after_comments(head);
    for titles in 0..MOST_TITLES {
        let (line, later) = rest.split_once('\n').unwrap_or((rest, ""));
        let later = after_comments(later);
        if let Some(len) = row_name_len(line, later.is_empty()) {
            return head.len() - rest.len() + len;
        }
        // Under a header, `about 3` is a faulty term.
        let may_be_term = titles > 0 && cells(line).next_back().is_some_and(is_term);
        if !is_title(line) || may_be_term || index_mark::numbers_list(rest) {
            break;
        }
        rest = later;
    }
    if rest.is_empty() || rest.len() == after_comments(head).len() { 0 } else { head.len() - rest.len() }
}

fn cells(line: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    line.split([',', ';', ' ', '\t']).map(|cell| cell.trim_matches('"')).filter(|cell| !cell.is_empty())
}

/// Whether it is words, and not a term that is mistyped, missing, or in hex.
fn is_name(text: &str) -> bool {
    let Some(first) = cells(text).next() else { return false };
    let is_hex = first.len() % 2 == 0 && first.bytes().all(|byte| byte.is_ascii_hexdigit());
    let letters = text.chars().filter(|c| c.is_alphabetic()).count();
    let is_wordy = letters >= text.bytes().filter(u8::is_ascii_digit).count().max(1);
    let is_mistyped = is_faulty_term(first) || matches!(first, "O" | "o" | "l" | "I");
    is_a_number(first)
        || (is_wordy && !is_hex && !is_mistyped && !is_term(first) && !first.starts_with(['[', '{', '\\']))
}

fn is_title(line: &str) -> bool {
    let starts_with_digit = line.starts_with(|c: char| c.is_ascii_digit()) && !line.trim_end().ends_with(':');
    let last_cell = line.trim_end_matches([',', ';', ' ']).rsplit_once([',', ';', '\t']).map(|(_, last)| last.trim());
    let ends_in_terms = last_cell.is_some_and(is_term) || cells(line).rev().take(2).all(is_term);
    is_name(line) && !starts_with_digit && !ends_in_terms && !line.contains(['[', '{']) || is_julia_type(line)
}

/// Such as `14-element Vector{Int64}:`.
fn is_julia_type(line: &str) -> bool {
    line.trim_end().ends_with("}:")
}

/// The length of the name in `tilings,2,5,2` or `A000045 ,0,1,1`, with the separator after it.
fn row_name_len(line: &str, is_last: bool) -> Option<usize> {
    let first_word =
        line.find(' ').filter(|&end| is_a_number(&line[..end]) && !line[end..].trim_start().starts_with(','));
    let end = first_word.or(line.find([',', ';', '\t'])).or(line.find(' '))?;
    let name = &line[..end];
    let terms = &line[end + 1..];
    // In `run 3, 1, 4` the 3 may be the first term.
    let is_clear = is_name(name) && !cells(name).next_back().is_some_and(is_term) && !name.contains(['(', '[', '{']);
    let count = cells(terms).take_while(|cell| is_term(cell)).count();
    (is_clear && (count >= LONG_ROW || (count >= 2 && is_last))).then_some(end + 1)
}
