//! A register in each notation that people meet. `docs/registers.md` defines each one by its step.

use super::Register;
use lincomp_core::poly::text::hex;
use lincomp_core::{Polynomial, Sequence};

/// GNU Radio's register is one word.
const GNU_RADIO_BITS: usize = 64;

/// A notation in which a register is a mask and a seed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mask {
    Fibonacci,
    GaloisRight,
    GaloisLeft,
    GnuRadio,
}

impl Mask {
    /// The mask and the seed are as long as the register, and have their lowest bit first.
    pub fn register(self, mask: &Sequence, seed: Option<&Sequence>) -> Register {
        let taps = if matches!(self, Self::Fibonacci | Self::GaloisRight) { mask.clone() } else { mask.reversed() };
        let connection = Polynomial::new(Sequence::unit(mask.field()).plus_multiple(&1.into(), &taps, 1));
        let state = seed.map(|seed| match self {
            Self::Fibonacci => seed.reversed(),
            Self::GaloisRight => galois_output(&connection, seed),
            Self::GaloisLeft => galois_output(&connection, &seed.reversed()),
            Self::GnuRadio => seed.clone(),
        });
        Register { connection, length: mask.len(), state, inverted: false, modulo: None, standard: None }
    }
}

/// The first output of a Galois register: its contents, from the output's end, divided by the polynomial as a series.
pub fn galois_output(connection: &Polynomial, contents: &Sequence) -> Sequence {
    connection.series_inverse(contents.len()).segment(contents, 0, contents.len())
}

/// Seeds are given only if the state is known. Each makes the same output, before any inversion.
pub fn all(register: &Register) -> Vec<(&'static str, String)> {
    let connection = &register.connection;
    let length = register.length;
    let delays: Vec<_> = connection.coefficients().support().skip(1).map(|delay| delay.to_string()).collect();
    let mut notations = vec![
        ("connection", connection.to_string()),
        ("minimal", register.minimal_polynomial().to_string()),
        ("delays", delays.join(",")),
    ];
    if !register.field().is_binary() || length == 0 {
        return notations;
    }
    let number = |bits: &Sequence| hex(Polynomial::new(bits.clone()).coefficients().bits());
    let taps = connection.coefficients().part(1, length);
    let state = register.state.as_ref();
    let numerator = state.map(|state| connection.segment(state, 0, length));
    let in_gnu_radio = length <= GNU_RADIO_BITS;
    let binary = [
        ("connection_hex", connection.to_hex()),
        ("minimal_hex", register.minimal_polynomial().to_hex()),
        ("fibonacci_taps", Some(delays.into_iter().rev().collect::<Vec<_>>().join(","))),
        ("fibonacci_seed", state.map(|state| number(&state.reversed()))),
        ("galois_right_mask", Some(number(&taps))),
        ("galois_right_seed", numerator.as_ref().map(number)),
        ("galois_left_mask", Some(number(&taps.reversed()))),
        ("galois_left_seed", numerator.map(|numerator| number(&numerator.reversed()))),
        ("koopman", (connection.len() > length).then(|| number(&taps))),
        ("gnuradio_mask", in_gnu_radio.then(|| number(&taps.reversed()))),
        ("gnuradio_seed", state.filter(|_| in_gnu_radio).map(number)),
        ("gnuradio_length", in_gnu_radio.then(|| (length - 1).to_string())),
    ];
    notations.extend(binary.into_iter().filter_map(|(name, value)| Some((name, value?))));
    notations
}
