use crate::failure::{Failure, Outcome};
use crate::printing;
use crate::register::RegisterArgs;
use crate::source::Source;
use crate::terms::TermOutput;
use lincomp::lfsr::Descrambler;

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
        let mut options = self.source.options()?;
        let register = self.register.get(options.field.clone())?;
        let multiplies = self.self_synchronising
            || (!self.additive && register.standard().is_some_and(|standard| standard.self_synchronising));
        if multiplies && self.register.state.is_some() {
            return Err(Failure::Refusal(
                "a self-synchronising descrambler has no --state; to XOR with the register's output, use --additive"
                    .into(),
            ));
        }
        let mut descrambler =
            if multiplies { Descrambler::self_synchronising(&register) } else { Descrambler::additive(&register) }?;
        options.bit_order = self.source.bit_order.unwrap_or(register.bit_order());
        self.output.write(register.field(), options.bit_order, None, |sink| {
            let mut input = self.source.stream(&options, |block| sink(descrambler.apply(&block)?))?;
            input.notes.push(format!("{} bits were read as {}", input.count, input.reading));
            printing::notes(&input.notes);
            Ok(())
        })
    }
}
