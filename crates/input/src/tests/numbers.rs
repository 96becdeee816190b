//! How numbers become bits, and that they never lose any unless an option asks.

use super::{options, terms};
use crate::{Collector, Word, read, read_bits, read_words};
use lincomp_core::Sequence;
use lincomp_core::testing::Random;

fn bits(input: impl AsRef<[u8]>, flags: &str) -> String {
    match read_bits(input.as_ref(), &options(flags)) {
        Ok(input) => input.terms.to_string().replace(',', ""),
        Err(error) => format!("refused: {error}"),
    }
}

#[test]
fn where_bits_are_wanted_other_numbers_need_an_option() {
    for (text, remedy) in [
        ("3, 5, 7", "--width"),
        ("0, 1, 1, 2", "--width"),
        ("12 34 56 78", "--format hex"),
        ("n,a\n1,300\n2,301\n3,5", "--width"),
        ("0x1234, 0x5678", "--width"),
        ("[1, 0, 99999999999999999999999999999999999999999]", "--width"),
        ("0.9, -1.1", "--word f32le"),
        ("1, -1, 0", "neither bits nor chips"),
        ("%S A000001 1,2", "--width"),
    ] {
        assert!(bits(text, "").contains(remedy), "{text:?} gave {}", bits(text, ""));
    }
    let late_zero = "1,-1,".repeat(3000) + "0";
    assert!(bits(late_zero, "").contains("neither"));
    for (text, flags, expected) in [
        ("3, 4, 7", "field=2", "101"),
        ("3, 4, 7", "bit=2", "011"),
        ("3, 4, -1", "width=3", "011100111"),
        ("3, 4", "width=3 order=lsb", "110001"),
        ("3, 4", "word=u8 skip=6 take=8", "11000001"),
        ("abc 00f", "width=12", "101010111100000000001111"),
        ("1, -1, 1.0", "", "010"),
        ("0.93123456789012345, -1.1, 0", "word=f64le", "010"),
        ("t,a\n0.5,0xED\n0.7,0x4", "column=a", "1110110100000100"),
        ("t,a\n0.5,12\n0.7,34", "column=a format=hex", "0001001000110100"),
    ] {
        assert_eq!(bits(text, flags), expected, "{text:?} with {flags}");
    }
}

#[test]
fn a_number_that_does_not_fit_is_refused() {
    for (text, flags) in [
        ("8, 1", "width=3"),
        ("-5, 1", "width=3"),
        ("1/2, 1", "width=3"),
        ("256, 1", "word=u8 bit=0"),
        ("256, 1", "word=u8 field=7"),
    ] {
        assert!(terms(text, flags).contains("does not fit"), "{text:?} with {flags}");
    }
    assert!(read_words("4096, 1".as_bytes(), &options("width=12")).is_err());
    assert_eq!(read_words("4095, 2".as_bytes(), &options("width=12")).unwrap().0, [4095, 2]);
}

#[test]
fn numbers_of_any_width_give_their_bits() {
    let mut random = Random::new(3);
    for width in [1, 7, 8, 12, 64, 126, 127, 128, 200] {
        let expected = Sequence::from_bits((0..width * 700).map(|_| random.word() & 1 == 1));
        let digits = expected.to_string().replace(',', "");
        let in_decimal =
            |group: &[u8]| lincomp_core::UBig::from_str_radix(str::from_utf8(group).unwrap(), 2).unwrap().to_string();
        let list = digits.as_bytes().chunks(width).map(in_decimal).collect::<Vec<_>>().join(", ");
        assert!(bits(&list, &format!("width={width}")) == digits, "{width}");
        assert!(bits(&list, &format!("width={width} skip=5 take=600")) == digits[5..605], "{width}");
    }
}

#[test]
fn signed_samples_give_signs_or_values() {
    let values = [3i16, -2, 0, -100];
    let samples = |write: fn(i16) -> Vec<u8>| values.into_iter().flat_map(write).collect::<Vec<u8>>();
    for (word, bytes) in [
        ("i8", samples(|value| vec![value as u8])),
        ("i16le", samples(|value| value.to_le_bytes().into())),
        ("i16be", samples(|value| value.to_be_bytes().into())),
        ("i32le", samples(|value| i32::from(value).to_le_bytes().into())),
        ("i64be", samples(|value| i64::from(value).to_be_bytes().into())),
        ("f16le", [0x4200u16, 0xc000, 0x8000, 0xd640].into_iter().flat_map(u16::to_le_bytes).collect()),
        ("f32le", samples(|value| f32::from(value).to_le_bytes().into())),
        ("f64be", samples(|value| f64::from(value).to_be_bytes().into())),
    ] {
        let capture = crate::read_capture(&bytes[..], &super::options(&format!("word={word} format=bytes field=2")));
        assert_eq!(capture.unwrap().terms.to_string(), "0,1,0,1", "{word}");
        let tested = bits(&bytes, &format!("word={word} format=bytes"));
        assert!(if word.starts_with('i') { tested.contains("--bit") } else { tested == "0101" }, "{word}: {tested}");
        assert_eq!(terms(&bytes, &format!("word={word} format=bytes")), "3,-2,0,-100", "{word}");
    }
    let float = |value: f32, flags: &str| terms(value.to_le_bytes(), &format!("word=f32le format=bytes {flags}"));
    assert_eq!(float(0.375, ""), "3/8");
    assert_eq!(float(0.1, "exact=1"), "1/10");
    assert!(float(0.1, "").contains("rounded") && float(2e7, "").contains("rounded"));
    assert!(float(f32::NAN, "field=2").contains("NaN"));
}

#[test]
fn an_array_of_bytes_is_bits_only_if_each_is_one() {
    let collected = |bytes: &[u8], word| {
        let mut collector = Collector::for_purpose(&options(""), crate::Purpose::Bits).unwrap();
        collector.push_array(bytes, word).and_then(|()| collector.finish()).map(|input| input.count)
    };
    assert_eq!(collected(&[0, 1, 1], Word::U8), Ok(3));
    assert_eq!(collected(&[0, 1, 2], Word::U8), Ok(24));
    assert_eq!(collected(&[1, 0xff], Word::I8), Ok(2));
    assert!(collected(&[2, 0], Word::U16Le).is_err());
}

#[test]
fn an_option_that_makes_no_difference_gets_a_note() {
    for (text, flags, name) in [
        ("1, 2", "order=lsb", "--bit-order"),
        ("0101", "order=lsb", "--bit-order"),
        ("ff48", "decimal=comma", "--decimal"),
        ("ff48", "exact=1", "--exact"),
        ("1, 2", "sheet=1", "--sheet"),
        ("1, 2", "format=bytes column=1", "--column"),
    ] {
        let notes = read(text.as_bytes(), &options(flags)).map(super::notes).unwrap();
        assert!(notes.iter().any(|note| note.starts_with(&format!("{name} has no effect"))), "{text:?}: {notes:?}");
    }
}
