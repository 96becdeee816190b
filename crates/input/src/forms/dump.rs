//! The output of `xxd`, `xxd -b`, `hexdump -C`, `od -t x1` and their like: an offset, bytes in hex, and perhaps the same bytes as text.

use super::form::KnownForm;
use crate::text::Text;
use crate::{Collector, Format, Options};
use lincomp_core::{Result, invalid};

pub const DUMP: KnownForm = KnownForm { name: "a hex dump", format: Format::Hex, start, read };

struct DumpLine<'a> {
    offset: &'a str,
    bytes: Vec<u8>,
    /// The most digits in a group.
    widest: usize,
    has_colon: bool,
    shown: &'a str,
}

fn is_comment(line: &str) -> bool {
    line.starts_with('#') || line.starts_with("```")
}

fn parse(line: &str) -> Option<DumpLine<'_>> {
    let line = line.strip_prefix("0x").filter(|rest| rest.contains(": ")).unwrap_or(line);
    let (offset, rest) = line.split_at(line.find(|c: char| !c.is_ascii_hexdigit()).unwrap_or(line.len()));
    let after_colon = rest.trim_start().strip_prefix(':').filter(|after| after.starts_with(' '));
    let has_colon = after_colon.is_some();
    let rest = after_colon.unwrap_or(rest);
    if offset.len() < 4 || !(rest.is_empty() || rest.starts_with(' ')) {
        return None;
    }
    let (digits, shown) = split_columns(rest.trim_start(), has_colon);
    let groups: Vec<_> = digits.split_whitespace().collect();
    // Eight binary digits are one byte, and so show as one character.
    let is_binary =
        groups.iter().all(|group| group.len() == 8 && group.bytes().all(|digit| digit == b'0' || digit == b'1'));
    let (radix, len) = if is_binary && shown.trim().len() <= groups.len() { (2, 8) } else { (16, 2) };
    let mut bytes = Vec::new();
    for group in &groups {
        if !group.len().is_multiple_of(len) || !group.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return None;
        }
        for start in (0..group.len()).step_by(len) {
            bytes.push(u8::from_str_radix(&group[start..start + len], radix).ok()?);
        }
    }
    Some(DumpLine { offset, bytes, widest: groups.iter().map(|group| group.len()).max()?, has_colon, shown })
}

/// The digits and the text column.
fn split_columns(line: &str, has_colon: bool) -> (&str, &str) {
    /// Eight bytes, with a space between each two.
    const HALF_LINE: usize = 23;
    if !has_colon {
        let between_bars = line.strip_suffix('|').and_then(|line| line.split_once('|'));
        return between_bars.or(line.split_once("   ")).unwrap_or((line, ""));
    }
    // Some programs put a wider gap after the eighth byte.
    let is_midway = |at: usize| match line.as_bytes()[at..].trim_ascii_start() {
        [high, low] | [high, low, b' ', ..] => {
            at == HALF_LINE && !line[at..].starts_with("   ") && high.is_ascii_hexdigit() && low.is_ascii_hexdigit()
        }
        _ => false,
    };
    match line.match_indices("  ").map(|(at, _)| at).find(|&at| !is_midway(at)) {
        Some(at) => (&line[..at], &line[at + 2..]),
        None => (line, ""),
    }
}

fn start<'a>(head: &'a str, _: &Options) -> Result<Option<&'a str>> {
    let whole_lines = head.split_inclusive('\n').filter(|line| line.ends_with('\n'));
    let mut lines = whole_lines.filter(|line| !line.trim().is_empty() && !is_comment(line));
    let Some(first) = lines.next() else { return Ok(None) };
    Ok(begins(first, lines.next())?.then_some(head))
}

/// Whether a dump starts with this line. It is an error if its bytes may be swapped.
fn begins(first: &str, second: Option<&str>) -> Result<bool> {
    let Some(line) = parse(first.trim()) else { return Ok(false) };
    let from_zero = line.offset.bytes().all(|digit| digit == b'0');
    // `2001: 12` over `2002: 15` is a term for each year.
    let is_one_number = |line: &str| {
        line.split_once(':').is_some_and(|(_, rest)| rest.trim().bytes().all(|byte| byte.is_ascii_digit()))
    };
    if !from_zero && is_one_number(first) && second.is_some_and(is_one_number) {
        return Ok(false);
    }
    if line.has_colon || (line.widest == 2 && (from_zero || !line.shown.is_empty())) {
        return Ok(true);
    }
    if from_zero
        && line.offset.len() == 7
        && matches!(line.widest, 4 | 6)
        && second.and_then(|second| second.split_whitespace().next()).is_some_and(|offset| offset.len() == 7)
    {
        return Err(invalid!("this is a dump of 16-bit words, whose byte order depends on the machine")
            .advise("make it again with hexdump -C or xxd"));
    }
    Ok(false)
}

fn read(text: &mut Text, collector: &mut Collector) -> Result<()> {
    // The next offset, read as hex and as octal, while each still fits.
    let mut expected: Option<[Option<u64>; 2]> = None;
    let mut previous = Vec::new();
    let mut repeating = false;
    while !collector.is_full() && text.peek(0)?.is_some() {
        let end = text.find(0, |byte| byte == b'\n')?;
        let whole = text.string(end);
        let line = whole.trim();
        if line == "*" && !previous.is_empty() {
            repeating = true;
        } else if !line.is_empty() && !is_comment(line) {
            let is_length = line.bytes().all(|byte| byte.is_ascii_hexdigit());
            let last =
                is_length.then(|| DumpLine { offset: line, bytes: Vec::new(), widest: 0, has_colon: false, shown: "" });
            let line = last
                .or_else(|| parse(line))
                .ok_or_else(|| text.located(invalid!("this is not a line of a hex dump")))?;
            let offsets = [16, 8].map(|radix| u64::from_str_radix(line.offset, radix).ok());
            let gaps = [0, 1].map(|radix| offsets[radix]?.checked_sub(expected.unwrap_or(offsets)[radix]?));
            let fits =
                gaps.map(|gap| gap.filter(|&gap| if repeating { gap % previous.len() as u64 == 0 } else { gap == 0 }));
            let gap = fits[0].or(fits[1]).ok_or_else(|| {
                text.located(invalid!("the offset {} does not follow on from the line before", line.offset))
            })?;
            if repeating && fits[1].is_some_and(|octal| octal != gap) && line.offset.len() == 7 && !line.has_colon {
                return Err(text.located(invalid!(
                    "the offsets may be octal or hex, so the repeat is unclear; make the dump again with -v"
                )));
            }
            check_shown(&line).map_err(|error| text.located(error))?;
            repeat(&previous, gap, collector)
                .and_then(|()| collector.push_bytes(&line.bytes))
                .map_err(|error| text.located(error))?;
            expected = Some([0, 1].map(|radix| fits[radix].and(offsets[radix])?.checked_add(line.bytes.len() as u64)));
            previous = line.bytes;
            repeating = false;
        }
        text.at += (end + 1).min(text.rest().len());
    }
    if repeating && !collector.is_full() {
        Err(invalid!("the dump ends with *, so its length is unknown"))
    } else {
        Ok(())
    }
}

/// The text column shows each printable byte, which tells a dump of swapped words, or of binary digits, from ours.
fn check_shown(line: &DumpLine) -> Result<()> {
    let visible = |bytes: &[u8]| {
        bytes.iter().copied().filter(|byte| byte.is_ascii_graphic() && *byte != b'.').collect::<Vec<_>>()
    };
    let shown =
        line.shown.trim().strip_prefix('>').and_then(|inner| inner.strip_suffix('<')).filter(|_| !line.has_colon);
    let blanks = line.bytes.iter().filter(|&&byte| byte == b' ').count();
    let agrees =
        |shown: &str| visible(shown.as_bytes()) == visible(&line.bytes) && shown.len() + blanks >= line.bytes.len();
    if line.shown.trim().is_empty() || agrees(line.shown.trim()) || shown.is_some_and(agrees) {
        return Ok(());
    }
    Err(invalid!("the text column does not match the hex; make the dump again with plain xxd or hexdump -C"))
}

fn repeat(line: &[u8], mut count: u64, collector: &mut Collector) -> Result<()> {
    collector.expect_bytes(count)?;
    let block = if count > 0 { line.repeat((1 << 12) / line.len() + 1) } else { Vec::new() };
    while count > 0 && !collector.is_full() {
        let len = count.min(block.len() as u64);
        collector.push_bytes(&block[..len as usize])?;
        count -= len;
    }
    Ok(())
}
