//! Bursts in noise, and what confirms or doubts them.

use super::{coins, digits, joined, key_of, prose, repeated, report, standard, xor};
use lincomp_capture::identify::scoring::{adaptive, experts::Predictors};
use lincomp_capture::identify::{Explanation, identify_capture};
use lincomp_capture::register::{Burst, Descrambler, Framing, Standard};
use lincomp_core::evidence::Doubt;
use lincomp_core::testing::Random;
use lincomp_core::{BitOrder, Sequence};

fn found(bits: &Sequence) -> Explanation {
    identify_capture(&bits.clone().into()).unwrap().best.unwrap()
}

fn in_noise(random: &mut Random, bursts: &[Sequence]) -> (Sequence, Vec<usize>) {
    let mut capture = zeros(0);
    let mut starts = Vec::new();
    for burst in bursts {
        let len = 4000 + random.below(999);
        capture = joined(&capture, &coins(random, len, 50));
        starts.push(capture.len());
        capture = joined(&capture, burst);
    }
    (joined(&capture, &coins(random, 4000, 50)), starts)
}

/// Sixteen-bit numbers, of which most are small.
fn telemetry(random: &mut Random, words: usize) -> Sequence {
    let bytes: Vec<_> = (0..words).flat_map(|_| (random.size(3000) as u16).to_be_bytes()).collect();
    Sequence::from_bytes(&bytes, BitOrder::Msb)
}

#[test]
fn the_adaptive_chances_sum_to_at_most_one_and_noise_saves_nothing() {
    let mut random = Random::new(20);
    let history = [vec![0; 9], b"some text, 1 2 3".to_vec(), (7..90).collect(), vec![0xff, 3, 0xff, 4]].concat();
    for len in 0..history.len() {
        let chance = |next: u8| {
            let mut predictor = Predictors::default();
            history[..len].iter().for_each(|&byte| _ = predictor.costs([byte; 8]));
            (-predictor.costs([next; 8])[5]).exp2()
        };
        assert!((0..=u8::MAX).map(chance).sum::<f32>() < 1.001, "{len}");
    }
    assert!(adaptive::length(&coins(&mut random, 100_000, 50)) > 99_950.0);
    let counter = Sequence::from_bytes(&(0..=u8::MAX).collect::<Vec<_>>(), BitOrder::Msb);
    assert!(adaptive::length(&joined(&coins(&mut random, 1003, 50), &counter)) < 1003.0 + 200.0);
}

#[test]
fn each_burst_of_an_additive_standard_is_found_and_undone() {
    let mut random = Random::new(21);
    for (name, is_turned) in [("ccsds", false), ("pn9", true), ("dvb", false), ("usb3", true)] {
        let data: Vec<_> = (0..3).map(|_| telemetry(&mut random, 60)).collect();
        let key = if is_turned { standard(name, 960).in_other_bit_order() } else { standard(name, 960) };
        let (capture, starts) = in_noise(&mut random, &data.iter().map(|data| xor(data, &key)).collect::<Vec<_>>());
        let best = found(&capture);
        assert_eq!(best.bursts().iter().map(|burst| burst.start).collect::<Vec<_>>(), starts, "{name}");
        assert_eq!(best.doubts(), []);

        let bursts = starts.iter().map(|&start| Burst { start: start as u64, end: Some(start as u64 + 960) }).collect();
        let framing = Framing { bursts, key_order: is_turned.then_some(BitOrder::Lsb), ..Framing::default() };
        let descrambler = Descrambler::additive(&best.register().unwrap()).unwrap().with_framing(framing);
        assert_eq!(descrambler.unwrap().packets_of(&capture.into()).unwrap().0, data);
    }
}

#[test]
fn a_packet_that_is_sent_again_is_no_evidence() {
    let mut random = Random::new(22);
    for _ in 0..5 {
        let packet = coins(&mut random, 600, 50);
        let (capture, _) = in_noise(&mut random, &vec![packet; 12]);
        assert_eq!(identify_capture(&capture.into()).unwrap().best, None);
    }
}

#[test]
fn a_good_crc_confirms_an_hdlc_frame_and_its_line_code() {
    let mut random = Random::new(23);
    let mut frame: Vec<bool> = (0..8 * 40).map(|_| random.below(2) == 1).collect();
    let crc = frame.iter().fold(0xffffu16, |crc, &bit| crc >> 1 ^ (u16::from((crc & 1 == 1) != bit) * 0x8408));
    frame.extend((0..16).map(|place| crc >> place & 1 == 0));
    let mut stuffed = Vec::new();
    for bit in frame {
        stuffed.push(bit);
        stuffed.extend(stuffed.ends_with(&[true; 5]).then_some(false));
    }
    let flags = repeated(&Sequence::from_bytes(&[0x7e], BitOrder::Msb), 8 * 20);
    let data = joined(&joined(&flags, &Sequence::from_bits(stuffed)), &flags.part(0, 16));
    let (mut level, mut line) = (false, vec![false; 17]);
    for bit in data.iter() {
        level ^= bit.is_zero();
        line.push(level ^ line[line.len() - 12] ^ line[line.len() - 17]);
    }
    let report = report(&digits(&in_noise(&mut random, &[Sequence::from_bits(line)]).0), false);
    let keys = ["connection_hex", "line_code", "inverted", "confirmed_by"].map(|key| key_of(&report, key));
    assert_eq!(keys, ["0x21001", "nrzi", "true", "hdlc-crc"]);
}

#[test]
fn one_idle_stretch_gives_both_kinds_with_the_standards_own_first() {
    let mut random = Random::new(24);
    for (name, is_additive) in [("prbs23", true), ("g3ruh", false)] {
        let connection = Standard::named(name).unwrap().connection.clone();
        let state = coins(&mut random, connection.len() - 1, 50);
        let register = lincomp_capture::register::Register::new(connection, Some(state)).unwrap();
        let (capture, _) = in_noise(&mut random, &[super::output(&register, 500)]);
        let all = identify_capture(&capture.into()).unwrap();
        let best = all.best.unwrap();
        assert!(best.doubts().contains(&Doubt::Kind), "{name}");
        // A standard of each kind has the polynomial of PRBS23.
        assert!(is_additive || best.state.is_empty());
        assert_ne!(best.state.is_empty(), all.alternatives[0].state.is_empty());
    }
}

#[test]
fn text_in_one_burst_is_enough() {
    let mut random = Random::new(25);
    let burst = xor(&prose(&mut random, 60), &standard("pn9", 480));
    let (capture, starts) = in_noise(&mut random, &[burst]);
    let report = report(&digits(&capture), false);
    assert_eq!([key_of(&report, "start"), key_of(&report, "data")], [starts[0].to_string(), "text".into()]);
}

fn zeros(len: usize) -> Sequence {
    Sequence::zeros(&lincomp::Field::binary(), len)
}
