use super::*;
use lincomp_core::settings::Scalar;
use lincomp_core::testing::{Random, fields};
use lincomp_core::{BitOrder, Field, Polynomial, Sequence};
use lincomp_input::Options;
use std::collections::HashMap;

fn random_register(random: &mut Random, field: &Field, length: usize) -> Register {
    let connection = Sequence::unit(field).plus_multiple(&1.into(), &random.sequence(field, length), 1);
    Register::new(Polynomial::new(connection), Some(random.sequence(field, length))).unwrap()
}

fn output(register: &Register, len: usize) -> Sequence {
    register.generate(len as u64).unwrap().into_sequence().unwrap()
}

#[test]
fn a_register_written_from_each_notation_gives_the_same_bits() {
    let mut random = Random::new(1);
    let standards = Standard::all()
        .iter()
        .filter(|standard| standard.state.is_some())
        .map(|standard| Register::from(standard).with_inversion(false).unwrap());
    for register in standards.chain((1..=64).map(|length| random_register(&mut random, &Field::binary(), length))) {
        let notations: HashMap<_, _> = notations::all(&register).into_iter().collect();
        let number = |name: &str| u128::from_str_radix(&notations[name][2..], 16).unwrap();
        let list =
            |name: &str| notations[name].split(',').filter_map(|item| item.parse::<usize>().ok()).collect::<Vec<_>>();
        let (length, expected) = (register.length(), output(&register, 300));
        let run = |mut state: u128, step: &dyn Fn(u128) -> (u128, u128)| {
            Sequence::from_bits((0..300).map(|_| {
                let out;
                (out, state) = step(state);
                out & 1 == 1
            }))
        };
        let (top, all) = (length - 1, (1u128 << length) - 1);
        let taps = list("fibonacci_taps");
        assert_eq!(
            run(number("fibonacci_seed"), &|r| (
                r >> top,
                (r << 1 | taps.iter().fold(0, |sum, tap| sum ^ r >> (tap - 1) & 1)) & all
            )),
            expected
        );
        assert_eq!(
            run(number("galois_right_seed"), &|r| (r, r >> 1 ^ (number("galois_right_mask") * (r & 1)))),
            expected
        );
        assert_eq!(
            run(number("galois_left_seed"), &|r| (r >> top, r << 1 & all ^ (number("galois_left_mask") * (r >> top)))),
            expected
        );
        let (mask, shift) = (number("gnuradio_mask"), list("gnuradio_length")[0]);
        assert_eq!(
            run(number("gnuradio_seed"), &|r| (r, r >> 1 | u128::from((r & mask).count_ones() % 2) << shift)),
            expected
        );
        assert!(!notations.contains_key("koopman") || number("koopman") << 1 | 1 == number("connection_hex"));
        assert!(
            (length..300).all(|k| list("delays")
                .iter()
                .chain([&0])
                .filter(|&delay| !expected.at(k - delay).is_zero())
                .count()
                % 2
                == 0)
        );
    }
}

#[test]
fn standards_begin_with_their_published_bytes() {
    assert_eq!(Standard::all().len(), include_str!("standards.tsv").lines().count() - 1);
    for (name, bytes) in [
        ("dvb", 0x03f6_0834u32),
        ("ccsds", 0xff48_0ec0),
        ("usb3", 0xff17_c014),
        ("sata", 0x8d76_d2c2),
        ("pn9", 0xffe1_1d9a),
        ("pcie3", 0x6cbd_9498),
        ("ccsds-17", 0x1c71_b91b),
        ("ccsds-tc", 0xff39_9e5a),
        ("cd-rom", 0x0180_0060),
        ("dab", 0x07be_2e64),
        ("pn9-ccitt", 0xff87_b859),
        ("xn297", 0xe3b1_4bea),
        ("ysf", 0x93d7_5121),
        ("gvar", 0x01fd_fe05),
    ] {
        let register = Register::from(Standard::named(name).unwrap());
        assert_eq!(output(&register, 32).to_bytes(register.bit_order()).unwrap(), bytes.to_be_bytes());
    }
    for standard in Standard::all() {
        let is_primitive = Register::from(standard).describe().unwrap().primitive;
        assert_eq!(is_primitive, Some(standard.name != "x43"), "{}", standard.name);
    }
}

#[test]
fn factors_multiply_back_and_are_irreducible() {
    let mut random = Random::new(2);
    for field in fields().filter(|field| !field.is_rational()) {
        let [a, b] = [2, if field.bits() < 10 { 70 } else { 3 }]
            .map(|length| random_register(&mut random, &field, length).minimal_polynomial());
        let product = (0..6).fold(b.scaled(&1.into(), 1), |product, _| product.times(&a));
        let factors = lincomp_core::poly::factor(&product, &field.size().unwrap()).unwrap();
        let repeated = factors.iter().flat_map(|(factor, count)| std::iter::repeat_n(factor, *count));
        assert_eq!(repeated.fold(Polynomial::power_of_x(&field, 0), |product, factor| product.times(factor)), product);
        for (factor, _) in factors.iter().filter(|factor| field.degree() == 1 && factor.0.len() > 2) {
            assert!(
                Field::with_modulus(&format!("{}^{}", field.p(), factor.len() - 1), &factor.to_string()).is_ok(),
                "{factor:?}"
            );
        }
    }
}

#[test]
fn periods_are_those_found_by_stepping() {
    let mut random = Random::new(3);
    for (field, longest) in [("2", 11), ("3", 6), ("4", 5), ("9", 3)] {
        let field: Field = field.parse().unwrap();
        for round in 0..60 {
            let connection = random_register(&mut random, &field, 1 + round % longest).connection;
            let degree = connection.len() - 1;
            let impulse = connection
                .series_inverse(5000)
                .coefficients()
                .part(0, 5000)
                .scaled(&1.into(), degree.saturating_sub(1));
            let period = (1..4000).find(|&period| impulse.part(period, degree) == impulse.part(0, degree)).unwrap();
            assert_eq!(Register::new(connection, None).unwrap().describe().unwrap().period, Some(period.into()));
        }
    }
}

#[test]
fn a_period_that_needs_a_hard_factoring_is_unknown() {
    let describe =
        |text| Register::new(Polynomial::parse(&Field::binary(), text).unwrap(), None).unwrap().describe().unwrap();
    assert_eq!(describe("x^128 + x^7 + x^2 + x + 1").period, Some(u128::MAX.into()));
    let hard = describe("x^137 + x^21 + 1");
    assert!(hard.irreducible && hard.primitive.is_none() && hard.period.is_none());
}

#[test]
fn descrambling_in_pieces_undoes_scrambling() {
    let (mut random, field) = (Random::new(4), Field::binary());
    for length in [1, 17, 58, 200] {
        let (register, data) = (
            random_register(&mut random, &field, length).with_inversion(length == 17).unwrap(),
            random.sequence(&field, 150_000),
        );
        let divided = register.connection.series_inverse(data.len()).segment(
            &inverted_if(register.inverted, data.clone()),
            0,
            data.len(),
        );
        let added = data.plus_multiple(&1.into(), &output(&register, data.len()), 0);
        for (descrambler, scrambled) in
            [(Descrambler::additive(&register), added), (Descrambler::self_synchronising(&register), divided)]
        {
            let (mut descrambler, mut plain) = (descrambler.unwrap(), Sequence::from_bits([]));
            while plain.len() < data.len() {
                plain
                    .append(
                        &descrambler.apply(&scrambled.slice(plain.len()..plain.len() + random.size(70_000))).unwrap(),
                    )
                    .unwrap();
            }
            assert!(plain == data);
        }
    }
}

#[test]
fn every_notation_that_is_printed_is_read_back() {
    let mut random = Random::new(8);
    for length in (1..=70).chain([200]) {
        let register = random_register(&mut random, &Field::binary(), length);
        let printed: HashMap<_, _> = notations::all(&register).into_iter().collect();
        let text = |name: &str| printed.get(name).cloned();
        let seeded = |seed| RegisterOptions { seed: text(seed), length: Some(length as u64), ..Default::default() };
        let gnuradio = (length <= 64)
            .then(|| ["mask", "seed", "length"].map(|part| text(&format!("gnuradio_{part}")).unwrap()).join(","));
        let named = [
            Some(RegisterOptions { fibonacci: text("fibonacci_taps").map(Into::into), ..seeded("fibonacci_seed") }),
            Some(RegisterOptions { galois_right: text("galois_right_mask"), ..seeded("galois_right_seed") }),
            Some(RegisterOptions { galois_left: text("galois_left_mask"), ..seeded("galois_left_seed") }),
            text("koopman").map(|mask| RegisterOptions {
                koopman: Some(mask),
                length: None,
                ..seeded("galois_right_seed")
            }),
            gnuradio.map(|numbers| RegisterOptions { gnuradio: Some(numbers.into()), ..Default::default() }),
        ];
        for options in named.into_iter().flatten() {
            assert_eq!(Register::from_options(&options).unwrap(), register, "{options:?}");
        }
    }
}

#[test]
fn gold_codes_are_known_by_their_first_bits() {
    // IS-GPS-200 gives the first ten chips of each code in octal.
    for (prn, chips) in [(1, 0o1440), (2, 0o1620), (19, 0o1633), (32, 0o1712)] {
        let register = Code::GpsCa { prn }.register().unwrap();
        assert_eq!(output(&register, 10).reversed().bits(), [chips]);
        let later = output(&register, 500).part(480, 20);
        assert_eq!(Code::of(&register.connection, &later).unwrap(), Some(Code::GpsCa { prn }));
    }
    let code = Code::Lte { c_init: 0x1762_4ccc };
    let register = code.register().unwrap();
    assert_eq!(output(&register, 24).to_bytes(BitOrder::Msb).unwrap(), [0x4c, 0x25, 0xd7]);
    assert_eq!(Code::of(&register.connection, register.state().unwrap()).unwrap(), Some(code));
    assert_eq!(Code::of(&register.connection, &output(&register, 70).part(1, 62)).unwrap(), None);
}

fn joined((packets, _): (Vec<Sequence>, BitOrder)) -> Sequence {
    packets.iter().flatten().map(|bit| !bit.is_zero()).collect()
}

fn framed(framing: &Framing) -> Descrambler {
    Descrambler::additive(&Standard::named("prbs11").unwrap().into()).unwrap().with_framing(framing.clone()).unwrap()
}

/// With the blocks cut anywhere.
fn in_pieces(framing: &Framing, capture: &Sequence, random: &mut Random) -> Sequence {
    let mut descrambler = framed(framing);
    let mut plain = Sequence::from_bits([]);
    let mut start = 0;
    while start < capture.len() {
        let end = start + random.size(3000);
        plain.append(&descrambler.apply(&capture.slice(start..end)).unwrap()).unwrap();
        start = end;
    }
    plain.append(&descrambler.packets_of(&capture.part(0, 0).into()).map(joined).unwrap()).unwrap();
    plain
}

#[test]
fn frames_are_descrambled_as_they_are_bit_by_bit() {
    let mut random = Random::new(9);
    let key = output(&Standard::named("prbs11").unwrap().into(), 10_000);
    for round in 0..60 {
        let frame = 1 + random.size(9000);
        let (header, first) = (random.size(frame - 1), random.below(frame));
        let turns = round % 2 == 1;
        let framing = Framing {
            frame: Some(frame as u64),
            header: Some(header as u64),
            frame_start: Some(first as u64),
            key_order: turns.then_some(BitOrder::Lsb),
            ..Default::default()
        };
        let data = random.sequence(&Field::binary(), 20_000);
        let key_at = |place: usize| {
            let step = ((place + frame - first) % frame).checked_sub(header);
            step.is_some_and(|step| !key.at(if turns { step ^ 7 } else { step }).is_zero())
        };
        let capture = data.plus_multiple(&1.into(), &Sequence::from_bits((0..data.len()).map(key_at)), 0);
        assert!(in_pieces(&framing, &capture, &mut random) == data, "{framing:?}");
    }
}

#[test]
fn slips_a_clock_and_a_line_code_are_undone_together() {
    let mut random = Random::new(10);
    let data = random.sequence(&Field::binary(), 3000);
    let sent = data.plus_multiple(&1.into(), &output(&Standard::named("prbs11").unwrap().into(), 3000), 0);
    let mut slipped: Vec<_> = sent.iter().map(|bit| !bit.is_zero()).collect();
    slipped.splice(2000..2000, [true, false]);
    slipped.drain(700..703);
    let chips: Vec<_> = slipped.into_iter().flat_map(|bit| [bit, !bit]).collect();
    let capture = Sequence::from_bits(
        (0..(chips.len() as f64 * 4.7) as usize).map(|sample| chips[(sample as f64 / 4.7) as usize]),
    );
    let framing = Framing {
        oversampling: Some(4.7),
        line_code: Some(LineCode::Manchester),
        slips: vec![Slip { position: 700, bits: -3 }, Slip { position: 1997, bits: 2 }],
        ..Default::default()
    };
    let expected =
        Sequence::from_bits((0..3000).map(|place| !(700..703).contains(&place) && !data.at(place).is_zero()));
    assert!(in_pieces(&framing, &capture, &mut random) == expected);
}

#[test]
fn a_sync_word_starts_each_packet_at_any_bit() {
    let mut random = Random::new(11);
    let key = output(&Standard::named("prbs11").unwrap().into(), 400);
    let sync = Sequence::from_bytes(&[0x1a, 0xcf, 0xfc, 0x1d, 0x5e], BitOrder::Msb);
    for frame in [None, Some(333)] {
        let packets: Vec<_> = (0..300).map(|round| random.sequence(&Field::binary(), frame.unwrap_or(round))).collect();
        let mut capture = random.sequence(&Field::binary(), 13);
        for packet in &packets {
            capture.append(&sync).unwrap();
            capture.append(&key.part(0, packet.len()).plus_multiple(&1.into(), packet, 0)).unwrap();
            capture
                .append(&random.sequence(&Field::binary(), frame.map_or(0, |_| packet.bits()[0] as usize % 20)))
                .unwrap();
        }
        let framing = Framing {
            sync: Scalar::parse("1acffc1d5e").ok(),
            frame: frame.map(|frame| frame as u64),
            ..Default::default()
        };
        assert!(framed(&framing).packets_of(&capture.clone().into()).unwrap().0 == packets);
        assert!(
            in_pieces(&framing, &capture, &mut random)
                == framed(&framing).packets_of(&capture.into()).map(joined).unwrap()
        );
    }
}

#[test]
fn lines_stay_apart_and_one_with_no_sync_word_is_left_empty() {
    let mut descrambler = framed(&Framing { sync: Scalar::parse("2dd4").ok(), ..Default::default() });
    let options = Options { packets: true, ..descrambler.reading(&Options::default(), None) };
    let mut lines = vec![String::new()];
    let sink = |block: Sequence, _, ends_packet: bool| {
        *lines.last_mut().unwrap() += &block.to_string();
        lines.extend(ends_packet.then(String::new));
        Ok(())
    };
    let input = descrambler.stream_packets("aa2dd4fe\n# none\n1234\n\n2dd47f\n".as_bytes(), &options, sink).unwrap();
    assert_eq!(lines, ["0,0,0,0,0,0,0,1", "", "1,0,0,0,0,0,0,0", ""]);
    assert!(input.remarks()[0].to_string().starts_with("no sync word is on 1 of the lines"));
}
