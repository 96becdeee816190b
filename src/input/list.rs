//! Lists of numbers, bare or in the brackets of a programming language.

use super::Collector;
use super::cell::{Marks, is_grouped};
use super::text::{GROUP_SPACE, Text};
use crate::error::{invalid, past_limit};
use crate::runtime::memory;
use crate::{Element, Error, Result, limits};

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub marks: Marks,
    /// Whether a comma between two digits is inside a term.
    pub inner_commas: bool,
    /// The first term, if it may be a count of the others.
    pub count: Option<u64>,
}

/// Calls that make a list, in lower case and without their module.
const CONTAINERS: [&str; 11] =
    ["array", "asarray", "c", "gf", "list", "matrix", "tensor", "tuple", "vec", "vec!", "vector"];
/// The starts of calls that make one term, likewise.
const WRAPPERS: [&str; 9] = ["int", "uint", "float", "fraction", "rational", "mpz", "mpq", "decimal", "bool"];

#[derive(Clone, Copy, PartialEq)]
enum After {
    Start,
    Term,
    Separator,
    /// Each of these is an error if a term follows.
    EmptyCell,
    Ellipsis,
    Closing,
}

struct List<'a, 'b> {
    collector: &'a mut Collector<'b>,
    style: Style,
    after: After,
    closers: Vec<u8>,
    terms: u64,
    /// Every term so far, while the first may be a count.
    held: Vec<Element>,
    /// What is wrong if another term comes.
    fault: Option<Error>,
}

pub fn read(text: &mut Text, style: Style, collector: &mut Collector) -> Result<()> {
    let mut list =
        List { collector, style, after: After::Start, closers: Vec::new(), terms: 0, held: Vec::new(), fault: None };
    while list.plain_integers(text)? {
        list.one_thing(text)?;
    }
    if let Some(&closer) = list.closers.last().filter(|_| !list.collector.is_full()) {
        return Err(invalid!(
            "the list ends without its closing {}, so it may have been cut short",
            char::from(closer)
        ));
    }
    if let Some(count) = list.style.count.filter(|&count| count + 1 == list.terms) {
        list.collector.note(format!(
            "the first line, {count}, counts the terms after it, and was dropped; `format=list` keeps it"
        ));
        return list.release(1);
    }
    list.release(0)
}

fn ends_token(byte: u8) -> bool {
    byte.is_ascii_whitespace() || b",;()[]{}#".contains(&byte)
}

impl List<'_, '_> {
    /// The quick path, through short integers and what parts them. It says whether anything else is left to read.
    fn plain_integers(&mut self, text: &mut Text) -> Result<bool> {
        let quick = self.style.count.is_none() && !self.style.inner_commas;
        let (rest, mut at) = (text.rest(), 0);
        while let Some(&byte) = rest.get(at).filter(|_| quick && !self.collector.is_full()) {
            match (byte, self.after) {
                (b' ' | b'\n' | b'\t', _) => at += 1,
                (b',', After::Term) => (at, self.after) = (at + 1, After::Separator),
                (b'0'..=b'9' | b'-', After::Start | After::Term | After::Separator) => {
                    let start = at + usize::from(byte == b'-');
                    let (size, len) = leading_integer(&rest[start..]);
                    let Some(&end @ (b' ' | b'\n' | b'\t' | b',')) = rest.get(start + len).filter(|_| len > 0) else {
                        break;
                    };
                    self.terms += 1;
                    if let Err(error) =
                        self.collector.push_integer(if start > at { -i128::from(size) } else { size.into() })
                    {
                        text.at += at;
                        return Err(self.located(text, error));
                    }
                    (at, self.after) = (start + len + 1, if end == b',' { After::Separator } else { After::Term });
                }
                _ => break,
            }
        }
        text.at += at;
        Ok(!self.collector.is_full() && text.peek(0)?.is_some())
    }

    fn located(&self, text: &Text, error: Error) -> Error {
        text.located(error.at(format_args!("term {}", self.terms)))
    }

    fn expect_no_more(&mut self, after: After, text: &Text, fault: &str) {
        if self.fault.is_none() {
            self.fault = Some(text.located(invalid!("{fault}")));
        }
        self.after = after;
    }

    fn one_thing(&mut self, text: &mut Text) -> Result<()> {
        let Some(byte) = text.peek(0)? else { return Ok(()) };
        match byte {
            b'#' | b'/' | b'%' | b'(' if text.skip_comment()? => return Ok(()),
            _ if byte.is_ascii_whitespace() => {}
            b',' | b';' if self.after == After::Term => self.after = After::Separator,
            b',' | b';' if matches!(self.after, After::Start | After::Separator) => {
                self.expect_no_more(After::EmptyCell, text, "there is an empty cell here: a term is missing")
            }
            b',' | b';' => {}
            b'(' | b'[' | b'{' if self.closers.len() >= limits::NESTING => {
                return Err(text.located(past_limit!("brackets are nested past the limit of {}", limits::NESTING)));
            }
            b'(' | b'[' | b'{' if self.terms == 0 => self.closers.push(if byte == b'(' { b')' } else { byte + 2 }),
            b'(' | b'[' | b'{' => {
                return Err(text.located(invalid!(
                    "a second list starts here, but one flat list is needed; save pairs or rows as CSV"
                )));
            }
            b')' | b']' | b'}' if self.closers.pop() == Some(byte) => {
                self.expect_no_more(After::Closing, text, "the list closes here, but more terms follow")
            }
            b')' | b']' | b'}' => return Err(text.located(invalid!("this {} closes no bracket", char::from(byte)))),
            _ => return self.token(text, byte),
        }
        text.at += 1;
        Ok(())
    }

    fn token(&mut self, text: &mut Text, first: u8) -> Result<()> {
        let is_quoted = matches!(first, b'"' | b'\'') && self.after != After::Closing;
        let mut len = if is_quoted {
            text.find(1, |byte| byte == first || byte == b'\n')? + 1
        } else {
            text.find(1, ends_token)?
        };
        while self.style.inner_commas
            && !is_quoted
            && text.peek(len)? == Some(b',')
            && text.peek(len + 1)?.is_some_and(|byte| byte.is_ascii_digit())
        {
            len = text.find(len + 1, ends_token)?;
        }
        let next = text.peek(len)?;
        let mut token = text.string(len.min(text.rest().len()));
        if let Some(comment) = token.find("/*").filter(|&start| start > 0 && token.is_ascii()) {
            (len, token) = (comment, token[..comment].into());
        }
        let name = token.rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
        if matches!(next, Some(b'(' | b'[')) && self.terms == 0 && CONTAINERS.contains(&name.as_str()) {
            token.clear();
        } else if is_quoted
            && next == Some(b':')
            && self.terms == 0
            && self.closers == *b"}"
            && text.find(len + 1, |byte| !byte.is_ascii_whitespace()).and_then(|at| text.peek(at))? == Some(b'[')
        {
            // The one key of a JSON object.
            (len, token) = (len + 1, String::new());
        } else if next == Some(b'(') && WRAPPERS.iter().any(|wrapper| name.starts_with(wrapper)) {
            let end = text.find(len, |byte| byte == b')' || byte == b'\n')?;
            let inside = String::from_utf8_lossy(&text.rest()[len + 1..end]).replace([' ', '\'', '"'], "");
            (len, token) = (
                end + 1,
                if name.starts_with(['f', 'r', 'm']) && !name.starts_with("fl") {
                    inside.replacen(',', "/", 1)
                } else {
                    inside
                },
            );
        } else if self.after == After::Closing
            && (token.contains('=') || matches!(token.as_str(), "'" | ".'" | "~" | "."))
        {
            // NumPy's dtype, or a transpose.
            token.clear();
        } else if is_quoted {
            token =
                token[1..].strip_suffix(char::from(first)).filter(|inner| !inner.is_empty()).unwrap_or(&token).into();
        }

        let bare = token.strip_suffix("...").or(token.strip_suffix("\\ldots")).or(token.strip_suffix("\\dots"));
        let written = bare.map_or(token.as_str(), |bare| bare.trim_end_matches('.'));
        let units = written.split(['.', ',']).next().unwrap_or_default();
        let parts: Vec<_> =
            if is_grouped(units, GROUP_SPACE) { vec![written] } else { written.split(GROUP_SPACE).collect() };
        for part in parts.into_iter().filter(|part| !part.is_empty()) {
            self.term(text, part)?;
        }
        if bare.is_some() {
            self.expect_no_more(After::Ellipsis, text, "\"...\" marks a gap, but the terms must be consecutive");
        }
        text.at += len.min(text.rest().len());
        Ok(())
    }

    fn term(&mut self, text: &Text, written: &str) -> Result<()> {
        if self.collector.is_full() {
            return Ok(());
        }
        if let Some(fault) = self.fault.take() {
            return Err(fault);
        }
        (self.terms, self.after) = (self.terms + 1, After::Term);
        let number = match written {
            "True" | "true" | "TRUE" => Ok(1.into()),
            "False" | "false" | "FALSE" => Ok(0.into()),
            _ => self.style.marks.read(written, self.collector.takes_rounded()),
        };
        let number = number.map_err(|error| self.located(text, error))?;
        let Some(count) = self.style.count else {
            return self.collector.push(number).map_err(|error| self.located(text, error));
        };
        memory::reserve(&mut self.held, 1, size_of::<Element>(), "holding the terms")?;
        memory::count(number.0.numerator().as_sign_words().1.len() * 8, "holding the terms")?;
        self.held.push(number);
        if self.terms > count + 1 { self.release(0) } else { Ok(()) }
    }

    fn release(&mut self, dropped: usize) -> Result<()> {
        self.style.count = None;
        let mut held = std::mem::take(&mut self.held).into_iter().skip(dropped).enumerate();
        held.try_for_each(|(index, number)| {
            self.collector.push(number).map_err(|error| error.at(format_args!("term {}", index + 1)))
        })
    }
}

/// The value of up to 19 leading digits, and how many there are.
#[inline(always)]
fn leading_integer(text: &[u8]) -> (u64, usize) {
    const POWERS: [u64; 9] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
    let (mut value, mut len) = (0, 0);
    while let Some(&eight) = text[len..].first_chunk().filter(|_| len < 16) {
        let digits = u64::from_le_bytes(eight) ^ 0x3030_3030_3030_3030;
        let run = ((digits | digits.wrapping_add(0x0606_0606_0606_0606)) & 0xf0f0_f0f0_f0f0_f0f0).trailing_zeros() / 8;
        // With the run moved to the top, three multiplications join its digits in pairs, fours and eights.
        let pairs = digits.unbounded_shl(64 - 8 * run).wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
        let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
        (value, len) =
            (value * POWERS[run as usize] + (fours.wrapping_mul(10_000 << 32 | 1) >> 32), len + run as usize);
        if run < 8 {
            return (value, len);
        }
    }
    while let Some(digit @ b'0'..=b'9') = text.get(len).filter(|_| len < 19) {
        (value, len) = (10 * value + u64::from(digit - b'0'), len + 1);
    }
    (value, len)
}
