use crate::failure::{Failure, Outcome};
use crate::printing;
use crate::register::RegisterArgs;
use crate::source::Source;
use crate::terms::TermOutput;
use lincomp::input::Format;
use lincomp::lfsr::{Descrambler, Framing, LineCode};
use lincomp::{BitOrder, Field, parse_count};
use std::io;

/// Remove a register's scrambling from bits
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lincomp descramble --standard ccsds --terms b72d62ac --to hex")]
pub struct Descramble {
    /// Multiply by the connection polynomial, taking earlier bits as 0 [default for the standards that do]
    #[arg(long, alias = "self-synchronizing")]
    self_synchronising: bool,
    /// XOR with the register's output [default otherwise]
    #[arg(long, conflicts_with = "self_synchronising")]
    additive: bool,
    #[command(flatten)]
    register: Box<RegisterArgs>,
    #[command(flatten)]
    framing: Box<FramingArgs>,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    output: TermOutput,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Framing")]
struct FramingArgs {
    /// Each line is a packet, in which the register starts afresh; the output has a line for each
    #[arg(long)]
    packets: bool,
    /// The register starts afresh every N bits
    #[arg(long, value_name = "N", value_parser = parse_count, allow_hyphen_values = true)]
    frame: Option<u64>,
    /// The first H bits of the input, or of each frame or packet, pass unchanged
    #[arg(long, value_name = "H", value_parser = parse_count, allow_hyphen_values = true)]
    header: Option<u64>,
    /// The first whole frame starts at this bit, after the end of another
    #[arg(long, value_name = "N", value_parser = parse_count, allow_hyphen_values = true)]
    frame_start: Option<u64>,
    /// Each packet or frame starts after this word, at any bit; only what follows it is written
    #[arg(long, value_name = "HEX")]
    sync: Option<String>,
    /// How the register fills the key's bytes, msb or lsb first, if that is not the input's order
    #[arg(long, value_name = "ORDER")]
    key_order: Option<BitOrder>,
    /// Bits that were lost (negative) or gained, as in 120:-1,400:2
    #[arg(long, value_name = "POSITION:BITS,...", allow_hyphen_values = true)]
    slips: Option<String>,
    /// The input has this many samples for each bit, whole or not
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    oversampling: Option<f64>,
    /// Undo this code first: manchester (1 is 10), manchester-ieee (1 is 01), nrzi or mlt3 (1 is a change), nrzs (0 is a change), or biphase (1 is a change inside the bit)
    #[arg(long, value_name = "CODE")]
    line_code: Option<LineCode>,
    /// Then drop K bits in every N, which are not scrambled, as in 2,66
    #[arg(long, value_name = "K,N", allow_hyphen_values = true)]
    sync_bits: Option<String>,
    /// The first of the sync bits is this bit [default: 0]
    #[arg(long, value_name = "N", value_parser = parse_count, allow_hyphen_values = true)]
    sync_start: Option<u64>,
    /// The register starts afresh in each of these stretches, and the output has a line for each; one with no end runs to the next
    #[arg(long, value_name = "START[:END],...", allow_hyphen_values = true)]
    bursts: Option<String>,
    /// The state for each frame, packet or burst in turn, as in 1011,0110
    #[arg(long, value_name = "STATE,...", allow_hyphen_values = true)]
    seeds: Option<String>,
}

impl FramingArgs {
    fn get(&self) -> Framing {
        let mut framing = Framing::default();
        framing.frame = self.frame;
        framing.header = self.header;
        framing.frame_start = self.frame_start;
        framing.sync = self.sync.clone();
        framing.key_order = self.key_order;
        framing.slips = self.slips.clone();
        framing.oversampling = self.oversampling;
        framing.line_code = self.line_code;
        framing.sync_bits = self.sync_bits.clone();
        framing.sync_start = self.sync_start;
        framing.bursts = self.bursts.clone();
        framing.seeds = self.seeds.clone();
        framing
    }
}

impl Descramble {
    pub fn run(&self) -> Outcome<bool> {
        let mut options = self.source.options()?;
        options.packets = self.framing.packets;
        let kind = (self.self_synchronising || self.additive).then_some(self.self_synchronising);
        let register = self.register.options(options.field.clone());
        let mut descrambler = Descrambler::from_settings(&register, kind, self.framing.get())?;
        printing::notes(&descrambler.register().remarks());
        let options = descrambler.reading(&options, self.source.bit_order);
        let replaces_input = self.output.path().is_some_and(|path| self.source.is_replaced_by(path));

        let has_packets = descrambler.gives_packets(&options);
        self.output.write_packets(&Field::binary(), has_packets, |sink| {
            // A failure to write stops the reading, but is not to be blamed on the input.
            let mut own_failure = None;
            let outcome = self.source.open(|bytes| {
                descrambler.stream_packets(bytes, &options, |block, order, ends_packet| {
                    own_failure = sink(block, order, ends_packet).err();
                    if own_failure.is_some() { Err(io::Error::other("stopped").into()) } else { Ok(()) }
                })
            });
            let input = own_failure.map_or(outcome, Err)?;
            if replaces_input && !(descrambler.keeps_all_of(&input) && self.output.is_text()) {
                return Err(Failure::Refusal(
                    "the output would replace the input, and holds only a part of it; write it to another file".into(),
                ));
            }
            if replaces_input && !self.output.is_named() && input.format != Format::Bits {
                return Err(Failure::Refusal(format!(
                    "the output would replace the input, which is {}, with another format; say which with --to",
                    input.format
                )));
            }
            printing::notes(input.remarks());
            if self.source.bit_order.is_some()
                && self.framing.key_order.is_none()
                && input.bit_order.is_none()
                && input.format != Format::Hex
                && !self.output.packs_bits(&Field::binary())
            {
                printing::note("--bit-order has no effect, since neither the input nor the output is in bytes");
            }
            printing::note(format!("{} bits were read as {}", input.count, input.reading));
            Ok(())
        })
    }
}
