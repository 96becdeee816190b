//! The commands for registers in practice: `describe`, `identify`, `descramble` and `checksum`.

use super::{About, Command, Output, Plan, Produced, Producer, Reading, Sink, Source, only, with_bytes};
use crate::lfsr::{Descrambler, Framing, Register, RegisterOptions};
use crate::report::Report;
use lincomp_capture::checksum::Language;
use lincomp_core::{BitOrder, Field, Result, message, settings};
use lincomp_input::{Format, Input, Options, Purpose};

settings! {
    /// A register's algebra and notations, or a known generator.
    pub struct Describe {
        /// A known standard, or a known random generator.
        pub name: Option<String> ["NAME"],
        /// List the known standards.
        pub list: bool,
        /// The register.
        pub register: RegisterOptions ["Register"],
    }
}

impl Describe {
    pub(super) const ABOUT: About = About {
        without: &["mod"],
        conflicts: &[("name", &["standard", "connection", "minimal", "list"])],
        ..About::of::<Self>("describe", "Give a register's factors and period, and show it in each usual notation", "\
Keys: complexity, minimal_polynomial, connection_polynomial, irreducible, primitive, factors, period, standards, inverted, \
notations.

Example:
  lincomp describe prbs7")
    };
}

impl Command for Describe {
    fn report(&self, _: Vec<Input>) -> Result<Report> {
        let known =
            if self.list { Some(Report::standards()) } else { self.name.as_deref().and_then(Report::generator) };
        if let Some(report) = known {
            let idle = self.register.given().into_iter().map(|(name, _)| message!("`{name}` has no effect here"));
            return Ok(report.with_remarks(&idle.collect::<Vec<_>>()));
        }
        let standard = self.register.standard.clone().or(self.name.clone());
        Report::describe(&Register::from_options(&RegisterOptions { standard, ..self.register.clone() })?)
    }
}

settings! {
    /// The scrambler in a capture.
    pub struct Identify {
        /// Also show the descrambled data, in its packets or frames, as text beside hex.
        pub show_data: bool,
        /// How the capture is read.
        pub reading: Options ["Input"],
    }
}

impl Identify {
    pub(super) const ABOUT: About = About {
        gives: Output::Plot,
        without: &["range", "alphabet", "radix"],
        ..About::of::<Self>("identify", "Find the scrambler in a capture or recording, and how to undo it", "\
The capture may be bits or hex (with ? for unknown digits), bytes, words, soft symbols, transitions, signed durations, or a \
VCD or WAV file. It may be reversed, inverted, interleaved, oversampled, noisy, in frames or in bursts.
I/Q samples and tones must be demodulated first, and error-correcting codes decoded.

Keys: found, false_alarm_log2, complexity, connection_polynomial, connection_hex, interleave, state, bit_order, inverted, \
errors, error_positions, standards, offset, offsets, width, word_mask, states, start, end, frame, header, slips, bursts, seeds, \
sync_bits, sync_start, oversampling, line_code, self_synchronising, data, code, confirmed_by, doubts, repeats, alternatives, \
undo, undo_settings; with --show-data, pieces.

Example:
  lincomp identify --terms 'ff e1 1d 9a ed 85 33 24 ea 7a d2 39 70 97 57 0a'")
    };
}

impl Command for Identify {
    fn reading(&self) -> Result<Option<Reading>> {
        Reading::of(self.reading.clone(), Purpose::Capture)
    }

    fn report(&self, inputs: Vec<Input>) -> Result<Report> {
        Report::identify_showing(only(inputs)?, self.show_data)
    }
}

settings! {
    /// The data under a known register.
    pub struct Descramble {
        /// The register.
        pub register: RegisterOptions ["Register"],
        /// Multiply by the connection polynomial, taking earlier bits as 0, in place of XOR with the register's output
        /// (default: as the standard does).
        pub self_synchronising: Option<bool> ["additive"],
        /// Where in the capture it runs.
        pub framing: Framing ["Framing"],
        /// How the capture is read.
        pub reading: Options ["Input"],
        /// The reading's `bit_order`, if it is not to be that of the register's standard.
        pub bit_order: Option<BitOrder>,
    }
}

impl Descramble {
    pub(super) const ABOUT: About = About {
        gives: Output::Terms,
        without: &["range", "alphabet", "radix", "mod"],
        ..About::of::<Self>(
            "descramble",
            "Remove a register's scrambling from bits",
            "Example:\n  lincomp descramble --standard ccsds --terms b72d62ac --to hex",
        )
    };

    /// The descrambler, and the options that read its input.
    fn start(&self) -> Result<(Descrambler, Options)> {
        let descrambler = Descrambler::from_settings(&self.register, self.self_synchronising, self.framing.clone())?;
        let options = descrambler.reading(&self.reading, self.bit_order);
        Ok((descrambler, options))
    }
}

impl Command for Descramble {
    fn reading(&self) -> Result<Option<Reading>> {
        Reading::of(self.start()?.1, Purpose::Bits)
    }

    fn report(&self, inputs: Vec<Input>) -> Result<Report> {
        let ((mut descrambler, options), mut input) = (self.start()?, only(inputs)?);
        input.note_unused_index();
        let (packets, order) = descrambler.packets_of(&input)?;
        let remarks = [&descrambler.register().remarks(), input.remarks(), &descrambler.remarks(&input)].concat();
        Ok(Report::terms(packets, descrambler.gives_packets(&options), order)?.with_remarks(&remarks))
    }

    fn producer(&self) -> Option<&dyn Producer> {
        Some(self)
    }
}

impl Producer for Descramble {
    fn plan(&self) -> Result<Plan> {
        let (descrambler, options) = self.start()?;
        let (has_packets, remarks) = (descrambler.gives_packets(&options), descrambler.register().remarks());
        Ok(Plan { field: Field::binary(), has_packets, size: None, remarks })
    }

    fn produce(&self, source: &dyn Source, packs_bits: bool, sink: Sink) -> Result<Produced> {
        let (mut descrambler, options) = self.start()?;
        // A failure to write stops the reading, but is not to be blamed on the input.
        let mut own_failure = None;
        let mut write =
            |block, order, ends| sink(block, order, ends).inspect_err(|error| own_failure = Some(error.clone()));
        let outcome = with_bytes(source, |bytes| descrambler.stream_packets(bytes, &options, &mut write));
        let input = own_failure.map_or(outcome, Err)?;

        let mut remarks = input.remarks().to_vec();
        let has_bytes = packs_bits || input.bit_order.is_some() || input.format == Format::Hex;
        if self.bit_order.is_some() && self.framing.key_order.is_none() && !has_bytes {
            remarks.push(message!("`bit_order` has no effect, since neither the input nor the output is in bytes"));
        }
        remarks.push(message!("{} bits were read as {}", input.count, input.reading));
        Ok(Produced { remarks, whole_input: descrambler.keeps_all_of(&input).then_some(input.format) })
    }
}

settings! {
    /// The checks in some packets.
    pub struct Checksum {
        /// Give this packet with its checks filled in; it may be given more than once.
        pub complete: Vec<String> ["HEX"],
        /// Give a function that computes the check, in this language.
        pub emit: Option<Language> ["LANGUAGE"],
        /// How each packet is read.
        pub reading: Options ["Input"],
    }
}

impl Checksum {
    pub(super) const ABOUT: About = About {
        without: &["range", "alphabet", "radix", "packets"],
        ..About::of::<Self>(
            "checksum",
            "Find the CRC, digest, sum or XOR in some packets",
            "\
Each line is a packet, in hex or bits, or as rtl_433, URH or a serial terminal prints it. A few lines may be wrong.
Keys: found, checks, saved_bits, doubts, outliers, unchecked, completed.

Example:
  lincomp checksum 01030000000ac5cd 010300010001d5ca 010600010003980b",
        )
    };
}

impl Command for Checksum {
    fn reading(&self) -> Result<Option<Reading>> {
        Reading::of(Options { packets: true, ..self.reading.clone() }, Purpose::Bits)
    }

    fn report(&self, inputs: Vec<Input>) -> Result<Report> {
        Report::checksum(only(inputs)?, &self.complete, self.emit)
    }
}
