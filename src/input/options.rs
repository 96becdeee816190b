//! What a user can say about the input. Each option is the flag of the same name.

use crate::error::named_choices;
use crate::{BitOrder, Field};

/// How to read terms. The default detects the format and the field, and takes every term.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Without it, bits and lists of 0 and 1 are over GF(2), and other lists are over Q.
    pub field: Option<Field>,
    /// The format, if it is not to be detected.
    pub format: Format,
    /// How bytes and hex become bits.
    pub bit_order: BitOrder,
    /// Reads bytes as words, one term each.
    pub word: Option<Word>,
    /// Keeps this bit of each word, byte or listed integer. Bit 0 is the lowest.
    pub bit: Option<u32>,
    /// A table's column, by name or by number from 1.
    pub column: Option<String>,
    /// The decimal mark, where it cannot be told.
    pub decimal: Option<Decimal>,
    /// Takes numbers that look rounded as they are written.
    pub exact: bool,
    /// Drops this many terms first.
    pub skip: u64,
    /// Then keeps one term in this many.
    pub step: Option<u64>,
    /// Then stops after this many.
    pub take: Option<u64>,
    /// The index of the first selected term.
    pub first_index: Option<i64>,
}

named_choices! {
    /// A way of writing terms. It parses from, and prints as, the value of `--format`.
    Format, "format" {
        /// Detected from the first 64 KiB.
        #[default]
        Auto = "auto",
        /// The characters 0 and 1.
        Bits = "bits",
        /// Hex digits, a C array of them, or a dump.
        Hex = "hex",
        /// Raw bytes.
        Bytes = "bytes",
        /// A byte, 0 or 1, for each bit.
        Unpacked = "unpacked",
        /// A list of bytes in decimal.
        DecimalBytes = "decimal-bytes",
        /// A list of numbers.
        List = "list",
        /// Rows and columns.
        Table = "table",
        /// An index and a term on each line, as at the OEIS.
        Bfile = "bfile",
        /// A JSON array.
        Json = "json",
    }
}

named_choices! {
    /// The size and byte order of a word. It parses from, and prints as, the value of `--word`.
    Word, "word" {
        /// One byte.
        #[default]
        U8 = "u8",
        /// Two bytes, lowest first.
        U16Le = "u16le",
        /// Two bytes, highest first.
        U16Be = "u16be",
        /// Four bytes, lowest first.
        U32Le = "u32le",
        /// Four bytes, highest first.
        U32Be = "u32be",
        /// Eight bytes, lowest first.
        U64Le = "u64le",
        /// Eight bytes, highest first.
        U64Be = "u64be",
    }
}

named_choices! {
    /// The decimal mark. The other of the two then marks thousands.
    Decimal, "decimal" {
        /// As in `1,234.5`.
        #[default]
        Point = "point",
        /// As in `1.234,5`.
        Comma = "comma",
    }
}

impl Word {
    /// 8, 16, 32 or 64.
    pub fn bits(self) -> u32 {
        match self {
            Self::U8 => 8,
            Self::U16Le | Self::U16Be => 16,
            Self::U32Le | Self::U32Be => 32,
            Self::U64Le | Self::U64Be => 64,
        }
    }

    #[inline(always)]
    pub(super) fn value(self, bytes: &[u8]) -> u64 {
        let little = match *bytes {
            [a, b, c, d, e, f, g, h] => u64::from_le_bytes([a, b, c, d, e, f, g, h]),
            [a, b, c, d] => u32::from_le_bytes([a, b, c, d]).into(),
            _ => bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        if matches!(self, Self::U16Be | Self::U32Be | Self::U64Be) {
            little.swap_bytes() >> (64 - self.bits())
        } else {
            little
        }
    }
}
