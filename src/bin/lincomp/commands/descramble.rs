use crate::failure::{Failure, Outcome};
use crate::printing;
use crate::register::RegisterArgs;
use crate::source::Source;
use crate::terms::TermOutput;
use lincomp::Field;
use lincomp::input::Format;
use lincomp::lfsr::Descrambler;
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
    register: RegisterArgs,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    output: TermOutput,
}

impl Descramble {
    pub fn run(&self) -> Outcome<bool> {
        let options = self.source.options()?;
        let kind = (self.self_synchronising || self.additive).then_some(self.self_synchronising);
        let mut descrambler = Descrambler::from_options(&self.register.options(options.field.clone()), kind)?;
        printing::notes(&descrambler.register().remarks());
        let options = descrambler.reading(&options, self.source.bit_order);
        let replaces_input = self.output.path().is_some_and(|path| self.source.is_replaced_by(path));

        self.output.write(&Field::binary(), |sink| {
            // A failure to write stops the reading, but is not to be blamed on the input.
            let mut own_failure = None;
            let outcome = self.source.open(|bytes| {
                descrambler.stream(bytes, &options, |block, order| {
                    own_failure = sink(block, order).err();
                    if own_failure.is_some() { Err(io::Error::other("stopped").into()) } else { Ok(()) }
                })
            });
            let input = own_failure.map_or(outcome, Err)?;
            if replaces_input && !self.output.is_named() && !(input.format == Format::Bits && self.output.is_text()) {
                return Err(Failure::Refusal(format!(
                    "the output would replace the input, which is {}, with another format; say which with --to",
                    input.format
                )));
            }
            printing::notes(&input.notes);
            if self.source.bit_order.is_some()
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
