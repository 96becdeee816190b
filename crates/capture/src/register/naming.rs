//! The ways to name a register in text.

use super::notations::{self, Mask};
use super::{Code, Register, Standard};
use dashu_base::BitTest;
use lincomp_core::settings::Operand;
use lincomp_core::syntax::{Monomial, monomials};
use lincomp_core::{
    Element, Field, Modulus, Polynomial, Rational, Result, Sequence, UBig, invalid, limits, past_limit, quoted,
    settings,
};
use lincomp_input as input;
use lincomp_input::Format;

settings! {
    /// A register as people name one: by exactly one of `standard`, `connection`, `minimal`, `fibonacci`, `galois_right`,
    /// `galois_left`, `koopman` and `gnuradio`. `docs/registers.md` defines each notation.
    pub struct RegisterOptions {
        /// A known standard, which supplies whatever else is not given; `lincomp describe --list` shows them.
        pub standard: Option<String> ["NAME"],
        /// The connection polynomial, whose exponents are the delays: x^7+x^6+1 or 0xc1.
        pub connection: Option<Operand> ["POLY"],
        /// The minimal (characteristic) polynomial, which is that one reversed.
        pub minimal: Option<Operand> ["POLY"],
        /// The taps of a Fibonacci register: 7,6.
        pub fibonacci: Option<Operand> ["TAPS"],
        /// The mask of a Galois register that shifts right: 0x60.
        pub galois_right: Option<String> ["MASK"],
        /// The mask of a Galois register that shifts left, with `length`: 0x3.
        pub galois_left: Option<String> ["MASK"],
        /// The polynomial in Koopman's notation: 0x60.
        pub koopman: Option<String> ["MASK"],
        /// The three numbers of GNU Radio's register: 0x3,0x7f,6.
        pub gnuradio: Option<Operand> ["MASK,SEED,LENGTH"],
        /// The contents of a register given by taps or a mask, or c_init for the standard lte.
        pub seed: Option<String> ["N"],
        /// The bits in such a register, where its mask does not show that.
        pub length: Option<u64> ["L"],
        /// The channel of the standard bluetooth, or the PRN of gps-ca.
        pub channel: Option<u64> ["N"],
        /// The first L terms of output, before any inversion; there may be more than the degree.
        pub state: Option<Operand> ["TERMS"],
        /// Invert the output (default: as the standard does).
        pub invert: Option<bool> ["no_invert"],
        /// A prime, a prime power or Q (default: 2).
        pub field: Option<Field> ["F"],
        /// Work modulo any integer from 2 up, in place of a field: 1000, 2^32, 1e9.
        pub modulo: Option<Modulus> ["M"] as "mod",
    }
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
        let state = options.state.as_ref().map(|state| read_state(&field, state).map_err(|error| error.at("`state`")));
        let state = state.transpose()?;
        let (name, value) = options.naming()?;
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
            "standard" => of_standard(options.standard.as_deref().unwrap_or_default(), &mut rest)?,
            "connection" => Self::new(read_polynomial(&field, &value)?, state.clone())?,
            "minimal" => of_minimal(read_polynomial(&field, &value)?)?,
            "gnuradio" => of_gnu_radio(&value).map_err(|error| error.at("`gnuradio`"))?,
            _ => of_mask(name, &value, &mut rest)?,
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
    fn naming(&self) -> Result<(&'static str, Operand)> {
        let text = |text: &Option<String>| text.clone().map(Operand::Text);
        let ways = [
            ("standard", text(&self.standard)),
            ("connection", self.connection.clone()),
            ("minimal", self.minimal.clone()),
            ("fibonacci", self.fibonacci.clone()),
            ("galois_right", text(&self.galois_right)),
            ("galois_left", text(&self.galois_left)),
            ("koopman", text(&self.koopman)),
            ("gnuradio", self.gnuradio.clone()),
        ];
        let mut given = ways.into_iter().filter_map(|(name, value)| Some((name, value?)));
        match (given.next(), given.next()) {
            (Some(only), None) => Ok(only),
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

fn of_minimal(minimal: Polynomial) -> Result<Register> {
    let length = minimal.degree().filter(|_| minimal.leading() == 1.into());
    let length = length.ok_or_else(|| {
        invalid!("{} cannot be a minimal polynomial, whose leading coefficient is 1", quoted(&minimal.to_string()))
    })?;
    Ok(Register { length, ..Register::new(minimal.reciprocal(length), None)? })
}

fn of_mask(name: &str, value: &Operand, rest: &mut RegisterOptions) -> Result<Register> {
    let in_mask = |error: lincomp_core::Error| error.at(format_args!("`{name}`"));
    let (notation, mask) = match (name, value) {
        ("galois_left", Operand::Text(text)) => (Mask::GaloisLeft, read_number(text)),
        ("galois_right" | "koopman", Operand::Text(text)) => (Mask::GaloisRight, read_number(text)),
        _ => (Mask::Fibonacci, read_taps(value)),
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

fn of_gnu_radio(value: &Operand) -> Result<Register> {
    let numbers = read_numbers(value)?;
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
fn read_taps(taps: &Operand) -> Result<UBig> {
    let mut mask = UBig::ZERO;
    let taps = read_numbers(taps).map_err(|error| error.advise("list the taps, as in 7,6"))?;
    for tap in taps.iter().filter(|tap| !tap.is_zero()) {
        let bit = checked_length(tap.try_into().unwrap_or(u64::MAX))? - 1;
        if mask.bit(bit) {
            return Err(invalid!("the tap {tap} is listed twice"));
        }
        mask.set_bit(bit);
    }
    Ok(mask)
}

fn read_numbers(list: &Operand) -> Result<Vec<UBig>> {
    let natural = |number: Element| UBig::try_from(number.0.numerator().clone()).ok().filter(|_| number.is_integer());
    match list {
        Operand::Text(text) => {
            text.split([',', ' ', '[', ']', '(', ')']).filter(|item| !item.is_empty()).map(read_number).collect()
        }
        Operand::Terms(terms) => {
            terms.iter().map(natural).collect::<Option<_>>().ok_or_else(|| invalid!("these are not all whole numbers"))
        }
    }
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
fn read_polynomial(field: &Field, polynomial: &Operand) -> Result<Polynomial> {
    let text = match polynomial {
        Operand::Text(text) => text,
        Operand::Terms(coefficients) => return Sequence::new(field, coefficients).map(Polynomial::new),
    };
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

fn read_state(field: &Field, state: &Operand) -> Result<Sequence> {
    let text = match state {
        Operand::Text(text) => text,
        Operand::Terms(terms) => return Sequence::new(field, terms),
    };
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
