//! The ways in which a number is laid out in bytes.

use lincomp_core::named_choices;

named_choices! {
    /// The type and byte order of a word. It parses from, and prints as, the name of the setting's value.
    Word {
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
        /// One byte, signed.
        I8 = "i8",
        /// Two bytes, signed, lowest first.
        I16Le = "i16le",
        /// Two bytes, signed, highest first.
        I16Be = "i16be",
        /// Four bytes, signed, lowest first.
        I32Le = "i32le",
        /// Four bytes, signed, highest first.
        I32Be = "i32be",
        /// Eight bytes, signed, lowest first.
        I64Le = "i64le",
        /// Eight bytes, signed, highest first.
        I64Be = "i64be",
        /// An IEEE float of 16 bits, lowest byte first.
        F16Le = "f16le",
        /// An IEEE float of 16 bits, highest byte first.
        F16Be = "f16be",
        /// An IEEE float of 32 bits, lowest byte first.
        F32Le = "f32le",
        /// An IEEE float of 32 bits, highest byte first.
        F32Be = "f32be",
        /// An IEEE float of 64 bits, lowest byte first.
        F64Le = "f64le",
        /// An IEEE float of 64 bits, highest byte first.
        F64Be = "f64be",
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum WordKind {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Copy, PartialEq)]
enum Endian {
    Little,
    Big,
}

/// What one word holds.
#[derive(Clone, Copy)]
pub enum WordValue {
    Integer(i128),
    Float(Float),
}

/// A float of any size, held without loss.
#[derive(Clone, Copy)]
pub struct Float {
    pub value: f64,
    /// Of its type's significand, with the hidden bit.
    pub precision: u32,
}

impl Float {
    /// The shortest decimal that rounds to it, as a program would print it.
    pub fn written(self) -> String {
        if self.precision > f32::MANTISSA_DIGITS { self.value.to_string() } else { (self.value as f32).to_string() }
    }
}

impl Word {
    #[inline(always)]
    fn layout(self) -> (WordKind, u32, Endian) {
        use Endian::{Big, Little};
        match self {
            Self::U8 => (WordKind::Unsigned, 8, Little),
            Self::U16Le => (WordKind::Unsigned, 16, Little),
            Self::U16Be => (WordKind::Unsigned, 16, Big),
            Self::U32Le => (WordKind::Unsigned, 32, Little),
            Self::U32Be => (WordKind::Unsigned, 32, Big),
            Self::U64Le => (WordKind::Unsigned, 64, Little),
            Self::U64Be => (WordKind::Unsigned, 64, Big),
            Self::I8 => (WordKind::Signed, 8, Little),
            Self::I16Le => (WordKind::Signed, 16, Little),
            Self::I16Be => (WordKind::Signed, 16, Big),
            Self::I32Le => (WordKind::Signed, 32, Little),
            Self::I32Be => (WordKind::Signed, 32, Big),
            Self::I64Le => (WordKind::Signed, 64, Little),
            Self::I64Be => (WordKind::Signed, 64, Big),
            Self::F16Le => (WordKind::Float, 16, Little),
            Self::F16Be => (WordKind::Float, 16, Big),
            Self::F32Le => (WordKind::Float, 32, Little),
            Self::F32Be => (WordKind::Float, 32, Big),
            Self::F64Le => (WordKind::Float, 64, Little),
            Self::F64Be => (WordKind::Float, 64, Big),
        }
    }

    /// 8, 16, 32 or 64.
    pub fn bits(self) -> u32 {
        self.layout().1
    }

    pub(super) fn bytes(self) -> usize {
        self.bits() as usize / 8
    }

    pub(super) fn is_big_endian(self) -> bool {
        self.layout().2 == Endian::Big
    }

    pub(super) fn kind(self) -> WordKind {
        self.layout().0
    }

    /// What the bytes of one word hold.
    #[inline(always)]
    pub(super) fn sample(self, bytes: &[u8]) -> WordValue {
        let (kind, bits, endian) = self.layout();
        let little = match *bytes {
            [a, b, c, d, e, f, g, h] => u64::from_le_bytes([a, b, c, d, e, f, g, h]),
            [a, b, c, d] => u32::from_le_bytes([a, b, c, d]).into(),
            _ => bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        let unused = 64 - bits;
        let word = if endian == Endian::Big { little.swap_bytes() >> unused } else { little };
        match (kind, bits) {
            (WordKind::Unsigned, _) => WordValue::Integer(word.into()),
            (WordKind::Signed, _) => WordValue::Integer(((word << unused) as i64 >> unused).into()),
            (WordKind::Float, 16) => WordValue::Float(Float { value: half_precision(word as u16), precision: 11 }),
            (WordKind::Float, 32) => {
                WordValue::Float(Float { value: f32::from_bits(word as u32).into(), precision: 24 })
            }
            (WordKind::Float, _) => WordValue::Float(Float { value: f64::from_bits(word), precision: 53 }),
        }
    }
}

/// IEEE binary16: a sign, five bits of exponent and ten of fraction.
fn half_precision(word: u16) -> f64 {
    let fraction = f64::from(word & 0x3ff);
    let size = match word >> 10 & 31 {
        0 => fraction * 2f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        exponent => (1024.0 + fraction) * 2f64.powi(i32::from(exponent) - 25),
    };
    if word >> 15 == 1 { -size } else { size }
}
