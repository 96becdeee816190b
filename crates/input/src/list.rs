//! Lists of numbers, bare or in the brackets of a programming language.

use super::marks::{FOR_POWERS, Marks, in_radix};
use super::text::Text;
use super::{Collector, margins};
use crate::syntax::cell::{GROUP_SPACE, is_grouped, is_missing, truth};
use crate::syntax::{frame, index_mark, leading_literal};
use lincomp_core::{Element, Error, Result, invalid, limits, memory, past_limit, quoted};

#[derive(Clone, Copy, Debug)]
pub struct ListStyle {
    pub marks: Marks,
    /// Whether a comma between two digits is inside a term.
    pub inner_commas: bool,
    /// 16 or 2, if the terms are words in that base, even without a prefix.
    pub radix: Option<u32>,
    /// Whether the terms have [index marks](index_mark).
    pub is_numbered: bool,
    /// Whether each line has one term, as a spreadsheet's column does.
    pub is_column: bool,
    /// The number alone on the first line, which may be a count of the others.
    pub count: Option<u64>,
}

#[derive(Clone, Copy, PartialEq)]
enum After {
    Start,
    Term,
    Separator,
    /// Something that is an error if a term follows.
    Fault,
    /// The end of the terms.
    End,
}

/// The terms so far, while the first may be a count that is to be dropped, or their index may be counting down.
#[derive(Default)]
struct Held {
    small: Vec<i128>,
    /// The other terms, each with the place in `small` that it fills. A missing one is `None`.
    large: Vec<(usize, Option<Element>)>,
}

struct List<'a, 'b> {
    collector: &'a mut Collector<'b>,
    style: ListStyle,
    after: After,
    closers: Vec<u8>,
    terms: u64,
    /// How many terms came before the last opening bracket, until it closes.
    row_start: Option<u64>,
    held: Option<Held>,
    /// What is wrong if another term comes.
    fault: Option<Error>,
    /// The name in the index marks, and the index of the first term.
    numbering: Option<(String, i64)>,
    /// The step from one of the user's own indices to the next, once there are two.
    step: Option<i64>,
    /// The first empty line after a term in a column, and the number of terms before it.
    gap: Option<(u64, u64)>,
}

pub fn read(text: &mut Text, style: ListStyle, collector: &mut Collector) -> Result<()> {
    let mut list = List {
        collector,
        style,
        after: After::Start,
        closers: Vec::new(),
        terms: 0,
        row_start: None,
        held: (style.is_numbered || (style.count.is_some() && !style.is_column)).then(Held::default),
        step: None,
        fault: None,
        numbering: None,
        gap: None,
    };
    while list.after != After::End && list.plain_integers(text)? {
        list.one_thing(text)?;
    }
    if !list.closers.is_empty() && !list.collector.is_full() {
        return Err(frame::cut_short());
    }
    list.finish()?;
    margins::read_trailer(text, collector)
}

/// What to say of an empty line in a column of terms. A spreadsheet saves an empty cell as one.
pub fn gap_note(line: u64) -> String {
    format!("line {line} is empty, and was passed over; if a term is missing there, the answer is wrong")
}

fn ends_token(byte: u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, b',' | b';' | b'(' | b')' | b'[' | b']' | b'{' | b'}' | b'#')
}

fn closer_of(opener: u8) -> u8 {
    match opener {
        b'(' => b')',
        b'[' => b']',
        _ => b'}',
    }
}

impl List<'_, '_> {
    /// The quick path, through short integers and what parts them. It says whether anything else is left to read.
    fn plain_integers(&mut self, text: &mut Text) -> Result<bool> {
        let ListStyle { inner_commas, radix, is_numbered, .. } = self.style;
        let is_plain = !inner_commas && radix.is_none() && !is_numbered;
        let watches_lines = self.style.is_column && self.gap.is_none();
        let rest = text.rest();
        let mut at = 0;
        while let Some(&byte) = rest.get(at).filter(|_| is_plain && !self.collector.is_full()) {
            match (byte, self.after) {
                (b'\n', _) if watches_lines => break,
                (b' ' | b'\n' | b'\t', _) => at += 1,
                (b',', After::Term) => {
                    at += 1;
                    self.after = After::Separator;
                }
                (b'0'..=b'9' | b'-', After::Start | After::Term | After::Separator) => {
                    let start = at + usize::from(byte == b'-');
                    let (size, len) = leading_integer(&rest[start..]);
                    let Some(&end @ (b' ' | b'\n' | b'\t' | b',')) = rest.get(start + len).filter(|_| len > 0) else {
                        break;
                    };
                    // What ends the term is consumed with it, unless it is a line end that has another after it.
                    let may_start_gap = watches_lines && !matches!(rest.get(start + len + 1), Some(b'0'..=b'9' | b'-'));
                    if may_start_gap {
                        break;
                    }
                    self.terms += 1;
                    if let Err(error) = self.take_integer(if start > at { -i128::from(size) } else { size.into() }) {
                        text.at += at;
                        return Err(self.located(text, error));
                    }
                    at = start + len + 1;
                    self.after = if end == b',' { After::Separator } else { After::Term };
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

    fn expect_no_more(&mut self, text: &Text, fault: Error) {
        self.fault.get_or_insert_with(|| text.located(fault));
        self.after = After::Fault;
    }

    fn one_thing(&mut self, text: &mut Text) -> Result<()> {
        let Some(byte) = text.peek(0)? else { return Ok(()) };
        if self.style.is_numbered && !byte.is_ascii_whitespace() && self.index_mark(text)? {
            return Ok(());
        }
        match byte {
            b'#' | b'/' | b'%' | b'(' | b'`' if text.skip_comment()? => return Ok(()),
            b'\n' => self.line_end(text)?,
            _ if byte.is_ascii_whitespace() => {}
            b',' | b';' if self.after == After::Term => self.after = After::Separator,
            b',' | b';' if self.after == After::Fault => {}
            b',' | b';' => {
                self.expect_no_more(text, invalid!("there is an empty cell here").advise("fill in the missing term"))
            }
            b'(' | b'[' | b'{' => return self.opening(text, byte),
            b')' | b']' | b'}' if self.closers.pop() != Some(byte) => {
                return Err(text.located(invalid!("this {} closes no bracket", char::from(byte))));
            }
            b')' | b']' | b'}' if self.closers.is_empty() => self.after = After::End,
            b')' | b']' | b'}' if self.collector.options().shape.is_some() => self.row_end(text)?,
            b')' | b']' | b'}' => self.expect_no_more(
                text,
                invalid!("a list closes here, but more terms follow").advise("give one flat list"),
            ),
            _ => return self.token(text, byte),
        }
        text.at += 1;
        Ok(())
    }

    /// An innermost list among matrices holds a row, or whole matrices.
    fn row_end(&mut self, text: &Text) -> Result<()> {
        let (Some(start), Some(shape)) = (self.row_start.take(), self.collector.options().shape) else { return Ok(()) };
        let len = self.terms - start;
        if len == shape.columns() as u64 || len.is_multiple_of(shape.size() as u64) {
            return Ok(());
        }
        Err(text
            .located(invalid!("this list has {len} entries, which is not a row of a {shape} matrix, nor a whole one")))
    }

    fn line_end(&mut self, text: &mut Text) -> Result<()> {
        if self.style.is_column && self.gap.is_none() && self.terms > 0 {
            let end = text.find(1, |byte| !b" \t#".contains(&byte))?;
            if text.peek(end)? == Some(b'\n') {
                self.gap = Some((text.line() + 1, self.terms));
            }
        }
        Ok(())
    }

    fn opening(&mut self, text: &mut Text, opener: u8) -> Result<()> {
        // A matrix of one column wraps each term. Round brackets do not, since accountants write (5) for -5.
        if opener != b'(' && !self.closers.is_empty() {
            let end = text.find(1, |byte| b",;()[]{}\n".contains(&byte))?;
            let inside = text.string(end)[1..].trim().to_string();
            if text.peek(end)? == Some(closer_of(opener)) && !inside.is_empty() && !inside.contains([' ', '\t']) {
                self.term(text, inside.trim_matches(['"', '\'']))?;
                text.at += end + 1;
                return Ok(());
            }
        }
        let ahead = text.ahead(64)?;
        if leading_literal(&ahead).is_some_and(|base| ahead[base.len()..].starts_with('^')) {
            return Err(text.located(invalid!("this term is not one number").advise(FOR_POWERS)));
        }
        if self.terms > 0 && self.closers.is_empty() {
            // A remark after a bare list.
            self.after = After::End;
        } else if self.terms > 0 && self.collector.options().shape.is_none() {
            let cause = invalid!("a second list starts here, but one flat list is needed");
            return Err(text.located(cause.advise("give one")));
        } else if self.closers.len() >= limits::NESTING {
            return Err(text.located(past_limit!("brackets are nested past the limit of {}", limits::NESTING)));
        } else {
            self.closers.push(closer_of(opener));
            self.row_start = Some(self.terms);
            text.at += 1;
        }
        Ok(())
    }

    /// Consumes an index mark, if one is here.
    fn index_mark(&mut self, text: &mut Text) -> Result<bool> {
        let ahead = text.ahead(index_mark::MOST_BYTES)?;
        let Some(mark) = index_mark::leading(&ahead).filter(|mark| ahead[..mark.len].is_ascii()) else {
            return Ok(false);
        };
        let (name, first) = self.numbering.get_or_insert_with(|| (mark.name.into(), mark.index));
        if self.terms > 0 && self.step.is_none() {
            let own_step = mark.index.checked_sub(*first).filter(|&step| mark.is_own && self.terms == 1 && step != 0);
            self.step = Some(own_step.unwrap_or(1));
        }
        let step = self.step.unwrap_or(1);
        let expected = i128::from(*first) + i128::from(self.terms) * i128::from(step);
        if i128::from(mark.index) != expected && !(mark.is_own && self.collector.renumbers()) {
            let cause = invalid!("the index is {} where {expected} should be", mark.index);
            return Err(text.located(cause.advise("the terms must be consecutive")));
        }
        if mark.name != name {
            let cause = invalid!("this is a term of {}, and the others are of {}", quoted(mark.name), quoted(name));
            return Err(text.located(cause.advise("give one sequence")));
        }
        if mark.is_own {
            self.collector.number_by(if step > 0 { *first } else { mark.index }, step.saturating_abs());
        }
        if !mark.is_own || self.step.is_some() && !self.counts_down() {
            self.release(0)?;
        }
        text.at += mark.len;
        Ok(true)
    }

    fn counts_down(&self) -> bool {
        self.step.is_some_and(|step| step < 0) && !self.collector.renumbers()
    }

    fn token(&mut self, text: &mut Text, first: u8) -> Result<()> {
        let (len, token) =
            if matches!(first, b'"' | b'\'') { quoted_token(text, first)? } else { self.bare_token(text)? };
        let before_ellipsis =
            ["...", "\\ldots", "\\cdots", "\\dots"].iter().find_map(|ellipsis| token.strip_suffix(ellipsis));
        let written = before_ellipsis.map_or(token.as_str(), |term| term.trim_end_matches('.'));
        let units = &written[..written.find(['.', ',']).unwrap_or(written.len())];
        let parts: Vec<_> =
            if is_grouped(units, GROUP_SPACE) { vec![written] } else { written.split(GROUP_SPACE).collect() };
        for part in parts.into_iter().filter(|part| !part.is_empty()) {
            self.term(text, part)?;
        }
        if before_ellipsis.is_some() {
            self.expect_no_more(text, invalid!("\"...\" marks a gap").advise("the terms must be consecutive"));
        }
        text.at += len.min(text.rest().len());
        Ok(())
    }

    /// The length of the token here, and the term that it writes.
    fn bare_token(&mut self, text: &mut Text) -> Result<(usize, String)> {
        let mut len = text.find(1, ends_token)?;
        while self.style.inner_commas
            && text.peek(len)? == Some(b',')
            && text.peek(len + 1)?.is_some_and(|byte| byte.is_ascii_digit())
        {
            len = text.find(len + 1, ends_token)?;
        }
        let token = text.string(len);
        if let Some(comment) = token.find("/*").filter(|&start| start > 0 && token.is_ascii()) {
            return Ok((comment, token[..comment].into()));
        }
        if text.peek(len)? != Some(b'(') || !token.starts_with(char::is_alphabetic) {
            return Ok((len, token));
        }
        let end = (text.find(len, |byte| byte == b')' || byte == b'\n')? + 1).min(text.rest().len());
        let call = text.string(end);
        if let Some((residue, modulus)) = call.strip_prefix("Mod(").and_then(|rest| rest.split_once(',')) {
            let modulus = modulus.trim_end_matches(')').trim();
            self.collector.adopt_prime_field(modulus).map_err(|error| text.located(error))?;
            return Ok((end, residue.trim().into()));
        }
        Ok((end, frame::unwrapped(&call).ok_or_else(|| text.located(frame::unknown_call(&call)))?))
    }

    fn term(&mut self, text: &Text, written: &str) -> Result<()> {
        if self.collector.is_full() {
            return Ok(());
        }
        if let Some(fault) = self.collector.take_request(written) {
            self.terms += 1;
            let fault = fault.at(format_args!("term {}", self.terms));
            self.expect_no_more(text, fault);
            return Ok(());
        }
        if let Some(fault) = self.fault.take() {
            return Err(fault);
        }
        self.terms += 1;
        self.after = After::Term;
        let number = match (truth(written), self.style.radix) {
            (Some(truth), _) => Ok(Some(truth.into())),
            _ if is_missing(written) && self.collector.takes_gaps() => Ok(None),
            (None, Some(radix)) => in_radix(written, radix).map(Some),
            (None, None) => self.style.marks.read(written, self.collector).map(Some),
        };
        number.and_then(|number| self.take(number)).map_err(|error| self.located(text, error))
    }

    fn take(&mut self, number: Option<Element>) -> Result<()> {
        match (number.as_ref().and_then(Element::to_i128), &mut self.held) {
            (Some(integer), _) => self.take_integer(integer),
            (None, None) => self.pass_on(number),
            (None, Some(held)) => {
                memory::count(number.as_ref().map_or(0, |number| number.0.bytes()), "holding the terms")?;
                held.large.push((held.small.len(), number));
                self.take_integer(0)
            }
        }
    }

    fn pass_on(&mut self, number: Option<Element>) -> Result<()> {
        match number {
            Some(number) => self.collector.push(number),
            None => self.collector.push_gap(),
        }
    }

    #[inline(always)]
    fn take_integer(&mut self, integer: i128) -> Result<()> {
        let Some(held) = &mut self.held else { return self.collector.push_integer(integer) };
        memory::reserve(&mut held.small, 1, size_of::<i128>(), "holding the terms")?;
        held.small.push(integer);
        if self.style.count.is_some_and(|count| self.terms > count + 1) { self.release(0) } else { Ok(()) }
    }

    /// Passes on the terms that were held, but for the first `dropped`.
    #[cold]
    fn release(&mut self, dropped: usize) -> Result<()> {
        let Some(held) = self.held.take() else { return Ok(()) };
        let mut large = held.large.into_iter().peekable();
        for (place, integer) in held.small.into_iter().enumerate().skip(dropped) {
            let outcome = match large.next_if(|entry| entry.0 == place) {
                Some((_, number)) => self.pass_on(number),
                None => self.collector.push_integer(integer),
            };
            outcome.map_err(|error| error.at(format_args!("term {}", place + 1 - dropped)))?;
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        if self.counts_down()
            && let Some(held) = &mut self.held
        {
            held.small.reverse();
            held.large.reverse();
            held.large.iter_mut().for_each(|(place, _)| *place = held.small.len() - 1 - *place);
            self.collector.set_reversed();
        }
        if let Some((line, _)) = self.gap.filter(|&(_, before)| before < self.terms) {
            self.collector.note(gap_note(line));
        }
        let Some(count) = self.style.count.filter(|&count| count + 1 == self.terms) else { return self.release(0) };
        if self.held.is_some() {
            self.collector.note(format!(
                "the first line, {count}, counts the terms after it, and was dropped; `format=list` keeps it"
            ));
        } else if self.collector.options().skip == 0 {
            self.collector.note(format!(
                "the first line, {count}, was read as a term; if it is a count of the others, use `skip=1`"
            ));
        }
        self.release(1)
    }
}

/// The length of the quotation here, and what it holds.
fn quoted_token(text: &mut Text, quote: u8) -> Result<(usize, String)> {
    let len = (text.find(1, |byte| byte == quote || byte == b'\n')? + 1).min(text.rest().len());
    let token = text.string(len);
    let inner = token[1..].strip_suffix(char::from(quote)).filter(|inner| !inner.is_empty());
    Ok((len, inner.unwrap_or(&token).into()))
}

/// The value of up to 19 leading digits, and how many there are.
#[inline(always)]
fn leading_integer(text: &[u8]) -> (u64, usize) {
    const POWERS: [u64; 9] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
    let mut value = 0;
    let mut len = 0;
    while let Some(&eight) = text[len..].first_chunk().filter(|_| len < 16) {
        let digits = u64::from_le_bytes(eight) ^ 0x3030_3030_3030_3030;
        let run = ((digits | digits.wrapping_add(0x0606_0606_0606_0606)) & 0xf0f0_f0f0_f0f0_f0f0).trailing_zeros() / 8;
        // With the run moved to the top, three multiplications join its digits in pairs, fours and eights.
        let pairs = digits.unbounded_shl(64 - 8 * run).wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
        let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
        value = value * POWERS[run as usize] + (fours.wrapping_mul(10_000 << 32 | 1) >> 32);
        len += run as usize;
        if run < 8 {
            return (value, len);
        }
    }
    while let Some(digit @ b'0'..=b'9') = text.get(len).filter(|_| len < 19) {
        value = 10 * value + u64::from(digit - b'0');
        len += 1;
    }
    (value, len)
}
