//! What a user can say about the input. Each option is the setting of the same name.

use super::word::Word;
use lincomp_core::{BitOrder, Element, Field, MatrixShape, Result, Span, invalid, named_choices, settings};

settings! {
    /// How to read terms. The default detects the format and the field, and takes every term.
    pub struct Options {
        /// Q, a prime (2, 1e9+7, 2^255-19) or a prime power (2^8) (default: GF(2) for bits, Q for other numbers).
        pub field: Option<Field> ["F"],
        /// The format of the input (default: auto).
        pub format: Format ["F"],
        /// Each line is a packet, in which the register starts afresh.
        pub packets: bool,
        /// A workbook's sheet, by name or by number from 1.
        pub sheet: Option<String> ["S"],
        /// A table's column, by name or by number from 1; or a WAV file's channel.
        pub column: Option<String> ["C"],
        /// The bits in each second of a WAV file (default: found).
        pub baud: Option<f64> ["B"],
        /// The decimal mark, where it cannot be told.
        pub decimal: Option<Decimal> ["MARK"],
        /// Take numbers that look rounded as they are written.
        pub exact: bool,
        /// The numbers are a generator's outputs: integers from A to B, or fractions between those; R alone is 0..R-1, and 1 is for fractions.
        pub range: Option<Span> ["A..B"],
        /// Each output is one of these characters, chosen by its place.
        pub alphabet: Option<String> ["TEXT"],
        /// Each output is the digits of a fraction in this base, as from JavaScript's toString(36).slice(2).
        pub radix: Option<u32> ["N"],
        /// Read bytes as words or samples of this type, one term each; for listed numbers it gives their width.
        pub word: Option<Word> ["W"],
        /// Each listed number gives this many bits, in the bit order.
        pub width: Option<u32> ["W"],
        /// Keep this bit (0 is lowest) of each word, byte or listed integer.
        pub bit: Option<u32> ["N"],
        /// Which end of a byte comes first, when bytes and hex become bits (default: msb).
        pub bit_order: BitOrder ["ORDER"],
        /// Drop this many terms first.
        pub skip: u64 ["A"],
        /// Then keep one term in this many.
        pub step: Option<u64> ["B"],
        /// Then stop reading after this many; counts may be written 1e6 or 2^20.
        pub take: Option<u64> ["C"],
        /// Number the selected terms afresh, from this index (default: their index in the file, or 0).
        pub first_index: Option<i64> ["N"],
    } + {
    /// Whether numbers are kept for their signs or bits, so that it does not matter if they were rounded.
    pub keeps_samples: bool,
    /// What a `?` may stand for.
    pub unknowns: Unknowns,
    /// The modulus of the work to come, which PARI's `Mod(3, 10)` may name too.
    pub modulo: Option<Element>,
    /// Whether the bits are to be descrambled. The bit order is then that of the output too, whatever the input is.
    pub is_for_descrambling: bool,
    /// The shape of a term, if each is a matrix. Then a grid or a list of lists is read row by row.
    pub shape: Option<MatrixShape>,
    /// Whether an array of three dimensions is a sequence of matrices, and no error.
    pub takes_matrices: bool,
    /// Whether the terms may be rational functions of one letter.
    pub takes_parameter: bool,
}}

/// What terms are wanted as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// As [`read`](crate::read) gives them.
    Terms,
    /// As [`read_bits`](crate::read_bits) gives them.
    Bits,
    /// As [`read_capture`](crate::read_capture) gives them.
    Capture,
    /// Whole words, in [`Input::words`](crate::Input::words).
    Words,
}

/// What a `?` may stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Unknowns {
    /// A `?` is an error.
    #[default]
    None,
    /// A bit or a hex digit.
    Digits,
    /// Those, and a term of a list or a table.
    Terms,
}

named_choices! {
    /// A way of writing terms. It parses from, and prints as, its name in lower case.
    Format {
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
    /// The decimal mark. The other of the two then marks thousands.
    Decimal {
        /// As in `1,234.5`.
        #[default]
        Point = "point",
        /// As in `1.234,5`.
        Comma = "comma",
    }
}

impl Options {
    /// The bits in each number: the `width`, or else the size of the `word`.
    pub fn number_width(&self) -> Option<u32> {
        self.width.or(self.word.map(Word::bits))
    }

    /// Whether they say that the input is words of up to 64 bits, with all their bits.
    pub fn names_words(&self) -> bool {
        self.bit.is_none() && (self.range.is_some() || self.number_width().is_some_and(|width| width <= u64::BITS))
    }

    /// The options that read a capture as numbers. There are none if these already say how numbers become bits.
    pub fn for_numbers(&self) -> Option<Self> {
        let is_open = self.field.is_none() && self.width.is_none() && self.bit.is_none();
        let as_numbers = Self { field: Some(Field::rationals()), keeps_samples: true, ..self.clone() };
        (is_open && self.step.is_none() && !self.packets).then_some(as_numbers)
    }

    /// These options, for terms of this shape.
    pub fn for_matrices(&self, shape: Option<MatrixShape>, takes_matrices: bool) -> Result<Self> {
        if shape.is_some() && self.step.is_some() {
            return Err(invalid!("`step` does not apply to matrices"));
        }
        Ok(Self { shape, takes_matrices, ..self.clone() })
    }

    /// How many numbers make one term. A column holds one entry of each matrix.
    pub(super) fn numbers_in_term(&self) -> u64 {
        self.shape.filter(|_| self.column.is_none()).map_or(1, |shape| shape.size() as u64)
    }
}
