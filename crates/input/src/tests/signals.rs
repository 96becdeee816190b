//! Captures: transitions, VCD files, rows of rtl_433, and unknown digits.

use super::{options, terms};
use crate::read_capture;
use lincomp_core::testing::Random;

/// A signal that starts and ends with runs of one bit, and has many more.
fn bits() -> Vec<u8> {
    let mut random = Random::new(9);
    [1, 0].into_iter().chain((0..120).map(|_| random.below(2) as u8)).chain([0, 1]).collect()
}

fn listed(bits: &[u8]) -> String {
    bits.iter().map(u8::to_string).collect::<Vec<_>>().join(",")
}

#[test]
fn a_wire_is_read_from_the_dump_of_any_simulator() {
    let bits = bits();
    let dump = |definitions: &str, change: &dyn Fn(u8) -> String| {
        let changes: String = (1..).zip(&bits).map(|(tick, &bit)| format!("#{tick}0\n{}\n", change(bit))).collect();
        let end = bits.len() + 1;
        format!("{definitions} $enddefinitions $end\n#0 $dumpvars x! $end\n{changes}#{end}0 $dumpoff x! $end\n#99999\n")
    };
    let scalar = |bit| format!("{bit}! r0.5 % sidle &");
    let nested = "$scope module a $end $var wire 1 ? d $end $scope struct b $end $var logic 1 ! d $end $upscope $end $upscope $end";
    for (text, flags) in [
        (dump("$var wire 1 ! d $end", &scalar), ""),
        (dump("$scope module $end $attrbegin misc 07 e 1 $end $var std_logic 1 ! d $end", &scalar), "column=d"),
        (dump("$date x $end $var wire 1 ! d $end $scope vhdl_record r $end $var wire 1 ! d $end", &scalar), ""),
        (dump("$var reg 1 ! d $end", &|bit| ["L!", "H!"][bit as usize].into()), ""),
        (dump(nested, &scalar), "column=b.d"),
        (dump(nested, &scalar), "column=2"),
        (dump("$var wire 1 ? n [1] $end $var wire 1 ! n [2] $end", &scalar), "column=n[2]"),
        (dump("$var wire 8 ! n [8:1] $end", &|bit| ["b1 !", "b111 !"][bit as usize].into()), "column=n[3]"),
        (dump("$var wire 4 ! n [0:3] $end", &|bit| ["b1011 !", "b100 !"][bit as usize].into()), "column=n[1]"),
    ] {
        assert_eq!(terms(&text, flags), listed(&bits), "{text:.150}");
    }
    assert!(terms(dump(nested, &scalar), "column=d").contains("a.b.d"));
    let interrupted = dump("$var wire 1 ! d $end", &scalar).replace("#500\n", "#495\nz!\n#500\n");
    assert!(terms(interrupted, "").contains("neither 0 nor 1"));
}

#[test]
fn a_table_of_times_is_never_read_as_a_bit_for_each_change() {
    let bits = bits();
    let changes = || (0..=bits.len()).filter(|&tick| tick == 0 || bits.get(tick) != bits.get(tick - 1));
    let level = |tick: usize| bits[tick.min(bits.len() - 1)];
    let table = |row: &dyn Fn(usize) -> String| changes().map(row).collect::<String>();
    for text in [
        table(&|tick| format!("{tick},{}\n", level(tick))),
        format!("Time [s];Ch 0\n{}", table(&|tick| format!("0,{tick:06};{}\n", level(tick)))),
        format!("t,a,b\n{}", table(&|tick| format!("2024-03-05T10:15:12.{tick:09}Z,{},X\n", level(tick)))),
    ] {
        assert_eq!(terms(&text, "column=2"), listed(&bits), "{text:.80}");
    }
    assert!(terms("Time,Ch\n0,1\n3,0\n4,1\n9,0\n10,1\n", "").contains("transitions"));
    let log = read_capture("Time,Ch\n0,1\n6,1\n8,1\n18,0\n20,0\n".as_bytes(), &options("")).unwrap();
    assert!(log.count == 5 && super::notes(log)[0].contains("uneven"));
}

#[test]
fn rows_of_rtl_433_are_read_as_it_prints_them() {
    for row in ["{8}d5", "{ 8} d5", "[00] { 8} d5 : 11010101", "codes     : {8}d5"] {
        assert_eq!(terms(row, ""), "1,1,0,1,0,1,0,1", "{row}");
    }
}

/// The unknown terms must be those that change when each `?` is written as 0 and as all ones.
#[test]
fn unknown_digits_mark_just_the_terms_that_depend_on_them() {
    let mut random = Random::new(3);
    let conversions = [
        "",
        "order=lsb",
        "bit=5",
        "word=i16be",
        "word=u32le bit=9",
        "word=u16be width=16",
        "word=u16le width=16 order=lsb",
    ];
    for trial in 0..200 {
        let (radix, one, flags) = match conversions.get(trial % 8) {
            Some(conversion) => (16, "f", format!("format=hex {conversion}")),
            None => (2, "1", "format=bits".into()),
        };
        let flags =
            format!("{flags} skip={} step={} take={}", random.below(9), 1 + random.below(3), 5 + random.size(50_000));
        let len = if trial < 16 { 12_000 } else { 400 };
        let mut digit = |_| if random.below(9) == 0 { "?".into() } else { format!("{:x}", random.below(radix)) };
        let text: String = (0..len).map(&mut digit).collect();
        let read = |text: &str| read_capture(text.as_bytes(), &options(&flags)).unwrap();
        let [zeros, ones] = ["0", one].map(|digit| read(&text.replace('?', digit)).terms);
        let input = read(&text);
        let unknown = input.unknown.unwrap_or_else(|| zeros.scaled(&0.into(), 0));
        assert!(input.terms == zeros && unknown == ones.plus_multiple(&1.into(), &zeros, 0), "{flags}");
    }
}
