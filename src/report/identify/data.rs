//! The descrambled data, as text beside hex.

use crate::report::Part;
use crate::report::prose::counted;
use lincomp_capture::identify::Pieces;

const LINE_BYTES: usize = 16;
/// Without `full`, this many lines are shown.
const SHOWN_LINES: usize = 40;

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn line((number, bytes): (usize, &[u8])) -> String {
    let hex = Vec::from_iter(bytes.chunks(1).map(hex)).join(" ");
    let text = bytes.iter().map(|&byte| if byte.is_ascii_graphic() || byte == b' ' { char::from(byte) } else { '.' });
    format!("  {:04x}  {hex:width$}  {}\n", number * LINE_BYTES, String::from_iter(text), width = 3 * LINE_BYTES - 1)
}

pub fn parts(Pieces { noun, bytes }: &Pieces, full: bool) -> Vec<Part> {
    let mut lines = (1..).zip(bytes).flat_map(|(number, own)| {
        let name = if *noun == "data" {
            "The data".into()
        } else {
            format!("{}{} {number}", noun[..1].to_uppercase(), &noun[1..])
        };
        [format!("{name}, of {}:\n", counted(own.len(), "byte"))]
            .into_iter()
            .chain(own.chunks(LINE_BYTES).enumerate().map(line))
    });
    let shown = Part::Verbatim(lines.by_ref().take(if full { usize::MAX } else { SHOWN_LINES }).collect());
    [shown].into_iter().chain(lines.next().map(|_| Part::referral("`full` gives the rest, up to 64 KiB."))).collect()
}
