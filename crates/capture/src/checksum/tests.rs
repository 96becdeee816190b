use super::bits::{Bits, mask, reversed};
use super::catalogue::{ENTRIES, Entry};
use super::ring::Ring;
use super::{Kind, find_checks};
use lincomp_core::testing::{Random, trials};
use lincomp_core::{BitOrder, Polynomial, Sequence};

fn bytes(random: &mut Random, count: usize) -> Vec<u8> {
    (0..count).map(|_| random.below(256) as u8).collect()
}

fn packet(bytes: &[u8]) -> Sequence {
    Sequence::from_bytes(bytes, BitOrder::Msb)
}

/// A bit at a time, as the catalogue defines it.
fn crc(entry: &Entry, message: &[u8]) -> u64 {
    let width = entry.polynomial.ilog2() as usize;
    let mut register = u128::from(entry.init);
    for &byte in message {
        for bit in (0..8).map(|place| byte >> if entry.reflect_in { place } else { 7 - place } & 1) {
            register = register << 1 ^ u128::from(bit) << width;
            register ^= (register >> width) * entry.polynomial;
        }
    }
    entry.xorout ^ if entry.reflect_out { reversed(register as u64, width) } else { register as u64 }
}

fn with_crc(entry: &Entry, mut message: Vec<u8>) -> Vec<u8> {
    let (value, count) = (crc(entry, &message), entry.polynomial.ilog2() as usize / 8);
    match entry.reflect_out {
        true => message.extend(&value.to_le_bytes()[..count]),
        false => message.extend(&value.to_be_bytes()[8 - count..]),
    }
    message
}

fn named(name: &str) -> &'static Entry {
    ENTRIES.iter().find(|entry| entry.name() == name).unwrap()
}

#[test]
fn the_plain_crc_gives_the_published_check_values() {
    assert_eq!(crc(named("CRC-32/ISO-HDLC"), b"123456789"), 0xcbf4_3926);
    assert_eq!(crc(named("CRC-16/IBM-3740"), b"123456789"), 0x29b1);
}

#[test]
fn every_crc_of_whole_bytes_is_named_from_ten_packets_of_three_lengths() {
    let mut random = Random::new(1);
    for entry in ENTRIES.iter().filter(|entry| entry.polynomial.ilog2() % 8 == 0) {
        let mut made = |len: usize| packet(&with_crc(entry, bytes(&mut random, len)));
        let packets = [6, 6, 6, 6, 9, 9, 9, 14, 14, 14].map(&mut made);
        let found = find_checks(&packets).unwrap();
        assert!(
            found.checks.len() == 1 && found.checks[0].names().contains(&entry.name()),
            "{}: {found:?}",
            entry.name()
        );
        let other = made(23);
        assert_eq!(
            (found.completed(&other), found.doubts(std::slice::from_ref(&other))),
            (Some(other), Vec::new()),
            "{}",
            entry.name()
        );
    }
}

#[test]
fn a_crc_of_any_width_is_found_at_any_bit_despite_a_wrong_packet() {
    let mut random = Random::new(2);
    for width in 4..=64 {
        let ring = Ring::new(1 << width | u128::from(random.word() & mask(width)) | 3);
        let (header, len, trailer) = (random.below(20), 30 + random.below(40), random.below(12));
        let mut made = || {
            let mut bits = Bits::of(&packet(&bytes(&mut random, 20))).slice(0..header + len + width + trailer);
            (0..header).chain(bits.len - trailer..bits.len).for_each(|place| bits.set(place, 1, place as u64 % 2));
            bits.set(
                header + len,
                width,
                ring.product(ring.remainder(&bits.slice(header..header + len)), ring.crc_key()) ^ 5,
            );
            bits
        };
        let mut packets: Vec<_> = (0..24).map(|_| made()).collect();
        let flipped = packets[7].get(header + 9, 1) ^ 1;
        packets[7].set(header + 9, 1, flipped);
        let found = find_checks(&Vec::from_iter(packets.iter().map(Bits::to_sequence))).unwrap();
        let (whole, mut blank) = (made().to_sequence(), Bits::default());
        blank.clone_from(&Bits::of(&whole));
        blank.set(header + len, width, 0);
        assert_eq!(
            (found.completed(&blank.to_sequence()), &found.outliers[..]),
            (Some(whole), &[7][..]),
            "width {width}"
        );
    }
}

#[test]
fn a_sum_over_a_crc_gives_both() {
    let mut random = Random::new(3);
    let mut made = || {
        let mut all = with_crc(named("CRC-8/NRSC-5"), bytes(&mut random, 5));
        all.push(all.iter().fold(0u8, |sum, &byte| sum.wrapping_add(byte)));
        all
    };
    let found = find_checks(&Vec::from_iter((0..9).map(|_| packet(&made())))).unwrap();
    assert_eq!(Vec::from_iter(found.checks.iter().map(|check| check.kind())), [Kind::Crc, Kind::Sum]);
    let whole = made();
    assert_eq!(found.completed(&packet(&[&whole[..5], &[0, 0]].concat())), Some(packet(&whole)));
}

#[test]
fn a_rare_change_in_a_long_log_shows_what_is_covered() {
    let mut random = Random::new(4);
    let mut made = |number: usize| {
        let own = with_crc(named("CRC-8/SMBUS"), [vec![9, 9], bytes(&mut random, 4)].concat());
        packet(&[vec![if number % 500 == 77 { 1 } else { 0 }], own].concat())
    };
    let found = find_checks(&Vec::from_iter((0..2000).map(&mut made))).unwrap();
    assert_eq!((found.outliers.len(), found.checks[0].layout.covers[0].index()), (0, Some(8)));
}

#[test]
fn a_length_that_was_not_seen_gets_no_check_if_its_constant_is_unknown() {
    let mut random = Random::new(5);
    let entry = Entry { init: 0x1d0e, xorout: 0x5a31, ..*named("CRC-16/XMODEM") };
    let found = find_checks(&Vec::from_iter((0..8).map(|_| packet(&with_crc(&entry, bytes(&mut random, 7)))))).unwrap();
    assert_eq!((found.checks[0].init_and_xorout(), found.completed(&packet(&[3; 12]))), (None, None));
}

/// Packets with no check: random, with counters, with readings that drift, or with a copied field.
fn without_check(random: &mut Random, kind: usize) -> Vec<Sequence> {
    let (len, count) = (5 + random.below(10), 4 + random.below(22));
    let (mut own, steps) = (bytes(random, len), bytes(random, len));
    let (source, copy) = (random.below(len - 3), 1 + random.below(2));
    let mut next = |number: usize| {
        for (place, byte) in own.iter_mut().enumerate() {
            *byte = match (kind, steps[place] % 4) {
                (0, _) => random.below(256) as u8,
                (_, 0) => *byte,
                (1, _) => byte.wrapping_add(steps[place] / 4 % 4),
                (_, 1) if place == 1 => number as u8,
                _ => {
                    byte.wrapping_add(random.below(9) as u8).wrapping_sub(4)
                        ^ if kind == 3 { random.below(32) as u8 } else { 0 }
                }
            };
        }
        if kind == 3 {
            own.copy_within(source..source + copy, len - copy);
        }
        packet(&own)
    };
    (0..count).map(&mut next).collect()
}

#[test]
fn packets_with_no_check_give_none_without_a_doubt() {
    let mut random = Random::new(6);
    let mut doubted = 0;
    let count = trials(200, 2000);
    for trial in 0..count {
        let packets = without_check(&mut random, trial % 4);
        let found = find_checks(&packets).unwrap();
        assert!(found.checks.iter().all(|check| !check.doubts.is_empty()), "{packets:?}: {found:?}");
        doubted += usize::from(!found.checks.is_empty());
    }
    println!("{doubted} doubted finds in {count}");
    assert!(doubted <= count / 100);
}

#[test]
fn a_gcd_is_that_of_euclid_at_every_size() {
    let mut random = Random::new(7);
    let mut odd = |len: usize| {
        let middle: Vec<_> = (0..len).map(|_| random.below(2) == 1).collect();
        Polynomial::new(Sequence::from_bits([true].into_iter().chain(middle).chain([true])))
    };
    let bits = |own: &Polynomial| super::Bits { words: own.coefficients().bits().into(), len: own.len() };
    for lens in
        [[3, 9, 9], [15, 100, 30], [31, 360, 350], [31, 400, 400], [0, 900, 500], [600, 70, 0], [63, 3000, 2999]]
    {
        let [common, a, b] = lens.map(&mut odd);
        let (a, b) = (a.times(&common), b.times(&common));
        assert_eq!(bits(&a).gcd(bits(&b)).xor(&bits(&a.gcd(&b))).degree(), None, "{lens:?}");
    }
}
