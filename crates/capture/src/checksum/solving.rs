//! The rules that one layout may have, from the differences between packets.
//!
//! Write a difference as a message m and a check c. For a CRC, g divides each m x^w + c. For a digest it divides each
//! m c' + m' c, and the key then follows by a linear solve. One wrong packet would spoil a gcd. So a gcd is begun at a few
//! places, and passes over any difference that would leave it too small.

use super::bits::{Bits, exact_quotient};
use super::catalogue;
use super::check::CheckRule;
use super::layout::Layout;
use super::ring::{Ring, Unknown};
use super::views::{CheckFamily, View};

/// A gcd takes no more differences than this. The rest are for the judge.
const MOST_DIFFERENCES: usize = 16;
/// A gcd of up to this many degrees too many is split by trial division. Of a larger one, only listed factors are tried.
const MOST_EXCESS: usize = 8;

/// Adds to `work` about the steps that it took.
pub fn rules(view: &View, family: CheckFamily, layout: &Layout, work: &mut usize) -> Vec<CheckRule> {
    if family == CheckFamily::Sum {
        *work += 300;
        return sums(view, layout);
    }
    let count = view.differences.len();
    let starts = if count > 8 { 4 } else { count.div_ceil(2).clamp(1, 3) };
    let mut rules = Vec::<CheckRule>::new();
    for start in (0..starts).map(|start| start * count / starts) {
        let in_turn = (0..count).filter_map(|place| layout.parts(&view.differences[(start + place) % count]));
        let changes = in_turn.filter(|(message, value)| *value != 0 || message.degree().is_some());
        let Some(common) = Common::of(changes.take(MOST_DIFFERENCES), family, layout.width, work) else { continue };
        for rule in common.rules(family, layout.width) {
            let name = |rule: &CheckRule| {
                if let CheckRule::Linear { ring, key } = rule { Some((ring.polynomial, *key)) } else { None }
            };
            rules.extend((!rules.iter().any(|other| name(other) == name(&rule))).then_some(rule));
        }
        if common.passed_over == 0 {
            break;
        }
    }
    rules
}

/// A gcd, and the differences that it holds for.
#[derive(Default)]
struct Common {
    gcd: Bits,
    taken: Vec<(Bits, u64)>,
    /// Those that narrowed it down, and those that would have left too little.
    telling: usize,
    passed_over: usize,
}

impl Common {
    fn of(
        differences: impl Iterator<Item = (Bits, u64)>,
        family: CheckFamily,
        width: usize,
        work: &mut usize,
    ) -> Option<Self> {
        let mut common = Self::default();
        for (message, value) in differences {
            let mut multiple = Bits::default();
            match (family, common.taken.first()) {
                (CheckFamily::Crc, _) => {
                    (0..).step_by(64).zip(&message.words).for_each(|(low, &word)| multiple.add_word(word, low + width));
                    multiple.add_word(value, 0);
                }
                (_, Some(first)) => {
                    multiple.add_product(&message, first.1);
                    multiple.add_product(&first.0, value);
                }
                // The first difference is paired with each of the others, which needs a check that changes.
                (_, None) if value == 0 => return None,
                (_, None) => {}
            }
            *work += 30 + if common.telling > 0 { message.len * message.words.len().div_ceil(2) } else { 0 };
            if multiple.degree().is_some() {
                let gcd = common.gcd.clone().gcd(multiple);
                if gcd.degree() < Some(width) {
                    common.passed_over += 1;
                    if common.telling <= 1 || common.passed_over > common.telling {
                        return None;
                    }
                    continue;
                }
                (common.gcd, common.telling) = (gcd, common.telling + 1);
            }
            common.taken.push((message, value));
        }
        (2 * common.passed_over <= common.taken.len() + 1 && (family == CheckFamily::Crc || common.telling > 0))
            .then_some(common)
    }

    fn rules(&self, family: CheckFamily, width: usize) -> Vec<CheckRule> {
        let crc = |ring: Ring| CheckRule::Linear { key: ring.crc_key(), ring };
        let divides = |ring: &Ring| ring.remainder(&self.gcd) == 0;
        let xor = Ring::new(1 << width | 1);
        let mut rings: Vec<_> = catalogue::rings(width).filter(|ring| divides(ring)).cloned().collect();
        if divides(&xor) && self.telling > 0 {
            // Copies and XORs make every factor of x^w + 1 look like a CRC's.
            return Vec::from_iter((family == CheckFamily::Crc && width.is_power_of_two()).then(|| crc(xor)));
        }
        let mut more = Vec::new();
        if family == CheckFamily::Digest {
            more.extend(
                catalogue::rings(width)
                    .map(Ring::reciprocal)
                    .filter(|&own| self.gcd.clone().gcd(of_wide(own)).low() == own),
            );
        }
        if let Some(excess) = self.gcd.degree().map(|degree| degree - width).filter(|&excess| excess <= MOST_EXCESS) {
            let cofactors = ((1 << excess) | 1..2 << excess).step_by(2).filter(|_| self.telling > 1 || excess == 0);
            more.extend(cofactors.filter_map(|cofactor| exact_quotient(self.gcd.low(), cofactor)));
        }
        for polynomial in more {
            rings.extend(rings.iter().all(|ring| ring.polynomial != polynomial).then(|| Ring::new(polynomial)));
        }
        let digest = |ring: Ring| {
            let mut key = Unknown::any(&ring);
            let misses =
                self.taken.iter().filter(|(message, value)| !key.constrain(&ring, ring.remainder(message), *value));
            (misses.count() <= 2 && ![0, ring.crc_key()].contains(&key.value))
                .then_some(CheckRule::Linear { ring, key: key.value })
        };
        if family == CheckFamily::Crc {
            rings.into_iter().map(crc).collect()
        } else {
            rings.into_iter().filter_map(digest).collect()
        }
    }
}

fn of_wide(polynomial: u128) -> Bits {
    Bits { words: smallvec::smallvec![polynomial as u64, (polynomial >> 64) as u64], len: 128 }
}

/// The sums under which enough neighbours among the first packets have one constant. With no neighbours, all are tried.
fn sums(view: &View, layout: &Layout) -> Vec<CheckRule> {
    let rules = [0, 1, 2, 3].map(|own| CheckRule::Sum { is_negated: own % 2 == 1, is_end_around: own >= 2 });
    let constants = |packet: &Bits| {
        layout.parts(packet).map(|(message, value)| rules.each_ref().map(|rule| rule.constant(layout, &message, value)))
    };
    let (mut pairs, mut agreeing) = (0, [0; 4]);
    for group in view.groups.iter().filter(|group| group.len() > 1).take(4) {
        let own: Vec<_> = group.iter().take(9 - pairs.min(8)).filter_map(constants).collect();
        for pair in own.windows(2) {
            pairs += 1;
            (0..rules.len()).for_each(|rule| agreeing[rule] += usize::from(pair[0][rule] == pair[1][rule]));
        }
    }
    // Only a sum of bytes into 8 bits may have an end-around carry. Modulo a smaller number, such as 15,
    // mere counters often add up.
    let is_used = |rule: &CheckRule| !rule.is_end_around() || (layout.width, layout.unit) == (8, 8);
    rules.into_iter().zip(agreeing).filter(|own| is_used(&own.0) && 3 * own.1 >= pairs).map(|own| own.0).collect()
}
