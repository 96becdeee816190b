use crate::failure::Outcome;
use crate::plot;
use crate::printing::Printing;
use crate::source::Source;
use lincomp::input::read_capture;
use lincomp::report::Report;
use std::path::PathBuf;

/// Find the scrambler in a capture or recording, and how to undo it
#[derive(clap::Args)]
#[command(after_help = "\
The capture may be bits or hex (with ? for unknown digits), bytes, words, soft symbols, transitions, signed
durations, or a VCD or WAV file. It may be reversed, inverted, interleaved, oversampled, noisy, in frames or in bursts.
I/Q samples and tones must be demodulated first, and error-correcting codes decoded.

Keys: found, false_alarm_log2, complexity, connection_polynomial, connection_hex, interleave, state, bit_order,
inverted, errors, error_positions, standards, offset, offsets, width, word_mask, states, start, end, frame,
header, slips, bursts, seeds, sync_bits, sync_start, oversampling, line_code, self_synchronising, data, code,
confirmed_by, doubts, repeats, alternatives, undo.

Example:
  lincomp identify --terms 'ff e1 1d 9a ed 85 33 24 ea 7a d2 39 70 97 57 0a'")]
pub struct Identify {
    /// Each line is a packet, in which the register starts afresh
    #[arg(long)]
    packets: bool,
    /// Draw the capture along its length
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    printing: Printing,
}

impl Identify {
    pub fn run(&self) -> Outcome<bool> {
        let mut options = self.source.options()?;
        options.packets = self.packets;
        let report = Report::identify(self.source.open(|bytes| read_capture(bytes, &options))?)?;
        plot::write(&report, self.plot.as_deref(), &self.source)?;
        self.printing.print(&report)
    }
}
