//! The ways to name a register in text.

use super::notations::{self, Mask};
use super::{Code, Register, Standard};
use crate::error::{invalid, past_limit, quoted};
use crate::input::{self, Format};
use crate::number::Rational;
use crate::syntax::{Monomial, monomials};
use crate::{Field, Modulus, Polynomial, Result, Sequence, limits};
use dashu_base::BitTest;
use dashu_int::UBig;

/// A register as the program's flags name one: by exactly one of `standard`, `connection`, `minimal`, `fibonacci`,
/// `galois_right`, `galois_left`, `koopman` and `gnuradio`. `docs/registers.md` defines each notation.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RegisterOptions {
    /// The name of a [`Standard`], which supplies whatever is not given here.
    pub standard: Option<String>,
    /// The connection polynomial. The register is as long as its state, which may be longer than the degree.
    pub connection: Option<String>,
    /// The minimal polynomial.
    pub minimal: Option<String>,
    /// The first L terms of output, before any inversion: bits over GF(2), and a list otherwise.
    pub state: Option<String>,
    /// Whether the output is inverted.
    pub invert: Option<bool>,
    /// The default is GF(2).
    pub field: Option<Field>,
    /// In place of a field, the integers modulo this. It is the setting `mod`. Unless it is prime, the register can only
    /// generate terms, and they are held over Q.
    pub modulo: Option<Modulus>,
    /// The taps of a Fibonacci register, such as `7,6`.
    pub fibonacci: Option<String>,
    /// The mask of a Galois register that shifts right.
    pub galois_right: Option<String>,
    /// The mask of one that shifts left. It needs the `length`.
    pub galois_left: Option<String>,
    /// The polynomial in Koopman's notation.
    pub koopman: Option<String>,
    /// GNU Radio's mask, seed and length, parted by commas.
    pub gnuradio: Option<String>,
    /// The contents of a register that is given by taps or a mask, or `c_init` for the standard `lte`.
    pub seed: Option<String>,
    /// The bits in such a register, where its mask does not show that.
    pub length: Option<u64>,
    /// The channel of the standard `bluetooth`, or the PRN of `gps-ca`.
    pub channel: Option<u64>,
}

impl Register {
    /// From text, as the program reads it.
    pub fn from_options(options: &RegisterOptions) -> Result<Self> {
        let field = match (&options.field, &options.modulo) {
            (Some(_), Some(_)) => {
                return Err(invalid!("`mod` and `field` each say what the terms are").advise("give only one of them"));
            }
            (_, Some(modulus)) => modulus.field.clone().unwrap_or_else(Field::rationals),
            (field, None) => field.clone().unwrap_or_else(Field::binary),
        };
        let state = options.state.as_deref().map(|text| read_state(&field, text).map_err(|error| error.at("`state`")));
        let state = state.transpose()?;
        let (name, text) = options.naming()?;
        if !field.is_binary() && !["connection", "minimal"].contains(&name) {
            let setting = if options.modulo.is_some() { "mod".into() } else { format!("field={field}") };
            return Err(match name {
                "standard" => invalid!("the standards are over GF(2), so `{setting}` does not apply"),
                _ => invalid!("`{name}` is a notation over GF(2), so `{setting}` does not apply"),
            });
        }

        // Each way of naming takes the settings that it uses.
        let mut rest = options.clone();
        let mut register = match name {
            "standard" => of_standard(text, &mut rest)?,
            "connection" => Self::new(read_polynomial(&field, text)?, state.clone())?,
            "minimal" => of_minimal(&field, text)?,
            "gnuradio" => of_gnu_radio(text).map_err(|error| error.at("`gnuradio`"))?,
            _ => of_mask(name, text, &mut rest)?,
        };
        rest.ensure_nothing_is_left(name)?;

        let has_seed = options.seed.is_some() || options.channel.is_some() || options.gnuradio.is_some();
        if has_seed && state.is_some() {
            return Err(invalid!("the register's start is given twice").advise("leave out `state`"));
        }
        if let Some(state) = state.as_ref().filter(|state| state.len() != register.length) {
            return Err(invalid!(
                "the `state` has {} terms, but this register's length is {}: give its first {1} output terms",
                state.len(),
                register.length
            ));
        }
        register.state = state.or(register.state);
        register.modulo = options.modulo.clone().filter(|modulus| modulus.field.is_none());
        let inverted = options.invert.unwrap_or(register.inverted);
        register.with_inversion(inverted)
    }
}

impl RegisterOptions {
    /// The one setting that names the register, and its value.
    fn naming(&self) -> Result<(&'static str, &str)> {
        let ways = [
            ("standard", &self.standard),
            ("connection", &self.connection),
            ("minimal", &self.minimal),
            ("fibonacci", &self.fibonacci),
            ("galois_right", &self.galois_right),
            ("galois_left", &self.galois_left),
            ("koopman", &self.koopman),
            ("gnuradio", &self.gnuradio),
        ];
        let given: Vec<_> = ways.into_iter().filter_map(|(name, text)| Some((name, text.as_deref()?))).collect();
        match given[..] {
            [only] => Ok(only),
            _ => Err(invalid!(
                "name the register with exactly one of `standard`, `connection`, `minimal`, `fibonacci`, `galois_right`, `galois_left`, `koopman` and `gnuradio`"
            )),
        }
    }

    fn ensure_nothing_is_left(&self, naming: &str) -> Result<()> {
        if self.seed.is_some() {
            return Err(invalid!("a `seed` means different things in different notations, and none goes with this `{naming}`")
                .advise("give `state`, the first output terms, or name the register by `fibonacci`, `galois_right` or `galois_left`"));
        }
        if self.length.is_some() {
            return Err(invalid!("`length` goes with taps or a mask, and not with `{naming}`"));
        }
        if self.channel.is_some() {
            return Err(invalid!("`channel` goes only with `standard=bluetooth` and `standard=gps-ca`"));
        }
        Ok(())
    }
}

/// Bluetooth Low Energy has this many.
const BLUETOOTH_CHANNELS: u64 = 40;

fn of_standard(name: &str, rest: &mut RegisterOptions) -> Result<Register> {
    match super::standards::bare(name).as_str() {
        "gpsca" | "gps" => {
            let prn =
                rest.channel.take().ok_or_else(|| invalid!("give the satellite's PRN, from 1 to 32, as `channel`"))?;
            return Code::GpsCa { prn }.register();
        }
        "lte" => {
            let seed = rest.seed.take().ok_or_else(|| invalid!("give the cell's c_init as `seed`"))?;
            let c_init = read_number(&seed).and_then(|seed| fitted(&seed, 31)).map_err(|error| error.at("`seed`"))?;
            return Code::Lte { c_init: c_init.bits()[0] }.register();
        }
        _ => {}
    }
    let mut register = Register::from(Standard::named(name)?);
    if let Some(channel) =
        rest.channel.take_if(|_| register.standard.is_some_and(|standard| standard.name == "bluetooth"))
    {
        if channel >= BLUETOOTH_CHANNELS {
            return Err(invalid!("a Bluetooth `channel` is from 0 to {}", BLUETOOTH_CHANNELS - 1));
        }
        // The specification draws a Galois register. It starts with the channel, lowest bit at the output, and then a 1.
        let contents = Sequence::of_bits(vec![channel | 1 << 6], 7);
        register.state = Some(notations::galois_output(&register.connection, &contents));
    }
    Ok(register)
}

fn of_minimal(field: &Field, text: &str) -> Result<Register> {
    let minimal = read_polynomial(field, text)?;
    let length = minimal.degree().filter(|_| minimal.leading() == 1.into());
    let length = length
        .ok_or_else(|| invalid!("{} cannot be a minimal polynomial, whose leading coefficient is 1", quoted(text)))?;
    Ok(Register { length, ..Register::new(minimal.reciprocal(length), None)? })
}

fn of_mask(name: &str, text: &str, rest: &mut RegisterOptions) -> Result<Register> {
    let in_mask = |error: crate::Error| error.at(format_args!("`{name}`"));
    let (notation, mask) = match name {
        "fibonacci" => (Mask::Fibonacci, read_taps(text)),
        "galois_left" => (Mask::GaloisLeft, read_number(text)),
        _ => (Mask::GaloisRight, read_number(text)),
    };
    let mut mask = mask.map_err(in_mask)?;
    let length = match rest.length.take() {
        Some(length) => checked_length(length)?,
        None if notation == Mask::GaloisLeft => {
            return Err(invalid!("the mask of a register that shifts left does not show its length")
                .advise("give `length`, the number of bits in the register"));
        }
        None => checked_length(mask.bit_len() as u64).map_err(in_mask)?,
    };
    if notation == Mask::GaloisLeft {
        // Programs often give the whole polynomial, whose top term clears the bit that was shifted out.
        mask.clear_bit(length);
    }
    let seed = rest.seed.take().map(|seed| fitted(&read_number(&seed)?, length));
    let seed = seed.transpose().map_err(|error| error.at("`seed`"))?;
    Ok(notation.register(&fitted(&mask, length).map_err(in_mask)?, seed.as_ref()))
}

fn of_gnu_radio(text: &str) -> Result<Register> {
    let numbers = text.trim().trim_matches(['(', ')']).split(',').map(read_number).collect::<Result<Vec<_>>>()?;
    let [mask, seed, length] = &numbers[..] else {
        return Err(invalid!("give a mask, a seed and a length, such as 0x21,0x1ff,8"));
    };
    let length = checked_length(u64::try_from(length).map_or(u64::MAX, |length| length.saturating_add(1)))?;
    // A mask may be the whole polynomial. Its top term lies outside the register, where it meets only zeros.
    let mut mask = mask.clone();
    mask.clear_bit(length);
    Ok(Mask::GnuRadio.register(&fitted(&mask, length)?, Some(&fitted(seed, length)?)))
}

fn checked_length(length: u64) -> Result<usize> {
    match length {
        0 => Err(invalid!("a register has at least one bit")),
        1..=limits::DEGREE => Ok(length as usize),
        _ => Err(past_limit!("the register is past the limit of {} bits", limits::DEGREE)),
    }
}

/// The mask that has bit t - 1 for each tap t. A tap 0 stands for the constant term, as some tables list it.
fn read_taps(text: &str) -> Result<UBig> {
    let mut mask = UBig::ZERO;
    for tap in text.split([',', ' ', '[', ']', '(', ')']).filter(|tap| !tap.is_empty() && *tap != "0") {
        let tap = tap.parse().map_err(|_| invalid!("{} is not a tap", quoted(tap)).advise("list them, as in 7,6"))?;
        let bit = checked_length(tap)? - 1;
        if mask.bit(bit) {
            return Err(invalid!("the tap {tap} is listed twice"));
        }
        mask.set_bit(bit);
    }
    Ok(mask)
}

fn read_number(text: &str) -> Result<UBig> {
    let number = UBig::from_str_with_radix_prefix(&text.trim().to_ascii_lowercase());
    number.map(|(number, _radix)| number).map_err(|_| {
        invalid!("{} is not a whole number", quoted(text)).advise("write it in decimal, or after 0x or 0b")
    })
}

/// The bits of a number, lowest first.
fn fitted(number: &UBig, length: usize) -> Result<Sequence> {
    if number.bit_len() > length {
        return Err(invalid!("this has {} bits, but the register has {length}", number.bit_len()));
    }
    Ok(Sequence::from_bits((0..length).map(|bit| number.bit(bit))))
}

/// Refuses what would parse, but is far more likely a mask in decimal or a list of delays than what it says.
fn read_polynomial(field: &Field, text: &str) -> Result<Polynomial> {
    let digits = text.trim();
    if let Some(number) = digits.parse::<UBig>().ok().filter(|number| *number > UBig::ONE) {
        let mut masks = format!("{number:#x}");
        if digits.bytes().all(|digit| digit <= b'1') {
            masks = format!("0b{digits}, or as {masks} if it is decimal");
        }
        let remedy = if field.is_binary() && digits.len() < 80 {
            format!("write a mask as {masks}")
        } else {
            "write it in x".into()
        };
        return Err(invalid!("{} is a number, and not a polynomial", quoted(text)).advise(remedy));
    }
    let polynomial = Polynomial::parse(field, text)?;
    let is_no_bit = |factor: &Rational| !factor.is_zero() && !factor.is_one();
    let has_other_factor = |terms: Vec<Monomial>| terms.iter().any(|term| term.factors.iter().any(is_no_bit));
    if field.is_binary() && monomials(text, ["xXzytD", "", ""]).is_ok_and(has_other_factor) {
        return Err(invalid!("{} has a coefficient that is not in GF(2)", quoted(text))
            .advise("write each delay as an exponent, as in x^7+x^6+1, or name the `field`"));
    }
    Ok(polynomial)
}

fn read_state(field: &Field, text: &str) -> Result<Sequence> {
    if text.trim().is_empty() {
        return Ok(Sequence::zeros(field, 0));
    }
    if field.is_binary() && text.trim().starts_with("0x") {
        return Err(invalid!(
            "a state is the first output bits, in order, such as 1001011; a seed in hex means different things to different programs"
        )
        .advise("give it as `seed`, with `fibonacci`, `galois_right` or `galois_left`"));
    }
    let options = input::Options {
        field: Some(field.clone()),
        format: if field.is_binary() { Format::Bits } else { Format::List },
        ..Default::default()
    };
    input::read(text.as_bytes(), &options).map(|input| input.terms)
}
