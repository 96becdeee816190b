//! Text from bytes, a chunk at a time, in the four encodings that are read.
//!
//! A library for this would bring the tables of every other encoding, which are a tenth of the page's download.

use std::char::REPLACEMENT_CHARACTER;

#[derive(Clone, Copy, Debug)]
pub enum Encoding {
    Utf8,
    /// With the function that makes a unit from two bytes.
    Utf16(fn([u8; 2]) -> u16),
    Windows1252,
}

/// The characters of the bytes from 0x80 on. From 0xa0 on, a byte is its own code point.
const WINDOWS_CHARACTERS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub struct Decoder {
    encoding: Encoding,
    /// The start of a character that the last chunk cut short.
    held: Vec<u8>,
}

impl Decoder {
    /// A byte-order mark at the start of `head` overrules `encoding`.
    pub fn new(encoding: Encoding, head: &[u8]) -> Self {
        let encoding = match head {
            [0xef, 0xbb, 0xbf, ..] => Encoding::Utf8,
            [0xff, 0xfe, ..] => Encoding::Utf16(u16::from_le_bytes),
            [0xfe, 0xff, ..] => Encoding::Utf16(u16::from_be_bytes),
            _ => encoding,
        };
        Self { encoding, held: Vec::new() }
    }

    /// Adds to `text`. Whatever is malformed becomes the replacement character.
    pub fn decode(&mut self, chunk: &[u8], is_last: bool, text: &mut String) {
        let joined = (!self.held.is_empty()).then(|| [&self.held, chunk].concat());
        let bytes = joined.as_deref().unwrap_or(chunk);
        let (whole, rest) = bytes.split_at(bytes.len() - if is_last { 0 } else { self.unfinished(bytes) });
        self.held = rest.to_vec();
        match self.encoding {
            Encoding::Utf8 => match std::str::from_utf8(whole) {
                Ok(valid) => *text += valid,
                Err(_) => *text += &String::from_utf8_lossy(whole),
            },
            Encoding::Utf16(unit) => {
                let (pairs, odd) = whole.as_chunks();
                let characters = char::decode_utf16(pairs.iter().map(|&pair| unit(pair)));
                text.extend(characters.map(|character| character.unwrap_or(REPLACEMENT_CHARACTER)));
                text.extend(odd.iter().map(|_| REPLACEMENT_CHARACTER));
            }
            Encoding::Windows1252 => text.extend(whole.iter().map(|&byte| {
                let own = byte.checked_sub(0x80).and_then(|place| WINDOWS_CHARACTERS.chars().nth(place.into()));
                own.unwrap_or(byte.into())
            })),
        }
    }

    /// How many of the last bytes may be only the start of a character.
    fn unfinished(&self, bytes: &[u8]) -> usize {
        match self.encoding {
            Encoding::Utf8 => bytes.iter().rev().take(3).position(|&byte| byte >= 0xc0).map_or(0, |place| place + 1),
            Encoding::Utf16(unit) => {
                let (pairs, odd) = bytes.as_chunks();
                let is_high_surrogate = pairs.last().is_some_and(|&pair| (0xd800..0xdc00).contains(&unit(pair)));
                odd.len() + 2 * usize::from(is_high_surrogate)
            }
            Encoding::Windows1252 => 0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn in_two_chunks(encoding: Encoding, bytes: &[u8], cut: usize) -> String {
        let (first, second) = bytes.split_at(cut % (bytes.len() + 1));
        let mut decoder = Decoder::new(encoding, &[]);
        let mut text = String::new();
        decoder.decode(first, false, &mut text);
        decoder.decode(second, true, &mut text);
        text
    }

    proptest::proptest! {
        #[test]
        fn a_chunk_may_end_anywhere(text: String, bytes: Vec<u8>, cut: usize) {
            assert_eq!(in_two_chunks(Encoding::Utf8, text.as_bytes(), cut), text);
            assert_eq!(in_two_chunks(Encoding::Utf8, &bytes, cut), String::from_utf8_lossy(&bytes));
            let units: Vec<_> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            assert_eq!(in_two_chunks(Encoding::Utf16(u16::from_be_bytes), &units, cut), text);
        }
    }

    #[test]
    fn windows_has_its_own_characters_below_0xa0() {
        assert_eq!(in_two_chunks(Encoding::Windows1252, b"1\x80\x85\x96\x9f\xa0\xe9", 3), "1€…–Ÿ\u{a0}é");
    }
}
