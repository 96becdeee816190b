//! Gold codes with names. Each is the sum of two registers, and so the output of one that is twice as long.

use super::{Register, Standard};
use lincomp_core::recurrence::Continuation;
use lincomp_core::{Polynomial, Result, Sequence, as_size, invalid};

/// For PRN 1 to 32, how many chips G2 lags G1 by (IS-GPS-200, table 3-Ia).
const GPS_DELAYS: [usize; 32] = [
    5, 6, 7, 8, 17, 18, 139, 140, 141, 251, 252, 254, 255, 256, 257, 258, 469, 470, 471, 472, 473, 474, 509, 512, 513,
    514, 515, 516, 859, 860, 861, 862,
];
const GPS_PERIOD: usize = 1023;
const GPS_REGISTERS: [&str; 2] = ["gps-g1", "gps-g2"];

/// LTE's sequence starts this far into the output of its registers (3GPP TS 36.211, section 7.2).
const LTE_SKIPPED: usize = 1600;
const LTE_BITS: usize = 31;
const LTE_REGISTERS: [&str; 2] = ["lte-x1", "lte-x2"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Code {
    GpsCa { prn: u64 },
    Lte { c_init: u64 },
}

fn standards(names: [&str; 2]) -> [&'static Standard; 2] {
    names.map(|name| Standard::named(name).expect("the table has the registers of each code"))
}

fn product([first, second]: [&Standard; 2]) -> Polynomial {
    first.connection.times(&second.connection)
}

/// `len` bits from `start` on, of a standard's register that has this state, or else its usual one.
fn output(standard: &Standard, state: Option<Sequence>, start: usize, len: usize) -> Result<Sequence> {
    let state = state.or(standard.state.clone()).expect("the register has a usual state");
    Ok(Continuation::from_state(standard.connection.coefficients(), state).take(start + len)?.part(start, len))
}

impl Code {
    /// The connection polynomial of each family.
    pub fn connections() -> [Polynomial; 2] {
        [GPS_REGISTERS, LTE_REGISTERS].map(standards).map(product)
    }

    /// The register that gives the code from its start.
    pub fn register(self) -> Result<Register> {
        let (registers, second_state, starts) = match self {
            Self::GpsCa { prn } => {
                let delay = GPS_DELAYS.get(as_size(prn).wrapping_sub(1));
                let delay = delay.ok_or_else(|| invalid!("the `channel` of a GPS code is its PRN, from 1 to 32"))?;
                (GPS_REGISTERS, None, [0, GPS_PERIOD - delay])
            }
            Self::Lte { c_init } => (LTE_REGISTERS, Some(Sequence::of_bits(vec![c_init], LTE_BITS)), [LTE_SKIPPED; 2]),
        };
        let [first, second] = standards(registers);
        let connection = product([first, second]);
        let length = connection.len() - 1;
        let first = output(first, None, starts[0], length)?;
        let second = output(second, second_state, starts[1], length)?;
        Register::new(connection, Some(first.plus_multiple(&1.into(), &second, 0)))
    }

    /// The code that this register gives: a GPS code from any chip, or LTE's from its start.
    pub fn of(connection: &Polynomial, state: &Sequence) -> Result<Option<Self>> {
        let [gps, lte] = Self::connections();
        if *connection == gps {
            let chips =
                Continuation::from_state(connection.coefficients(), state.clone()).take(GPS_PERIOD + state.len())?;
            let states: Vec<_> = (0..GPS_PERIOD).map(|chip| chips.part(chip, state.len())).collect();
            for code in (1..=GPS_DELAYS.len() as u64).map(|prn| Self::GpsCa { prn }) {
                if code.register()?.state().is_some_and(|first| states.contains(first)) {
                    return Ok(Some(code));
                }
            }
        }
        if *connection == lte {
            // What is left without the first register must be the second, and is run back to its start.
            let [x1, x2] = standards(LTE_REGISTERS);
            let left = state.plus_multiple(&1.into(), &output(x1, None, LTE_SKIPPED, state.len())?, 0);
            let mut backwards = Continuation::after(
                x2.connection.reciprocal(LTE_BITS).coefficients(),
                left.part(0, LTE_BITS).reversed(),
            );
            let code = Self::Lte { c_init: backwards.take(LTE_SKIPPED)?.reversed().part(0, LTE_BITS).bits()[0] };
            return Ok((code.register()?.state() == Some(state)).then_some(code));
        }
        Ok(None)
    }
}
