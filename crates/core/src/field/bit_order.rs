//! The order of the bits in a byte.

use crate::error::invalid;
use crate::{Error, Result};
use std::fmt;
use std::str::FromStr;

/// Which bit of a byte comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(clippy::exhaustive_enums, reason = "a byte has two ends")]
pub enum BitOrder {
    /// The most significant.
    #[default]
    Msb,
    /// The least significant.
    Lsb,
}

impl BitOrder {
    pub fn phrase(self) -> &'static str {
        match self {
            Self::Msb => "most significant bit first",
            Self::Lsb => "least significant bit first",
        }
    }

    /// The opposite order.
    pub fn other(self) -> Self {
        if self == Self::Msb { Self::Lsb } else { Self::Msb }
    }

    /// Turns eight little-endian bytes into 64 terms, lowest first, or back.
    #[inline(always)]
    pub(crate) fn arrange(self, word: u64) -> u64 {
        if self == Self::Lsb { word } else { word.reverse_bits().swap_bytes() }
    }
}

impl FromStr for BitOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let order = [Self::Msb, Self::Lsb].into_iter().find(|order| text.eq_ignore_ascii_case(&order.to_string()));
        order.ok_or_else(|| invalid!("the bit order must be msb or lsb"))
    }
}

impl fmt::Display for BitOrder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(if *self == Self::Msb { "msb" } else { "lsb" })
    }
}
