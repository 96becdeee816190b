//! The output of `xxd`, `hexdump -C` and `od -t x1`: an offset, bytes in hex, and perhaps the same bytes as text.

use super::Collector;
use super::text::Text;
use crate::Result;
use crate::error::invalid;

struct Line<'a> {
    offset: &'a str,
    bytes: Vec<u8>,
    /// The most digits in a group.
    widest: usize,
    has_colon: bool,
    shown: &'a str,
}

fn parse(line: &str) -> Option<Line<'_>> {
    let (offset, rest) = line.split_at(line.find(|c: char| !c.is_ascii_hexdigit()).unwrap_or(line.len()));
    let has_colon = rest.starts_with(": ");
    let rest = if has_colon { &rest[1..] } else { rest };
    if offset.len() < 4 || !(rest.is_empty() || rest.starts_with(' ')) {
        return None;
    }
    let rest = rest.trim_start();
    let bars = || rest.strip_suffix('|')?.split_once('|').filter(|_| !has_colon);
    let (hex, shown) = bars().or(rest.split_once(if has_colon { "  " } else { "   " })).unwrap_or((rest, ""));
    let mut bytes = Vec::new();
    for group in hex.split_whitespace() {
        let (pairs, []) = group.as_bytes().as_chunks::<2>() else { return None };
        for pair in pairs {
            bytes.push((char::from(pair[0]).to_digit(16)? << 4 | char::from(pair[1]).to_digit(16)?) as u8);
        }
    }
    Some(Line { offset, bytes, widest: hex.split_whitespace().map(str::len).max()?, has_colon, shown })
}

/// Whether a dump starts with this line. It is an error if its bytes may be swapped.
pub fn begins(first: &str, second: &str) -> Result<bool> {
    let Some(line) = parse(first.trim()) else { return Ok(false) };
    let from_zero = line.offset.bytes().all(|digit| digit == b'0');
    if line.has_colon || (line.widest == 2 && (from_zero || !line.shown.is_empty())) {
        return Ok(true);
    }
    if from_zero
        && line.offset.len() == 7
        && matches!(line.widest, 4 | 6)
        && second.trim().split(' ').next().is_some_and(|offset| offset.len() == 7)
    {
        return Err(invalid!(
            "this is a dump of 16-bit words, whose byte order depends on the machine; make it again with hexdump -C or xxd"
        ));
    }
    Ok(false)
}

pub fn read(text: &mut Text, collector: &mut Collector) -> Result<()> {
    // The next offset, read as hex and as octal, while each still fits.
    let mut expected: Option<[Option<u64>; 2]> = None;
    let (mut previous, mut repeating) = (Vec::new(), false);
    while !collector.is_full() && text.peek(0)?.is_some() {
        let end = text.find(0, |byte| byte == b'\n')?;
        let whole = text.string(end);
        let line = whole.trim();
        if line == "*" && !previous.is_empty() {
            repeating = true;
        } else if !line.is_empty() && !line.starts_with('#') {
            let is_length = line.bytes().all(|byte| byte.is_ascii_hexdigit());
            let last =
                is_length.then(|| Line { offset: line, bytes: Vec::new(), widest: 0, has_colon: false, shown: "" });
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
            (previous, repeating) = (line.bytes, false);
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
fn check_shown(line: &Line) -> Result<()> {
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
