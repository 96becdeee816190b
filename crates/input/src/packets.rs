//! Text in which each line is a packet of bits.

use super::text::Text;
use super::{Collector, Format, Options, log_line};
use crate::syntax::comment::is_content;
use crate::syntax::lead_in::label_len;
use lincomp_core::Result;
use std::borrow::Cow;

/// `read_line` feeds one line to a collector of its own, so every option applies to each packet.
pub fn read(
    mut text: Text,
    collector: &mut Collector,
    read_line: fn(&str, &mut Collector) -> Result<()>,
) -> Result<()> {
    let mut options = Options { packets: false, ..collector.options().clone() };
    let head = text.string(text.rest().len());
    let is_of_rtl_433 = log_line::is_of_rtl_433(&head);
    if options.format == Format::Auto && options.width.is_none() {
        let lines = head.lines().filter(|line| is_content(line));
        options.format = common_format(&Vec::from_iter(lines.flat_map(|line| log_line::packets(line, is_of_rtl_433))));
    }
    let mut number = 0;
    let mut has_only_packets = true;
    while let Some(line) = text.next_line()? {
        number += 1;
        let packets = if is_content(&line) { log_line::packets(&line, is_of_rtl_433) } else { Vec::new() };
        has_only_packets &= line.trim().is_empty() || packets == [&*line];
        for packet in packets {
            let mut own = Collector::for_purpose(&options, crate::Purpose::Bits)?;
            let packet =
                read_line(&packet, &mut own).and_then(|()| own.finish()).map_err(|error| error.on_line(number))?;
            has_only_packets &= packet.has_only_terms;
            collector.push_packet(packet, number).map_err(|error| error.on_line(number))?;
        }
    }
    collector.set_only_terms(has_only_packets);
    Ok(())
}

/// One line of hex may look like bits or like a number, so the format is chosen from them all.
fn common_format(lines: &[Cow<str>]) -> Format {
    let bodies = lines.iter().map(|line| &line[label_len(line)..]);
    let characters = bodies.flat_map(|line| line.split('#').take(1).flat_map(str::chars));
    let digits: Vec<_> = characters.filter(|&c| !c.is_whitespace() && c != '?').collect();
    // A few strays are faults in their lines, and do not make the others numbers.
    let are_hex = |line: &&Cow<str>| line.chars().all(|c| c.is_ascii_hexdigit() || c.is_whitespace() || c == '?');
    let has_letters = digits.iter().any(|c| matches!(c, 'a'..='f' | 'A'..='F'));
    if digits.iter().all(|&c| c == '0' || c == '1') {
        Format::Bits
    } else if digits.iter().all(char::is_ascii_hexdigit)
        || (has_letters && 2 * lines.iter().filter(are_hex).count() > lines.len())
    {
        Format::Hex
    } else {
        Format::Auto
    }
}
