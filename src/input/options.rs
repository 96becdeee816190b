//! What a user can say about the input. Each option is the setting of the same name.

use super::word::Word;
use crate::error::{invalid, named_choices, quoted};
use crate::field::WIDEST;
use crate::syntax::integer;
use crate::{BitOrder, Element, Field, MatrixShape, Result};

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
    /// Reads bytes as words, one term each. For listed numbers it gives their width.
    pub word: Option<Word>,
    /// Each number gives this many bits, in the `bit_order`. One that does not fit is an error.
    pub width: Option<u32>,
    /// Keeps this bit of each word, byte or listed integer. Bit 0 is the lowest.
    pub bit: Option<u32>,
    /// A table's column, by name or by number from 1; or a WAV file's channel.
    pub column: Option<String>,
    /// A workbook's sheet, by name or by number from 1.
    pub sheet: Option<String>,
    /// The bits in each second of a WAV file, where that is not to be found.
    pub baud: Option<f64>,
    /// The decimal mark, where it cannot be told.
    pub decimal: Option<Decimal>,
    /// The numbers are a generator's outputs, which were scaled to this range. It is 1 for fractions.
    pub range: Option<u128>,
    /// Takes numbers that look rounded as they are written.
    pub exact: bool,
    /// Drops this many terms first.
    pub skip: u64,
    /// Then keeps one term in this many.
    pub step: Option<u64>,
    /// Then stops after this many.
    pub take: Option<u64>,
    /// Numbers the selected terms from this index, by steps of 1. Any index that the input has is then passed over.
    pub first_index: Option<i64>,
    /// Each line is a packet of bits, and the other options apply to each. This is for identifying and descrambling.
    pub packets: bool,
    /// Whether numbers are kept for their signs or bits, so that it does not matter if they were rounded.
    pub(crate) keeps_samples: bool,
    /// What a `?` may stand for.
    pub(crate) unknowns: Unknowns,
    /// The modulus of the work to come, which PARI's `Mod(3, 10)` may name too.
    pub(crate) modulo: Option<Element>,
    /// Whether the bits are to be descrambled. The bit order is then that of the output too, whatever the input is.
    pub(crate) is_for_descrambling: bool,
    /// The shape of a term, if each is a matrix. Then a grid or a list of lists is read row by row.
    pub(crate) shape: Option<MatrixShape>,
    /// Whether an array of three dimensions is a sequence of matrices, and no error.
    pub(crate) takes_matrices: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Unknowns {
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
    /// The decimal mark. The other of the two then marks thousands.
    Decimal, "decimal" {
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
    #[doc(hidden)]
    pub fn for_numbers(&self) -> Option<Self> {
        let is_open = self.field.is_none() && self.width.is_none() && self.bit.is_none();
        let as_numbers = Self { field: Some(Field::rationals()), keeps_samples: true, ..self.clone() };
        (is_open && self.step.is_none() && !self.packets).then_some(as_numbers)
    }

    /// These options, for terms of this shape.
    pub(crate) fn for_matrices(&self, shape: Option<MatrixShape>, takes_matrices: bool) -> Result<Self> {
        if shape.is_some() && self.step.is_some() {
            return Err(invalid!("`step` does not apply to matrices"));
        }
        Ok(Self { shape, takes_matrices, ..self.clone() })
    }

    /// How many numbers make one term. A column holds one entry of each matrix.
    pub(super) fn numbers_in_term(&self) -> u64 {
        self.shape.filter(|_| self.column.is_none()).map_or(1, |shape| shape.size() as u64)
    }

    /// Each option that is not at its default, by name, with its value as text. A switch has no value.
    pub(crate) fn given(&self) -> Vec<(&'static str, Option<String>)> {
        fn valued(name: &'static str, value: Option<impl ToString>) -> Option<(&'static str, Option<String>)> {
            value.map(|value| (name, Some(value.to_string())))
        }
        let settings = [
            valued("field", self.field.as_ref().map(|field| field.order().map_or("Q".into(), |size| size.to_string()))),
            valued("format", (self.format != Format::Auto).then_some(self.format)),
            self.packets.then_some(("packets", None)),
            valued("sheet", self.sheet.as_ref()),
            valued("column", self.column.as_ref()),
            valued("baud", self.baud),
            valued("decimal", self.decimal),
            self.exact.then_some(("exact", None)),
            valued("range", self.range),
            valued("word", self.word),
            valued("width", self.width),
            valued("bit", self.bit),
            valued("bit_order", (self.bit_order != BitOrder::Msb).then_some(self.bit_order)),
            valued("skip", (self.skip > 0).then_some(self.skip)),
            valued("step", self.step),
            valued("take", self.take),
            valued("first_index", self.first_index),
        ];
        settings.into_iter().flatten().collect()
    }
}

/// A value of [`Options::range`], written as `1000000`, `1e6` or `2^32`.
pub fn parse_range(text: &str) -> Result<u128> {
    let range = u128::try_from(integer(text)?).ok().filter(|range| (1..=WIDEST).contains(range));
    range.ok_or_else(|| invalid!("`range` must be an integer from 1 to 2^64, and not {}", quoted(text)))
}
