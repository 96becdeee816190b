//! One exact number: an integer, a fraction or a decimal.

use crate::error::{invalid, past_limit, quoted};
use crate::number::{Rational, from_limbs};
use crate::{Result, limits};
use dashu_base::Sign;
use dashu_int::{IBig, UBig};

/// The digits that C's `%g` prints. Someone who writes fewer, as in `2.5e6`, means them.
const FLOAT_DIGITS: usize = 6;

pub struct Number {
    pub value: Rational,
    /// Whether it is written as a float or a spreadsheet writes a number that it has rounded.
    pub looks_rounded: bool,
}

pub fn number(text: &str) -> Result<Number> {
    if text.len() > limits::DIGITS {
        return Err(past_limit!("{} is past the limit of {} digits in a term", quoted(text), limits::DIGITS));
    }
    let (sign, digits) = split_sign(text);
    if !digits.is_empty() && digits.bytes().fold(true, |all, byte| all & byte.is_ascii_digit()) {
        return Ok(Number { value: (natural(digits.as_bytes()) * sign).into(), looks_rounded: false });
    }
    let Some((top, bottom)) = text.split_once('/') else { return signed(text, text) };
    let top = signed(top, text)?;
    let bottom = signed(bottom.strip_prefix('/').unwrap_or(bottom), text)?;
    if bottom.value.is_zero() {
        return Err(invalid!("{} divides by zero", quoted(text)));
    }
    Ok(Number { value: &top.value / &bottom.value, looks_rounded: top.looks_rounded || bottom.looks_rounded })
}

/// The commonest form, decimal digits alone, without the copies that the others need.
fn natural(digits: &[u8]) -> UBig {
    const WORD_DIGITS: usize = 19;
    const MOST_WORDS: usize = 16;
    if digits.len() > WORD_DIGITS * MOST_WORDS {
        return str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok()).expect("they are digits");
    }
    let mut words = [0; MOST_WORDS];
    for (index, group) in digits.rchunks(WORD_DIGITS).rev().enumerate() {
        let mut carry = group.iter().fold(0, |value, digit| 10 * value + u64::from(digit - b'0'));
        for word in &mut words[..=index] {
            let product = u128::from(*word) * 10u128.pow(WORD_DIGITS as u32) + u128::from(carry);
            *word = product as u64;
            carry = (product >> 64) as u64;
        }
    }
    from_limbs(&words)
}

fn signed(text: &str, whole: &str) -> Result<Number> {
    let (sign, digits) = split_sign(text);
    let Number { value, looks_rounded } = unsigned(digits, whole)?;
    Ok(Number { value: if sign == Sign::Negative { -&value } else { value }, looks_rounded })
}

fn split_sign(text: &str) -> (Sign, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (Sign::Negative, rest),
        None => (Sign::Positive, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// The digits without their underscores, if there is nothing else.
fn digits(text: &str, radix: u32) -> Option<String> {
    let well_placed = !text.starts_with('_') && !text.ends_with('_') && !text.contains("__");
    (well_placed && text.chars().all(|c| c == '_' || c.is_digit(radix))).then(|| text.replace('_', ""))
}

fn unsigned(text: &str, whole: &str) -> Result<Number> {
    let malformed = || invalid!("{} is not a number", quoted(whole));
    let value_of = |digits: &str, radix| UBig::from_str_radix(digits, radix).map_err(|_| malformed());
    for (prefix, radix) in [("0x", 16), ("0X", 16), ("0b", 2), ("0o", 8)] {
        if let Some(rest) = text.strip_prefix(prefix) {
            let value = value_of(&digits(rest, radix).ok_or_else(malformed)?, radix)?;
            return Ok(Number { value: value.into(), looks_rounded: false });
        }
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).map_or((text, None), |(left, right)| (left, Some(right)));
    let (units, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (units, fraction) = digits(units, 10).zip(digits(fraction, 10)).ok_or_else(malformed)?;
    let written = units + &fraction;
    let significand = value_of(&written, 10)?;
    let mut power = -(fraction.len() as i64);
    if let Some(exponent) = exponent {
        let (sign, size) = split_sign(exponent);
        if size.is_empty() || !size.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(malformed());
        }
        let size =
            size.parse::<u64>().ok().filter(|&size| size <= limits::EXPONENT).ok_or_else(|| {
                past_limit!("{} is past the limit of {} on an exponent", quoted(whole), limits::EXPONENT)
            })? as i64;
        power += if sign == Sign::Negative { -size } else { size };
    }
    let scale = UBig::from(10u8).pow(power.unsigned_abs() as usize);
    let significant = written.trim_matches('0').len();
    if significant > limits::EXPONENT as usize && power < 0 {
        return Err(past_limit!("{} is past the limit of {} digits in a decimal", quoted(whole), limits::EXPONENT));
    }
    let value = if power < 0 { Rational::new(IBig::from(significand), scale) } else { (significand * scale).into() };
    let scientific = mantissa.contains('.') && exponent.is_some();
    let reaches = |bound: u64| *value.numerator() >= IBig::from(value.denominator() * bound);
    let stops_short = power > 0 && (written.len() >= FLOAT_DIGITS || reaches(10u64.pow(11)));
    let too_wide = scientific && (stops_short || reaches(1 << 53));
    Ok(Number { looks_rounded: too_wide || (!value.is_int() && significant >= 15), value })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_digits_of_every_length_are_read_exactly() {
        for len in 1..330 {
            for digits in ["9".repeat(len), "0".repeat(len), "1844674407370955161507".repeat(15)[..len].into()] {
                assert_eq!(natural(digits.as_bytes()), digits.parse::<UBig>().unwrap());
            }
        }
    }
}
