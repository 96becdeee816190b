//! The evidence for a rule: the bits that it saves in the checks' fields, less the cost of naming it and its outliers.
//!
//! Only packets that are linearly independent count, and each for only as many bits as its field is hard to guess.

use super::bits::{Bits, reversed, short_gcd};
use super::catalogue;
use super::check::{Check, CheckRule, Kind};
use super::constants::{Accounts, Class, Constants, ConstantsAccount};
use super::layout::Layout;
use super::whitening::Overlay;
use lincomp_core::{Doubt, Result};
use statrs::function::gamma::ln_gamma;
use std::f64::consts::{LN_2, PI};

/// A check is found if it saves this many bits, and has no doubt if it saves that many.
pub const FOUND_BITS: f64 = 9.0;
const SURE_BITS: f64 = 18.0;
/// Constants that are given by a formula must save this much, since those of an 8-bit check often look usual by chance.
const MARGIN_BITS: f64 = 1.0;
const WHITENING_MARGIN_BITS: f64 = 3.0;
const SURE_WHITENING_BITS: f64 = 9.0;
/// What it costs to say that a sum's carries go round.
const END_AROUND_BITS: f64 = 2.0;
/// Accounts of the constants are compared on this many classes, and the rank is that of this many packets.
const COMPARED_CLASSES: usize = 8;
const RANKED_PACKETS: usize = 256;
/// One bit of a field is a copy if it agrees with a bit of the message in this many independent differences.
const COPIED_DIFFERENCES: usize = 10;
/// The most bytes that never vary, and are tried as a header that the check leaves out.
const LONGEST_HEADER: usize = 24;

/// The bits that each of some values of one bit takes to write: on their own, or as changes from the last.
pub fn entropy(bits: impl Iterator<Item = bool>) -> f64 {
    let (mut count, mut ones, mut changes, mut last) = (0, 0, 0, None);
    for bit in bits {
        (count, ones) = (count + 1, ones + usize::from(bit));
        changes += usize::from(last.replace(bit).is_some_and(|last| last != bit));
    }
    // The code of Krichevsky and Trofimov.
    let length = |count: usize, ones: usize| {
        (PI.ln() + ln_gamma(count as f64 + 1.0) - ln_gamma(ones as f64 + 0.5) - ln_gamma((count - ones) as f64 + 0.5))
            / LN_2
    };
    if count == 0 { 0.0 } else { (length(count, ones).min(2.0 + length(count - 1, changes)) / count as f64).min(1.0) }
}

/// A packet as a layout cuts it.
struct CutPacket<'a> {
    /// Its number among the packets.
    number: usize,
    packet: &'a Bits,
    message: Bits,
    value: u64,
    constant: u64,
}

/// A rule to weigh, with the cost of its layout.
pub struct Claim<'a> {
    pub rule: &'a CheckRule,
    pub layout: Layout,
    pub cost: f64,
    pub tries_whitening: bool,
}

/// What the differences within the classes show.
struct ClassDifferences {
    /// For each class, by how much it raises their rank.
    ranks: Vec<usize>,
    /// Some of them, as a message and a value.
    some: Vec<(Bits, u64)>,
}

impl Claim<'_> {
    /// The check, if it is found in these packets, which all differ. `work` counts the accounts of constants that were tried.
    pub fn judged(&self, packets: &[&Bits], work: &mut usize) -> Result<Option<Check>> {
        let (rule, layout) = (self.rule, &self.layout);
        let cut = |(number, &packet): (usize, &'_ _)| {
            let (message, value) = layout.parts(packet)?;
            Some(CutPacket { number, packet, constant: rule.constant(layout, &message, value), message, value })
        };
        let mut cuts: Vec<_> = packets.iter().enumerate().filter_map(cut).collect();
        cuts.sort_by_key(|cut| (cut.message.len, cut.constant));
        let mut classes: Vec<_> =
            cuts.chunk_by(|a, b| (a.message.len, a.constant) == (b.message.len, b.constant)).collect();
        classes.sort_by_key(|class| (std::cmp::Reverse(class.len()), class[0].number));
        let mut lens = std::collections::HashSet::new();
        let leads: Vec<_> = classes.iter().map(|class| lens.insert(class[0].message.len)).collect();
        let leading = || (0..classes.len()).filter(|&place| leads[place]);
        let is_most =
            |chosen: &[usize]| 3 * chosen.iter().map(|&place| classes[place].len()).sum::<usize>() >= 2 * packets.len();
        if !is_most(&Vec::from_iter(leading())) {
            return Ok(None);
        }

        let differences = ClassDifferences::of(&classes);
        let mut in_order: Vec<_> = leading().flat_map(|place| classes[place]).collect();
        in_order.sort_by_key(|cut| cut.number);
        let each = self.bits_in_each(&in_order, &differences);
        let outlier_bits = (packets.len() as f64).log2() + 1.0;
        let naming = self.cost
            + rule.ring().map_or(0.0, catalogue::cost)
            + if rule.is_end_around() { END_AROUND_BITS } else { 0.0 }
            + if rule.kind() == Kind::Digest { layout.width as f64 } else { 0.0 };
        let worth =
            |place: usize| (differences.ranks[place] + 1) as f64 * each + classes[place].len() as f64 * outlier_bits;
        let saved = |merit: f64| merit - packets.len() as f64 * outlier_bits - naming;
        if saved(leading().map(worth).sum()) < FOUND_BITS {
            return Ok(None);
        }

        // A list of constants says nothing of a packet that is alone in its length.
        let listed: Vec<_> = leading().filter(|&place| classes[place].len() > 1).collect();
        let of_list =
            |most: usize| listed.iter().filter(|&&place| place < most).map(|&place| worth(place) - each).sum::<f64>();
        let compared = classes.len().min(COMPARED_CLASSES);
        let some: Vec<_> =
            (0..compared).map(|place| Class { example: classes[place][0].packet, worth: worth(place) }).collect();
        let most_worth = leading().filter(|&place| place < compared).map(worth).sum();
        let floor = of_list(compared) - 1e-6;
        let mut accounts = Accounts { rule, classes: &some, constant_bits: each, most_worth, floor, best: None };
        let narrowed = self.narrowed(&differences, &classes);
        *work += compared
            * accounts.try_all(&narrowed, &Overlay::PLAIN.map(|(overlay, cost)| (overlay, cost + MARGIN_BITS)));
        let plain_merit = accounts.floor;
        if self.tries_whitening && matches!(rule.kind(), Kind::Crc | Kind::Digest) {
            accounts.floor += WHITENING_MARGIN_BITS;
            let longest = some.iter().map(|class| class.example.len).max().unwrap_or(0);
            accounts.try_all(&narrowed, &Overlay::whitenings(longest, accounts.room())?);
        }

        let of_length = |&place: &usize| (classes[place][0].message.len, classes[place][0].constant);
        let list = Constants::Listed(listed.iter().map(of_length).collect());
        let mut check = self.check(*layout, Overlay::Nothing, list, classes[0][0].packet);
        let (mut merit, mut passing) = (of_list(usize::MAX), listed.clone());
        if let Some(ConstantsAccount { layout, overlay, constants, cost, free, merit: own_merit }) = accounts.best {
            let mut own = self.check(layout, overlay, constants, classes[0][0].packet);
            let fitted: Vec<_> =
                (0..classes.len()).filter(|&place| own.passes(classes[place][0].packet) == Some(true)).collect();
            own.confirming_bits = fitted.len() as f64 * each - cost;
            if own.whitening().is_some() && own_merit - plain_merit < SURE_WHITENING_BITS {
                own.doubts.push(Doubt::FewTerms);
            }
            // Free constants fit any lone packets, which are then no more checked than by a list.
            let is_checked = fitted.len() > free || fitted.iter().all(|&place| classes[place].len() > 1);
            let total = fitted.iter().map(|&place| worth(place)).sum::<f64>() - cost;
            if is_checked && total > merit - 1e-6 {
                (check, merit, passing) = (own, total, fitted);
            }
        }
        let unchecked = leading().filter(|&place| check.passes(classes[place][0].packet).is_none());
        if saved(merit) < FOUND_BITS
            || passing.is_empty()
            || !is_most(&Vec::from_iter(passing.iter().copied().chain(unchecked)))
        {
            return Ok(None);
        }
        check.saved_bits = saved(merit);
        Ok(Some(described(check, &Vec::from_iter(passing.iter().map(|&place| classes[place])))))
    }

    fn check(&self, layout: Layout, overlay: Overlay, constants: Constants, example: &Bits) -> Check {
        let (rule, example) = (self.rule.clone(), example.clone());
        let (doubts, lengths) = (Vec::new(), Vec::new());
        Check {
            layout,
            rule,
            overlay,
            constants,
            example,
            doubts,
            lengths,
            saved_bits: 0.0,
            confirming_bits: 0.0,
            varying: 0..0,
        }
    }

    /// The bits that the rule saves in each independent packet.
    fn bits_in_each(&self, cuts: &[&CutPacket], differences: &ClassDifferences) -> f64 {
        let (width, some) = (self.layout.width, &differences.some);
        let is_a_copy = |low: usize, count: usize| {
            let part = |bits: u64| bits & super::bits::mask(count);
            let copies = |shift: usize, is_reversed: bool| {
                some.iter().all(|(message, value)| {
                    let own = part(lincomp_core::word_at(&message.words, shift));
                    part(value >> low) == if is_reversed { reversed(own, count) } else { own }
                })
            };
            let changes = some.iter().filter(|own| part(own.1 >> low) != 0).count();
            let has_enough = changes * count >= 16 || (changes > 0 && some.len() >= COPIED_DIFFERENCES);
            has_enough && (0..some[0].0.len).any(|shift| copies(shift, false) || copies(shift, true))
        };
        let bytes = (0..width).step_by(8).map(|low| low..width.min(low + 8));
        let own_bits =
            bytes.filter(|byte| !is_a_copy(byte.start, byte.len())).flatten().filter(|&bit| !is_a_copy(bit, 1));
        // A sum's top byte may never change, and then any byte that never changes would pass for it.
        let changed = cuts.iter().fold(0, |changed, cut| changed | cut.value ^ cuts[0].value);
        let own_bits = own_bits.filter(|bit| self.rule.ring().is_some() || changed >> bit & 1 == 1);
        let hard: f64 = own_bits.map(|bit| entropy(cuts.iter().map(|cut| cut.value >> bit & 1 == 1))).sum();
        // A counter's bits may look random, but its steps do not.
        let steps: Vec<_> = cuts
            .windows(2)
            .map(|pair| self.layout.sent(pair[1].value).wrapping_sub(self.layout.sent(pair[0].value)))
            .collect();
        let uneven = steps.iter().fold(0, |uneven, step| uneven | step ^ steps[0]);
        let of_steps: f64 = (0..width)
            .filter(|bit| uneven >> bit & 1 == 1)
            .map(|bit| entropy(steps.iter().map(|step| step >> bit & 1 == 1)))
            .sum();
        let hard = if steps.len() > 2 { hard.min(of_steps + 1.0) } else { hard };
        match self.rule.ring() {
            // A factor that every difference of the checks has is not shown by them.
            Some(ring) if some.len() > 2 => {
                let common = some.iter().fold(ring.polynomial, |common, own| short_gcd(common, own.1.into()));
                hard.min((width - common.ilog2() as usize) as f64)
            }
            Some(_) => hard,
            // A sum in which one byte varies is a copy of it, plus a constant.
            None => {
                let varying = some.iter().fold(Bits::default(), |all, own| all.joined_by(&own.0, |a, b| a | b));
                let units = (0..varying.len).step_by(self.layout.unit);
                let varies =
                    |&low: &usize| !lincomp_core::word_at(&varying.words, low).is_multiple_of(1 << self.layout.unit);
                if some.is_empty() || units.filter(varies).count() > 1 { hard } else { 0.0 }
            }
        }
    }

    /// The layout, and those whose cover starts after some bytes that never vary. Each has its cost.
    fn narrowed(&self, differences: &ClassDifferences, classes: &[&[CutPacket]]) -> Vec<(Layout, f64)> {
        let (unit, first) = (self.layout.unit, classes[0][0].message.len);
        let steady = |(message, _): &(Bits, u64)| message.degree().map_or(message.len, |top| message.len - top - 1);
        let steady = differences.some.iter().map(steady).fold(first.saturating_sub(1), usize::min);
        let skips = (first % unit..=steady).step_by(unit).filter(|&skip| skip > 0);
        let skips: Vec<_> = skips.take(8 * LONGEST_HEADER / unit).collect();
        let [from, to] = self.layout.covers;
        let cost = 1.0 + (skips.len() as f64).log2();
        let later = skips.iter().map(|&skip| (Layout { covers: [from.later(skip), to], ..self.layout }, cost));
        [(self.layout, if skips.is_empty() { 0.0 } else { 1.0 })].into_iter().chain(later).collect()
    }
}

impl ClassDifferences {
    fn of(classes: &[&[CutPacket]]) -> Self {
        let (mut basis, mut some, mut left) = (Vec::<(usize, Bits)>::new(), Vec::new(), RANKED_PACKETS);
        let mut rank_of = |class: &&[CutPacket]| {
            let (before, count) = (basis.len(), (class.len() - 1).min(left));
            left -= count;
            for cut in (1..=count).map(|place| &class[place * (class.len() - 1) / count]) {
                let own = (cut.message.xor(&class[0].message), cut.value ^ class[0].value);
                let mut row = own.0.clone();
                for (top, pivot) in &basis {
                    if row.words.get(top / 64).is_some_and(|word| word >> (top % 64) & 1 == 1) {
                        row = row.xor(pivot);
                    }
                }
                if let Some(top) = row.degree() {
                    basis.push((top, row));
                    some.push(own);
                }
            }
            basis.len() - before
        };
        Self { ranks: classes.iter().map(&mut rank_of).collect(), some }
    }
}

/// Fills in what the passing packets showed, and the doubts.
fn described(mut check: Check, classes: &[&[CutPacket]]) -> Check {
    let (layout, first) = (check.layout, &classes[0][0]);
    let all = || classes.iter().flat_map(|class| class.iter());
    check.example = first.packet.clone();
    check.lengths = all().map(|cut| cut.packet.len).collect();
    check.lengths.sort_unstable();
    check.lengths.dedup();
    let [_, cover] = layout.within(first.packet.len).expect("it passes");
    let message = |cut: &CutPacket| layout.parts(cut.packet).expect("it passes").0;
    let changed = classes[0]
        .iter()
        .fold(Bits::default(), |all, cut| all.joined_by(&message(cut).xor(&message(first)), |a, b| a | b));
    let unit = layout.unit;
    let ends = changed.degree().zip(changed.valuation());
    check.varying = ends.map_or(cover.end..cover.end, |(top, low)| {
        cover.end.saturating_sub((top + 1).next_multiple_of(unit)).max(cover.start)..cover.end - low / unit * unit
    });
    // With a steady bit at its edge, a codeword can be read a bit further on or back.
    let sent = all().fold(0, |changed, cut| changed | layout.sent(cut.value ^ first.value));
    let has_steady_edge = sent & 1 == 0 || (sent >> (layout.width - 1) == 0 && check.kind() != Kind::Sum);
    let is_on_bytes =
        layout.width.is_multiple_of(8) && layout.start.within(first.packet.len).is_some_and(|start| start % 8 == 0);
    let is_chance = all().count() < 6 && is_on_bytes;
    if check.saved_bits < SURE_BITS && check.doubts.is_empty() {
        check.doubts.push(Doubt::FewTerms);
    }
    if has_steady_edge && !is_chance && check.confirming_bits < FOUND_BITS {
        check.doubts.push(Doubt::Place);
    }
    check
}
