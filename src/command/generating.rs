//! The commands that make a sequence: `generate rueppel`, `generate perfect` and `generate lfsr`.

use super::algebra::required;
use super::{About, Command, Output, Plan, Produced, Producer, Sink, Source};
use crate::lfsr::{Register, RegisterOptions};
use crate::report::Report;
use lincomp_core::{BitOrder, Blocks, Field, Message, Result, generate_perfect, message, settings};
use lincomp_input::Input;

settings! {
    /// How much of a sequence is wanted.
    pub struct Amount {
        /// The number of terms.
        pub count: Option<u64> ["N"] as "n",
        /// How bits fill hex and bytes (default: msb, or the standard's).
        pub bit_order: Option<BitOrder> ["ORDER"],
    }
}

settings! {
    /// Rueppel's sequence.
    pub struct GenerateRueppel {
        /// How much of it.
        pub amount: Amount,
    }
}

settings! {
    /// A random sequence with a perfect profile.
    pub struct GeneratePerfect {
        /// The same seed gives the same terms (default: 0).
        pub seed: u64 ["N"],
        /// A prime or a prime power (default: 2).
        pub field: Option<Field> ["F"],
        /// How much of it.
        pub amount: Amount,
    }
}

settings! {
    /// The output of a register.
    pub struct GenerateLfsr {
        /// The register.
        pub register: RegisterOptions ["Register"],
        /// How much of it.
        pub amount: Amount,
    }
}

impl GenerateRueppel {
    pub(super) const ABOUT: About = About {
        gives: Output::Terms,
        ..About::of::<Self>(
            "generate rueppel",
            "Rueppel's sequence, which is 1 where the index is one less than a power of two",
            "Example:\n  lincomp generate rueppel -n 64",
        )
    };
}

impl GeneratePerfect {
    pub(super) const ABOUT: About = About {
        gives: Output::Terms,
        ..About::of::<Self>(
            "generate perfect",
            "A random sequence with a perfect profile, over a finite field",
            "Example:\n  lincomp generate perfect --field 7 --seed 1 -n 20",
        )
    };
}

impl GenerateLfsr {
    pub(super) const ABOUT: About = About {
        gives: Output::Terms,
        ..About::of::<Self>(
            "generate lfsr",
            "The output of a linear feedback shift register",
            "Example:\n  lincomp generate lfsr --connection x^7+x^6+1 --state 1111111 -n 64 --to hex",
        )
    };
}

/// A sequence that is ready to be made.
struct Ready {
    blocks: Blocks,
    usual_order: BitOrder,
    remarks: Vec<Message>,
}

impl From<Blocks> for Ready {
    fn from(blocks: Blocks) -> Self {
        Self { blocks, usual_order: BitOrder::Msb, remarks: Vec::new() }
    }
}

/// Implements the two traits from a closure that is given the request and the number of terms.
macro_rules! generator {
    ($request:ty, $start:expr) => {
        impl $request {
            fn start(&self) -> Result<(Plan, Blocks)> {
                let (start, count): (fn(&Self, u64) -> Result<Ready>, _) = ($start, required(self.amount.count)?);
                let Ready { blocks, usual_order, remarks } = start(self, count)?;
                let order = self.amount.bit_order.unwrap_or(usual_order);
                Ok((
                    Plan { field: blocks.field().clone(), has_packets: false, size: Some((count, order)), remarks },
                    blocks,
                ))
            }
        }

        impl Command for $request {
            fn report(&self, _: Vec<Input>) -> Result<Report> {
                let (Plan { size, remarks, .. }, blocks) = self.start()?;
                let order = size.map_or(BitOrder::Msb, |size| size.1);
                Ok(Report::terms(vec![blocks.into_sequence()?], false, order)?.with_remarks(&remarks))
            }

            fn producer(&self) -> Option<&dyn Producer> {
                Some(self)
            }
        }

        impl Producer for $request {
            fn plan(&self) -> Result<Plan> {
                Ok(self.start()?.0)
            }

            fn produce(&self, _: &dyn Source, packs_bits: bool, sink: Sink) -> Result<Produced> {
                let (plan, mut blocks) = self.start()?;
                blocks.try_for_each(|block| sink(block?, plan.size.map_or(BitOrder::Msb, |size| size.1), false))?;
                let is_idle = self.amount.bit_order.is_some() && !packs_bits;
                let remark =
                    is_idle.then(|| message!("`bit_order` has no effect unless bits are written as hex or bytes"));
                Ok(Produced { remarks: Vec::from_iter(remark), whole_input: None })
            }
        }
    };
}

generator!(GenerateRueppel, |_, count| Ok(crate::rueppel::generate(count).into()));
generator!(GeneratePerfect, |request, count| {
    Ok(generate_perfect(&request.field.clone().unwrap_or_else(Field::binary), count, request.seed)?.into())
});
generator!(GenerateLfsr, |request, count| {
    let register = Register::from_options(&request.register)?;
    Ok(Ready { blocks: register.generate(count)?, usual_order: register.bit_order(), remarks: register.remarks() })
});
