//! Integers as people write large ones: `1e9+7`, `2^255-19`, `119*2^23+1`.

use super::{number, plain};
use crate::error::{invalid, past_limit, quoted};
use crate::{Result, limits};
use dashu_base::BitTest;
use dashu_int::IBig;

/// Reads a count: `1000000`, `1_000_000`, `1e6` and `2^20` are all accepted, as are their sums and products.
///
/// ```
/// # use lincomp_core as lincomp;
/// assert_eq!(lincomp::parse_count("2^23 + 1e3")?, 8_389_608);
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the text is not such a number.
pub fn parse_count(text: &str) -> Result<u64> {
    let value = integer(text)?;
    if value < IBig::ZERO {
        return Err(invalid!("{} is negative, and a count cannot be", quoted(text)));
    }
    u64::try_from(value).map_err(|_| past_limit!("{} is past the limit of 2^64 - 1 on a count", quoted(text)))
}

pub fn integer(text: &str) -> Result<IBig> {
    let expression = text.chars().map(plain).collect::<String>().replace("**", "^");
    let expression = expression.trim();
    let bytes = expression.as_bytes();
    let mut sum = IBig::ZERO;
    let mut start = 0;
    for end in 1..=bytes.len().max(1) {
        let in_exponent = || matches!(bytes[end - 1], b'e' | b'E') && !expression[start..end].contains(['x', 'X']);
        if end >= bytes.len() || (matches!(bytes[end], b'+' | b'-') && !in_exponent()) {
            let summand = &expression[start..end.min(bytes.len())];
            match summand.strip_prefix('-') {
                Some(rest) => sum -= product(rest, text)?,
                None => sum += product(summand.strip_prefix('+').unwrap_or(summand), text)?,
            }
            start = end;
        }
    }
    Ok(sum)
}

fn product(text: &str, whole: &str) -> Result<IBig> {
    let too_large = || past_limit!("{} is past the limit of {} bits", quoted(whole), limits::EXPRESSION_BITS);
    let atom = |text: &str| match number(text.trim()) {
        Ok(number) if number.value.is_int() => Ok(number.value.into_parts().0),
        Err(error) if error.kind() == crate::ErrorKind::Limit => Err(error),
        _ => Err(invalid!("{} is not an integer such as 1000, 1e6 or 2^20", quoted(whole))),
    };
    let mut product = IBig::ONE;
    for factor in text.split('*') {
        let (base, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
        let base = atom(base)?;
        let exponent = usize::try_from(atom(exponent)?).map_err(|_| too_large())?;
        let bits = base.bit_len().saturating_sub(1).max(1).saturating_mul(exponent);
        if bits.saturating_add(product.bit_len()) > limits::EXPRESSION_BITS {
            return Err(too_large());
        }
        product *= base.pow(exponent);
    }
    Ok(product)
}
