//! Text in which each line is a packet of bits.

use super::text::Text;
use super::{Collector, Format, Options};
use crate::Result;
use crate::syntax::comment::is_content;
use crate::syntax::lead_in::label_len;

/// Packets that start with this many equal characters have a preamble.
const PREAMBLE_CHARACTERS: usize = 4;

/// `read_line` feeds one line to a collector of its own, so every option applies to each packet.
pub fn read(
    mut text: Text,
    collector: &mut Collector,
    read_line: fn(&str, &mut Collector) -> Result<()>,
) -> Result<()> {
    let mut options = Options { packets: false, ..collector.options().clone() };
    if options.format == Format::Auto && options.width.is_none() {
        options.format = common_format(&text.string(text.rest().len()));
    }
    let mut number = 0;
    while let Some(line) = text.next_line()? {
        number += 1;
        if is_content(&line) {
            let mut own = Collector::of_bits(&options)?;
            let packet = read_line(&line, &mut own).and_then(|()| own.finish());
            collector.push_packet(packet.map_err(|error| error.on_line(number))?)?;
        }
    }
    Ok(())
}

/// One line of hex may look like bits or like a number, so the format is chosen from them all.
fn common_format(head: &str) -> Format {
    let lines = head.lines().filter(|line| is_content(line)).map(|line| &line[label_len(line)..]);
    let characters = lines.flat_map(|line| line.split('#').take(1).flat_map(str::chars));
    let mut digits = characters.filter(|&c| !c.is_whitespace() && c != '?');
    if digits.clone().all(|c| c == '0' || c == '1') {
        Format::Bits
    } else if digits.all(|c| c.is_ascii_hexdigit()) {
        Format::Hex
    } else {
        Format::Auto
    }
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
