mod links;

use lincomp::lfsr::*;
use lincomp::report::{Report, Value};
use lincomp_capture::register::{Register, Standard};
use lincomp_core::testing::{Random, trials};
use lincomp_core::{BitOrder, Field, Polynomial, Sequence};
use lincomp_input::{Options, read_capture};

fn xor(a: &Sequence, b: &Sequence) -> Sequence {
    a.plus_multiple(&1.into(), b, 0)
}

fn joined(a: &Sequence, b: &Sequence) -> Sequence {
    a.iter().chain(b).map(|bit| !bit.is_zero()).collect()
}

fn repeated(pattern: &Sequence, len: usize) -> Sequence {
    (0..len).map(|place| !pattern.at(place % pattern.len()).is_zero()).collect()
}

fn output(register: &Register, len: usize) -> Sequence {
    register.generate(len as u64).unwrap().into_sequence().unwrap()
}

#[test]
fn noisy_standards_are_identified_with_their_offsets() {
    let mut random = Random::new(5);
    // The output of x^43 + 1 alone merely repeats.
    for standard in Standard::all().iter().filter(|standard| standard.name != "x43") {
        let length = standard.connection.len() - 1;
        let state = standard.state.clone().unwrap_or_else(|| {
            random.sequence(&Field::binary(), length).plus_multiple(&1.into(), &Sequence::unit(&Field::binary()), 0)
        });
        let (offset, inverted) = (random.below(100), random.below(2) == 1);
        let register =
            Register::new(standard.connection.clone(), Some(state)).unwrap().with_inversion(inverted).unwrap();
        let errors = Sequence::from_bits((0..40_000).map(|_| random.below(15) == 0));
        let clean = output(&register, offset + 40_000).part(offset, 40_000);
        let best = identify(&clean.plus_multiple(&1.into(), &errors, 0).in_other_bit_order(), Some(BitOrder::Msb))
            .unwrap()
            .best
            .expect(standard.name);
        assert_eq!(
            (&best.connection, best.bit_order, best.inverted),
            (&standard.connection, Some(BitOrder::Lsb), inverted)
        );
        assert!(
            errors.support().eq(best.error_positions.iter().copied())
                && output(&best.register().unwrap(), 40_000) == clean
        );
        assert!(
            best.standards[0] != standard || best.offset == standard.state.as_ref().map(|_| offset as u64),
            "{}",
            standard.name
        );
    }
}

#[test]
fn interleaved_streams_are_identified_through_noise() {
    let (mut random, field) = (Random::new(6), Field::binary());
    let connection = Polynomial::parse(&field, "x^17 + x^5 + 1").unwrap();
    for interleave in [2, 3, 8, 32] {
        let lanes: Vec<_> = (0..interleave)
            .map(|_| output(&Register::new(connection.clone(), Some(random.sequence(&field, 17))).unwrap(), 2000))
            .collect();
        let bits = Sequence::from_bits(
            (0..2000 * interleave)
                .map(|place| lanes[place % interleave].at(place / interleave).is_zero() == (random.below(100) == 0)),
        );
        let best = identify(&bits, None).unwrap().best.unwrap();
        assert_eq!((best.connection, best.interleave), (connection.clone(), interleave));
    }
}

#[test]
fn bias_and_text_are_no_registers() {
    let mut random = Random::new(7);
    for percent in [0, 1, 10, 40, 50, 99, 100] {
        assert_eq!(
            identify(&Sequence::from_bits((0..20_000).map(|_| random.below(100) < percent)), Some(BitOrder::Msb))
                .unwrap()
                .best,
            None
        );
    }
    let digits: Vec<u8> = (0..5000).map(|_| b'0' + random.below(10) as u8).collect();
    assert_eq!(identify(&Sequence::from_bytes(&digits, BitOrder::Msb), Some(BitOrder::Msb)).unwrap().best, None);
}

#[test]
fn a_key_that_copies_the_bias_of_each_place_is_no_register() {
    // One bit in every 44 of this text happens to look like a sync bit, and the rest then suit a key of 43 bits that repeats.
    let text = "At level at normal with rain battery in 570.\n\
        By rain of rain in 70.\n\
        It at sensor of by of north 342.\n\
        North sensor in wind by from and by wind normal 471.\n\
        Wind in station sensor north normal 839.\n\
        At north it report at 834.\n\
        Was and station battery of level battery the the 601.\n\
        Sensor it at was was in from of and level 251.\n\
        The battery it of in by battery 476.\n\
        Sensor was report sensor level with the sensor north 9.\n\
        Rain rain north battery report rain sensor 948.\n\
        Normal the and it the 702.\n\
        Was level to of station from rain station and sensor 356.\n\
        To at battery wind north by rain and was 995.\n\
        Wind ";
    let hex: String = text.bytes().map(|byte| format!("{byte:02x}")).collect();
    assert!(matches!(report(&format!("0x{hex}"), false).value("found").unwrap(), Value::Bool(false)));
}

fn report(text: &str, packets: bool) -> Report {
    let options = Options { packets, ..Options::default() };
    Report::identify(read_capture(text.as_bytes(), &options).unwrap()).unwrap()
}

fn key_of(report: &Report, key: &str) -> String {
    match report.value(key).unwrap() {
        Value::Text(text) => text,
        Value::Integer(integer) => integer.to_string(),
        Value::Bool(flag) => flag.to_string(),
        Value::Null => "null".into(),
        other => panic!("{other:?}"),
    }
}

fn digits(bits: &Sequence) -> String {
    bits.to_string().replace(',', "")
}

fn hex(bits: &Sequence) -> String {
    bits.to_bytes(BitOrder::Msb).unwrap().iter().map(|byte| format!("{byte:02x}")).collect()
}

fn standard(name: &str, len: usize) -> Sequence {
    output(&Standard::named(name).unwrap().into(), len)
}

fn coins(random: &mut Random, len: usize, percent: usize) -> Sequence {
    Sequence::from_bits((0..len).map(|_| random.below(100) < percent))
}

fn prose(random: &mut Random, bytes: usize) -> Sequence {
    let words = ["the ", "wind ", "rain ", "of ", "north ", "level ", "is ", "low. ", "Station 12\n"];
    let text: String = (0..bytes).map(|_| words[random.below(words.len())]).collect();
    Sequence::from_bytes(&text.as_bytes()[..bytes], BitOrder::Msb)
}

/// Every finder has arithmetic on positions, which short and ragged pieces try hardest.
#[test]
fn patchworks_of_keys_and_noise_are_reported_without_a_panic() {
    let mut random = Random::new(8);
    for round in 0..trials(160, 400) {
        let key = standard(["prbs7", "pn9", "ccsds", "prbs31", "usb3"][round % 5], 1200);
        let mut pieces = Vec::new();
        for _ in 0..1 + random.below(5) {
            let len = 1 + random.size(if round < 100 { 12 } else { 400 });
            let len = if round % 2 == 0 { len.next_multiple_of(8) } else { len };
            pieces.push(match random.below(6) {
                0 => coins(&mut random, len, 50),
                1 => coins(&mut random, len, [0, 3, 100][round % 3]),
                2 => key.part(random.below(700), len),
                _ => key.part(random.below(2), len),
            });
        }
        let lines: Vec<_> = pieces.iter().map(if round % 2 == 0 { hex } else { digits }).collect();
        for (text, packets) in [(lines.concat(), false), (lines.join("\n"), true)] {
            let format = if round % 2 == 0 { lincomp_input::Format::Hex } else { lincomp_input::Format::Bits };
            let options = Options { packets, format, ..Options::default() };
            let report = Report::identify(read_capture(text.as_bytes(), &options).unwrap()).unwrap();
            assert_eq!(report.text(false).unwrap().starts_with("Found"), report.is_positive());
            assert!(report.svg("").is_none_or(|svg| svg.is_ok()));
        }
    }
}

#[test]
fn a_key_that_restarts_under_live_data_is_not_taken_for_another_scrambler() {
    let mut random = Random::new(9);
    for (name, percent) in [("ccsds", None), ("prbs15", None), ("prbs15", Some(25)), ("prbs23", Some(12))] {
        let mut capture = Sequence::from_bits([]);
        for _ in 0..8 {
            let len = 8 * (400 + random.below(50));
            let data = percent.map_or_else(
                || prose(&mut Random::new(len as u64), len / 8),
                |percent| coins(&mut random, len, percent),
            );
            capture.append(&xor(&data, &standard(name, len))).unwrap();
        }
        let report = report(&format!("0x{}", hex(&capture)), false);
        let is_doubted = !matches!(report.value("doubts").unwrap(), Value::List(doubts) if doubts.is_empty());
        assert!(
            key_of(&report, "self_synchronising") == "false" || is_doubted,
            "{name} at {percent:?}: {}",
            report.text(false).unwrap()
        );
    }
}

#[test]
fn packets_give_their_header_and_their_data() {
    let mut random = Random::new(10);
    let preamble = Sequence::from_bytes(&[0xaa, 0xaa, 0x2d, 0xd4], BitOrder::Msb);
    let packet = |data: Sequence| hex(&joined(&preamble, &xor(&data, &standard("ccsds", data.len()))));
    let of_text: Vec<_> = [14, 20, 17].map(|bytes| packet(prose(&mut random, bytes))).into();
    let of_zeros: Vec<_> = [200, 320, 160].map(|len| packet(coins(&mut random, 24, 50).part(0, len))).into();
    for (packets, data) in [(of_text, "text"), (of_zeros, "constant")] {
        let report = report(&packets.join("\n"), true);
        assert_eq!(["connection_hex", "header", "data"].map(|key| key_of(&report, key)), ["0x12b", "32", data]);
    }
}

#[test]
fn a_factor_that_explains_the_line_or_the_data_is_not_the_registers() {
    let key = standard("usb3", 800);
    let mut level = false;
    let nrzi = Sequence::from_bits(key.iter().map(|bit| {
        level ^= bit.is_zero();
        level
    }));
    let idle = xor(&key, &repeated(&Sequence::from_bytes(&[0xbc], BitOrder::Msb), 800));
    for (bits, line_code, data) in [(nrzi, "nrzi", "constant"), (idle, "null", "periodic")] {
        let report = report(&digits(&bits), false);
        assert_eq!(
            ["connection_hex", "line_code", "data"].map(|key| key_of(&report, key)),
            ["0x13801", line_code, data]
        );
    }
}

#[test]
fn what_is_seen_is_said_when_nothing_is_found() {
    let mut random = Random::new(11);
    let packet = coins(&mut random, 96, 50);
    let sampled = Sequence::from_bits(coins(&mut random, 300, 50).iter().flat_map(|bit| [bit.is_zero(); 5]));
    for (bits, words) in [
        (repeated(&packet, 384), "repeat every 96 bits"),
        (sampled, "5 samples for each bit"),
        (coins(&mut random, 40, 50), "too few"),
        (coins(&mut random, 4000, 50), "compressed or encrypted"),
        (coins(&mut random, 4000, 20), "biased"),
        (prose(&mut random, 300), "look like text"),
    ] {
        let text = report(&digits(&bits), false).text(false).unwrap().replace('\n', " ");
        assert!(text.starts_with("No register") && text.contains(words), "{text}");
    }
}

#[test]
fn transitions_give_the_same_bits_as_a_table_and_as_a_vcd_file() {
    let mut random = Random::new(12);
    // The last two bits differ, so that the last change ends the bits before it.
    let bits = joined(&standard("prbs15", 3000), &Sequence::from_bits([false, true]));
    let changes = (0..bits.len()).filter(|&place| place == 0 || bits.at(place) != bits.at(place - 1));
    let changes: Vec<_> = changes.map(|place| (1042 * place + random.below(150), bits.at(place))).collect();
    let table: String = changes.iter().map(|(time, level)| format!("{:.9},{level}\n", *time as f64 * 1e-7)).collect();
    let dump: String = changes.iter().map(|(time, level)| format!("#{time}\n{level}!\n")).collect();
    let declarations =
        "$timescale 100 ns $end\n$scope module top $end\n$var wire 1 ! rx $end\n$upscope $end\n$enddefinitions $end\n";
    for text in [format!("Time [s],RX\n{table}"), format!("{declarations}{dump}")] {
        assert!(read_capture(text.as_bytes(), &Options::default()).unwrap().terms == bits.part(0, bits.len() - 1));
    }
}
