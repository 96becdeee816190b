//! Tells bits, hex and runs of digits from each other, and from a list of numbers.

use super::Options;
use crate::syntax::cell::is_numeric;
use crate::syntax::comment::is_content;
use lincomp_core::{Result, invalid};

/// Text in which each digit stands alone.
#[derive(Clone, Copy)]
pub enum Packed {
    Bits,
    /// A term for each decimal digit.
    Digits,
    /// If it is `bytewise`, each token was seen to be one byte with a prefix, and must go on being so.
    Hex {
        bytewise: bool,
    },
}

const PLAIN_HEX: Packed = Packed::Hex { bytewise: false };

/// Packets that start with this many equal characters have a preamble.
const PREAMBLE_CHARACTERS: usize = 4;

/// `None` if the text is none of them.
pub fn detect(body: &str, options: &Options) -> Result<Option<Packed>> {
    let body = body.trim().trim_end_matches("...");
    let is_between = |c: char| c.is_whitespace() || ",;[](){}\"'".contains(c);
    let items: Vec<_> = body.split(is_between).filter(|item| !item.is_empty()).collect();
    if let Some(widths) = prefixed_widths(&items, "0x", 16) {
        let bytewise = widths.len() > 1;
        return Ok((!bytewise || widths.iter().all(|&width| width <= 2)).then_some(Packed::Hex { bytewise }));
    }
    if let Some(widths) = prefixed_widths(&items, "0b", 2) {
        let are_bits = options.width.is_none() && (widths.len() == 1 || widths.iter().all(|&width| width == 8));
        return Ok(are_bits.then_some(Packed::Bits));
    }
    if !items.is_empty() && items.iter().all(|item| item.starts_with("\\x")) {
        return Ok(Some(PLAIN_HEX));
    }

    // One item may be in quotes.
    let bare = if items.len() == 1 && !body.contains(['[', '(', '{']) { items[0] } else { body };
    let tokens: Vec<_> = bare.split_whitespace().collect();
    if tokens.iter().all(|token| token.len() == 1) {
        Ok(None)
    } else if tokens.iter().all(|token| is_in_radix(token, 2)) {
        of_binary_digits(&tokens, options)
    } else if tokens.iter().all(|token| token.bytes().all(|byte| byte.is_ascii_digit())) {
        of_decimal_digits(&tokens, options)
    } else if is_hex(bare, options) {
        Ok(Some(PLAIN_HEX))
    } else if bare.len() > 8 && is_hex(&format!("{bare}0"), options) {
        Err(invalid!("this is hex with an odd number of digits, so one may be lost")
            .advise("to read its last digit as four bits, use `format=hex`"))
    } else {
        Ok(None)
    }
}

/// The digits in each line, if the lines are words in bare hex. Pairs of digits are bytes, and long lines are a wrapped stream.
pub fn word_digits(body: &str) -> Option<u32> {
    let lines: Vec<_> = body.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let digits = lines.first()?.len();
    let are_words = lines.iter().all(|line| line.len() == digits && line.bytes().all(|byte| byte.is_ascii_hexdigit()));
    let has_letters = lines.iter().skip(1).any(|line| !is_numeric(line));
    let may_be_packets = digits.is_multiple_of(2) && look_like_packets(body);
    (are_words && has_letters && lines.len() > 3 && (3..=16).contains(&digits) && !may_be_packets)
        .then_some(digits as u32)
}

/// Whether these are words in hex of a multiple of 32 bits, some perhaps missing.
pub fn are_hex_words<'a>(words: impl Iterator<Item = &'a str> + Clone) -> bool {
    let known = words.filter(|&word| word != "?");
    let longest = known.clone().map(str::len).max().unwrap_or(0);
    // Some languages leave out the zeros at the start of a word.
    let is_word = |word: &str| word.len() == longest || (longest <= 16 && word.len() + 3 >= longest);
    longest.is_multiple_of(8)
        && known.clone().all(|word| is_word(word) && word.bytes().all(|byte| byte.is_ascii_hexdigit()))
        && 2 * known.clone().filter(|word| word.len() < longest).count() <= known.clone().count()
        && has_hex_letters(&Vec::from_iter(known))
}

/// Whether these are decimal numbers that zeros pad to one length, some perhaps missing.
pub fn are_padded_codes<'a>(words: impl Iterator<Item = &'a str> + Clone) -> bool {
    let mut known = words.filter(|&word| word != "?");
    let len = known.clone().next().map_or(0, str::len);
    known.clone().all(|word| word.len() == len && word.bytes().all(|byte| byte.is_ascii_digit()))
        && known.any(|word| has_leading_zero(&word))
}

fn is_in_radix(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_digit(radix) || c == '_')
}

/// The number of digits in each item, if there are some and all have this prefix.
fn prefixed_widths(items: &[&str], prefix: &str, radix: u32) -> Option<Vec<usize>> {
    let width = |item: &&str| {
        let item = item.to_ascii_lowercase();
        let digits = item.strip_prefix(prefix)?.trim_end_matches('u');
        is_in_radix(digits, radix).then_some(digits.len())
    };
    items.iter().map(width).collect::<Option<Vec<_>>>().filter(|widths| !widths.is_empty())
}

/// The length of the tokens, if they are one run that was wrapped or grouped: equal, but for a shorter last one.
fn common_width(tokens: &[&str]) -> Option<usize> {
    let (last, others) = tokens.split_last()?;
    let width = tokens[0].len();
    (others.iter().all(|token| token.len() == width) && last.len() <= width).then_some(width)
}

fn has_leading_zero(token: &&str) -> bool {
    token.len() > 1 && token.starts_with('0')
}

fn of_binary_digits(tokens: &[&str], options: &Options) -> Result<Option<Packed>> {
    let are_words = tokens.iter().map(|token| token.len() as u32).max() == options.number_width();
    let are_groups = common_width(tokens).is_some_and(|width| width >= 4);
    if tokens.len() == 1 || tokens.iter().any(has_leading_zero) || are_groups || are_words {
        Ok(Some(Packed::Bits))
    } else if options.width.is_some() {
        Ok(None)
    } else {
        Err(invalid!("these may be bits or integers").advise("say which with `format=bits` or `format=list`"))
    }
}

fn of_decimal_digits(tokens: &[&str], options: &Options) -> Result<Option<Packed>> {
    let size = options.field.as_ref().and_then(|field| field.order()?.to_i128());
    let is_one_run = tokens.len() == 1 || common_width(tokens).is_some_and(|width| width >= 32);
    if is_one_run && size.is_some_and(|size| (3..10).contains(&size)) {
        return Ok(Some(Packed::Digits));
    }
    if tokens.len() == 1 {
        return Err(invalid!("one run of digits can be read in several ways").advise(
            "it may be hex (`format=hex`), one integer (`format=list`), or a term for each digit (a `field` of 3 to 9 elements)",
        ));
    }
    if tokens.iter().all(|token| token.len() == 2) && tokens.iter().any(has_leading_zero) {
        return Err(invalid!("these pairs of digits may be hex or decimal")
            .advise("say which with `format=hex` or `format=list`"));
    }
    Ok(None)
}

fn is_hex(text: &str, options: &Options) -> bool {
    let is_between = |c: char| c.is_whitespace() || c == ':' || c == ',';
    let is_pair = |group: &&str| group.len() == 2;
    let mut groups: Vec<_> = text.split(is_between).filter(|group| !group.is_empty()).collect();
    // A dash parts bytes, as in `ED-54-8A`, and is no minus sign.
    if groups.iter().all(|group| group.split('-').all(|part| is_pair(&part))) {
        groups = groups.iter().flat_map(|group| group.split('-')).collect();
    }
    // A very long group may have been cut by the end of the head.
    let is_whole = |group: &str| group.len().is_multiple_of(2) || group.len() > 256 || options.width.is_some();
    if !groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_hexdigit()) && is_whole(group)) {
        return false;
    }
    has_hex_letters(&groups) || (text.contains(':') && groups.iter().all(is_pair))
}

/// Whether groups of hex digits have letters. One word of such letters over decimal numbers is a header, and does not count.
fn has_hex_letters(groups: &[&str]) -> bool {
    let may_be_header = groups.len() > 2 && groups[1..].iter().any(|group| group.len() != groups[0].len());
    groups.iter().skip(may_be_header.into()).any(|group| !is_numeric(group))
}

/// Whether these lines of digits are more likely packets than one stream that was wrapped.
pub fn look_like_packets(head: &str) -> bool {
    let lines: Vec<_> = head.lines().filter(|line| is_content(line)).map(str::trim).collect();
    let Some((last, others)) = lines.split_last().filter(|split| !split.1.is_empty()) else { return false };
    let first = lines[0];
    let is_bare = |line: &&str| line.chars().all(|c| c.is_ascii_hexdigit() || " ?".contains(c));
    let is_ragged = others.iter().any(|line| line.len() != first.len()) || last.len() > first.len();
    let preamble =
        if first.bytes().all(|byte| b"01 ".contains(&byte)) { 4 * PREAMBLE_CHARACTERS } else { PREAMBLE_CHARACTERS };
    let starts_alike = first.get(..preamble).is_some_and(|start| lines.iter().all(|line| line.starts_with(start)));
    lines.iter().all(is_bare) && (is_ragged || starts_alike)
}
