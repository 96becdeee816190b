use crate::failure::Outcome;
use crate::printing;
use crate::register::RegisterArgs;
use crate::source::{self, FieldArgs};
use crate::terms::TermOutput;
use lincomp::lfsr::Register;
use lincomp::{BitOrder, Blocks, Field, parse_count};

/// Write Rueppel's sequence, a random perfect one, or the output of a register
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lincomp generate lfsr --standard prbs7 -n 127")]
pub struct Generate {
    #[command(subcommand)]
    kind: Kind,
}

#[derive(clap::Subcommand)]
enum Kind {
    /// Rueppel's sequence, which is 1 where the index is one less than a power of two
    #[command(after_help = "Example:\n  lincomp generate rueppel -n 64")]
    Rueppel {
        #[command(flatten)]
        amount: Amount,
    },
    /// A random sequence with a perfect profile, over a finite field
    #[command(after_help = "Example:\n  lincomp generate perfect --field 7 --seed 1 -n 20")]
    Perfect {
        /// The same seed gives the same terms
        #[arg(long, value_name = "N", default_value = "0", value_parser = parse_count, allow_hyphen_values = true)]
        seed: u64,
        #[command(flatten)]
        field: FieldArgs,
        #[command(flatten)]
        amount: Amount,
    },
    /// The output of a linear feedback shift register
    #[command(
        mut_arg("mod", source::shown),
        after_help = "Example:\n  lincomp generate lfsr --connection x^7+x^6+1 --state 1111111 -n 64 --to hex"
    )]
    Lfsr {
        #[command(flatten)]
        register: Box<RegisterArgs>,
        #[command(flatten)]
        field: FieldArgs,
        #[command(flatten)]
        amount: Amount,
    },
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
struct Amount {
    /// The number of terms
    #[arg(short = 'n', value_name = "N", value_parser = parse_count, allow_hyphen_values = true)]
    count: u64,
    /// How bits fill hex and bytes: msb or lsb first [default: msb, or the standard's]
    #[arg(long, value_name = "ORDER")]
    bit_order: Option<BitOrder>,
    #[command(flatten)]
    output: TermOutput,
}

impl Amount {
    fn write(&self, mut blocks: Blocks, usual_order: BitOrder) -> Outcome<bool> {
        let field = blocks.field().clone();
        let order = self.bit_order.unwrap_or(usual_order);
        if self.bit_order.is_some() && !self.output.packs_bits(&field) {
            printing::note("--bit-order has no effect unless bits are written --to hex or bytes");
        }
        self.output.check_length(&field, order, self.count)?;
        self.output.write(&field, |sink| blocks.try_for_each(|block| sink(block?, order)))
    }
}

impl Generate {
    pub fn run(&self) -> Outcome<bool> {
        match &self.kind {
            Kind::Rueppel { amount } => amount.write(lincomp::rueppel::generate(amount.count), BitOrder::Msb),
            Kind::Perfect { seed, field, amount } => amount.write(
                lincomp::generate_perfect(&field.get()?.unwrap_or_else(Field::binary), amount.count, *seed)?,
                BitOrder::Msb,
            ),
            Kind::Lfsr { register, field, amount } => {
                let mut options = register.options(field.beside_modulus()?);
                options.modulo = field.modulus()?;
                let register = Register::from_options(&options)?;
                printing::notes(&register.remarks());
                amount.write(register.generate(amount.count)?, register.bit_order())
            }
        }
    }
}
