//! The text around a bracketed list.
//!
//! One rule covers the ways in which languages print a list: if a pair of brackets holds all the numbers, then those are
//! the terms, and the rest is a frame. A number that is part of a name (`int64`) or the value of a key (`order=7`) does
//! not count.
//!
//! ```text
//! FindLinearRecurrence[{2, 5, 2, 12}]     {"offset": 1, "terms": [2, 5, 2, 12]}
//!                      ^^^^^^^^^^^^^                             ^^^^^^^^^^^^^
//! ```

use super::cell::{is_term, truth};
use super::comment::comment_len;
use super::number;
use lincomp_core::{Error, Result, invalid, limits, quoted};
use std::ops::Range;

/// A call whose name has one of these in it makes a list and leaves its terms alone.
const CONTAINERS: [&str; 12] =
    ["array", "bytes", "deque", "frame", "list", "matrix", "series", "slice", "table", "tensor", "tuple", "vec"];
/// So does one with just such a name.
const SHORT_CONTAINERS: [&str; 5] = ["c", "gf", "map", "of", "seq"];
/// One with any of these asks what lincomp is asked, or prints. Any other may change the terms, as `cumsum` does.
const QUESTIONS: [&str; 8] = ["complexity", "find", "guess", "lfsr", "massey", "predict", "print", "recurrence"];
/// And one with any of these does, whatever else its name has.
const CHANGES: [&str; 4] = ["rev", "sort", "sum", "diff"];
/// With no more numbers than this, `seq(1, 10)` makes terms and does not list them.
const MOST_ARGUMENTS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum WrapperKind {
    Opening,
    Closing,
    Number,
    /// A number that is the value of a key.
    Value,
    Word,
    Quotation,
    /// `=` or `:`.
    Assignment,
    Other,
}

struct Token<'a> {
    kind: WrapperKind,
    start: usize,
    text: &'a str,
}

fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let touches = |last: &Token| last.start + last.text.len() == start && last.kind != WrapperKind::Opening;
        let follows_operand = tokens
            .last()
            .is_some_and(|last| touches(last) && !matches!(last.kind, WrapperKind::Assignment | WrapperKind::Other));
        // Julia writes a fraction with two slashes.
        let comment = comment_len(rest).filter(|_| !(follows_operand && rest.starts_with("//")));
        if let Some(len) = comment.or(first.is_whitespace().then_some(first.len_utf8())) {
            start += len;
            continue;
        }
        let (mut kind, len) = leading_token(rest, first, follows_operand);
        if let (WrapperKind::Number, [.., key, mark]) = (kind, &tokens[..])
            && mark.kind == WrapperKind::Assignment
            && matches!(key.kind, WrapperKind::Word | WrapperKind::Quotation)
        {
            kind = WrapperKind::Value;
        }
        tokens.push(Token { kind, start, text: &rest[..len] });
        start += len;
    }
    tokens
}

/// After an operand, a `'` is an apostrophe or a transpose, and a `-` is no sign.
fn leading_token(text: &str, first: char, follows_operand: bool) -> (WrapperKind, usize) {
    let run = |from: usize| {
        text[from..].find(|c: char| !c.is_alphanumeric() && !"_.^!".contains(c)).map_or(text.len(), |end| from + end)
    };
    let is_signed = first == '-' && !follows_operand && text[1..].starts_with(|c: char| c.is_ascii_digit());
    match first {
        '(' | '[' | '{' => (WrapperKind::Opening, 1),
        ')' | ']' | '}' => (WrapperKind::Closing, 1),
        '=' | ':' => (WrapperKind::Assignment, 1),
        '"' | '\'' if !follows_operand => {
            match text[1..].find([first, '\n']).filter(|&end| text[1 + end..].starts_with(first)) {
                Some(end) => {
                    (if is_term(&text[1..=end]) { WrapperKind::Number } else { WrapperKind::Quotation }, end + 2)
                }
                None => (WrapperKind::Other, 1),
            }
        }
        _ if first.is_ascii_digit() || is_signed => (WrapperKind::Number, run(1)),
        _ if first.is_alphanumeric() || first == '_' => {
            let len = run(0);
            (if truth(&text[..len]).is_some() { WrapperKind::Number } else { WrapperKind::Word }, len)
        }
        _ => (WrapperKind::Other, first.len_utf8()),
    }
}

/// A function's name, in lower case and without its module.
fn bare_name(call: &str) -> String {
    call.rsplit('.').next().unwrap_or(call).to_ascii_lowercase()
}

/// The term that a call of a known constructor makes, such as `Fraction(1, 2)` or `np.int64(3)`.
pub fn unwrapped(call: &str) -> Option<String> {
    let (name, inside) = call.strip_suffix(')')?.split_once('(')?;
    let inside = inside.replace([' ', '\'', '"'], "");
    let is_integer = || number(&inside).is_ok_and(|number| number.value.is_int());
    let is_term = match bare_name(name).trim_end_matches(|c: char| c.is_ascii_digit() || c == '_') {
        "fraction" | "rational" | "mpq" => return Some(inside.replacen(',', "/", 1)),
        "int" | "uint" | "intc" | "intp" | "integer" | "bigint" | "mpz" => is_integer(),
        "bool" => truth(&inside).is_some() || inside == "0" || inside == "1",
        "float" | "decimal" => !inside.contains(','),
        _ => false,
    };
    is_term.then_some(inside)
}

pub fn unknown_call(call: &str) -> Error {
    invalid!("this is a call of {}, and not the terms themselves", quoted(call)).advise("give the terms that it makes")
}

pub fn cut_short() -> Error {
    invalid!("the list ends without its closing bracket, so it may have been cut short").advise("give all of it")
}

fn has_any(call: &str, parts: &[&str]) -> bool {
    parts.iter().any(|part| bare_name(call).contains(part))
}

fn is_container(call: &str) -> bool {
    (has_any(call, &CONTAINERS) || SHORT_CONTAINERS.contains(&bare_name(call).as_str())) && !has_any(call, &CHANGES)
}

/// The name in front of the bracket that is token `opening`.
fn callee<'a>(tokens: &[Token<'a>], opening: usize) -> Option<&'a str> {
    let name = &tokens[opening.checked_sub(1)?];
    (name.kind == WrapperKind::Word && name.start + name.text.len() == tokens[opening].start).then_some(name.text)
}

/// Where the list is.
pub struct Frame {
    /// From its opening bracket to just after its closing one, or to the end of the head.
    pub list: Range<usize>,
    /// The size of the field that the frame names, as `GF(7)` and `GF([...], order=7)` do.
    pub field: Option<String>,
}

/// The one list in `head`, if there is one.
pub fn find(head: &str) -> Result<Option<Frame>> {
    if !head.contains(['(', '[', '{']) {
        return Ok(None);
    }
    let mut tokens = tokens(head);
    let field = take_field(&mut tokens);
    // The brackets that are open now, and those that have been open at every number so far.
    let mut open = Vec::new();
    let mut around_all: Option<Vec<usize>> = None;
    let mut numbers = 0;
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            WrapperKind::Opening if open.len() == limits::NESTING => return Ok(None),
            WrapperKind::Opening => open.push(index),
            WrapperKind::Closing => drop(open.pop()),
            WrapperKind::Number => {
                numbers += 1;
                around_all.get_or_insert_with(|| open.clone()).retain(|bracket| open.contains(bracket));
            }
            _ => {}
        }
    }
    let makes_term = |opening: usize| {
        let call = callee(&tokens, opening)
            .map(|name| &head[tokens[opening].start - name.len()..extent(&tokens, opening, head.len()).end]);
        call.is_some_and(|call| call.starts_with("Mod(") || unwrapped(call).is_some())
    };
    let is_list = |&opening: &usize| !makes_term(opening);
    let open_at_numbers = around_all.unwrap_or_default();
    let Some(opening) = open_at_numbers.iter().copied().rfind(is_list) else { return Ok(None) };
    if tokens[..opening].iter().any(|token| matches!(token.text, "-" | "~")) {
        return Ok(None);
    }
    if let Some(name) = callee(&tokens, opening).filter(|name| bare_name(name) == "seq" && numbers <= MOST_ARGUMENTS) {
        return Err(unknown_call(name));
    }
    // Go's `[]int{1, 2}` and Julia's `BigInt[1, 2]` name the type of the terms.
    let names_type = |bracket: usize, name: &str| match tokens[bracket].text {
        "(" => false,
        "[" => has_any(name, &["any", "float", "int"]),
        _ => true,
    };
    let call =
        |&bracket: &usize| callee(&tokens, bracket).filter(|name| bracket <= opening && !names_type(bracket, name));
    let mut calls = open_at_numbers.iter().filter_map(call);
    match calls.find(|name| !is_container(name) && !has_any(name, &QUESTIONS)) {
        Some(name) => Err(unknown_call(name)),
        None => Ok(Some(Frame { list: extent(&tokens, opening, head.len()), field })),
    }
}

fn extent(tokens: &[Token], opening: usize, len: usize) -> Range<usize> {
    let mut depth = 0;
    let closing = tokens[opening..].iter().find(|token| {
        depth += i32::from(token.kind == WrapperKind::Opening) - i32::from(token.kind == WrapperKind::Closing);
        depth == 0
    });
    tokens[opening].start..closing.map_or(len, |closing| closing.start + 1)
}

/// Finds the size in `GF(7)` or `order=7`, which then counts as no number.
fn take_field(tokens: &mut [Token]) -> Option<String> {
    let start = tokens.iter().position(|token| token.text == "GF")?;
    let is_size = |four: &[Token]| {
        matches!([four[0].text, four[1].text, four[3].text], ["GF", "(", ")"] | ["order", "=", _])
            && matches!(four[2].kind, WrapperKind::Number | WrapperKind::Value)
    };
    let place = start + tokens[start..].windows(4).position(is_size)? + 2;
    tokens[place].kind = WrapperKind::Other;
    Some(tokens[place].text.into())
}

/// Whether a part of the frame might have mattered: it has any word but a known call, a key or its value, or a key's number.
pub fn may_matter(part: &str) -> bool {
    let tokens = tokens(part);
    let kind = |index: Option<usize>| index.and_then(|index| tokens.get(index)).map(|token| token.kind);
    let matters = |(index, token): (usize, &Token)| match token.kind {
        WrapperKind::Word => {
            let is_keyed = [index.checked_sub(1), Some(index + 1)]
                .into_iter()
                .any(|near| kind(near) == Some(WrapperKind::Assignment));
            !is_keyed && !is_container(token.text)
        }
        WrapperKind::Value => tokens[index - 2].text != "order",
        _ => false,
    };
    tokens.iter().enumerate().any(matters)
}

/// Where the first number is that is no key's value.
pub fn first_number(part: &str) -> Option<usize> {
    tokens(part).iter().find(|token| token.kind == WrapperKind::Number).map(|token| token.start)
}

/// Whether it has the `order=7` of galois.
pub fn names_field(part: &str) -> bool {
    tokens(part).windows(3).any(|three| three[0].text == "order" && three[2].kind == WrapperKind::Value)
}
