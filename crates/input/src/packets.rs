//! Text in which each line is a packet of bits.

use super::text::Text;
use super::{Collector, Format, Options};
use crate::syntax::comment::is_content;
use crate::syntax::lead_in::label_len;
use lincomp_core::Result;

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
    let mut has_only_packets = true;
    while let Some(line) = text.next_line()? {
        number += 1;
        if is_content(&line) {
            let mut own = Collector::for_purpose(&options, crate::Purpose::Bits)?;
            let packet = read_line(&line, &mut own).and_then(|()| own.finish());
            let packet = packet.map_err(|error| error.on_line(number))?;
            has_only_packets &= packet.has_only_terms;
            collector.push_packet(packet)?;
        } else {
            has_only_packets &= line.trim().is_empty();
        }
    }
    collector.set_only_terms(has_only_packets);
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
