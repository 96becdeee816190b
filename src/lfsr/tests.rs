use super::*;
use crate::arch::Isa;
use crate::testing::{Random, fields_on};
use crate::{BitOrder, Field, Polynomial, Sequence};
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
    ] {
        let register = Register::from(Standard::named(name).unwrap());
        assert_eq!(output(&register, 32).to_bytes(register.bit_order()).unwrap(), bytes.to_be_bytes());
    }
    assert!(
        Standard::all().iter().all(|standard| Register::from(standard).describe().unwrap().primitive == Some(true))
    );
}

#[test]
fn factors_multiply_back_and_are_irreducible() {
    let mut random = Random::new(2);
    for field in fields_on(Isa::active()).filter(|field| !field.is_rational()) {
        let [a, b] = [2, if field.bits() < 10 { 70 } else { 3 }]
            .map(|length| random_register(&mut random, &field, length).minimal_polynomial());
        let product = (0..6).fold(b.scaled(&1.into(), 1), |product, _| product.times(&a));
        let factors = crate::poly::factor(&product, &field.size().unwrap()).unwrap();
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
            &register::inverted_if(register.inverted, data.clone()),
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
fn noisy_standards_are_identified_with_their_offsets() {
    let mut random = Random::new(5);
    for standard in Standard::all() {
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
