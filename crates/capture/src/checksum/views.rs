//! The layouts that are worth trying, each with the bits that it takes to name it.
//!
//! A *view* lines the packets up: by their starts, by their ends, or by both within each length. Costs count only the bytes that
//! vary there, so a header, an end byte or padding is free.

use super::bits::Bits;
use super::judging::{FOUND_BITS, entropy};
use super::layout::{Layout, Order, Position};
use std::ops::Range;

/// A field is tried if its bits are at least this hard to guess, on average. The top bits of a sum change slowly.
const LINEAR_ENTROPY: f64 = 0.6;
const SUM_ENTROPY: f64 = 0.4;
/// The most bytes between a check and what it covers.
const WIDEST_GAP: usize = 4;
/// No kind, order and cover cost less than this together.
const LEAST_REST_BITS: f64 = 2.0;

#[derive(Clone, Copy, PartialEq)]
pub enum CheckFamily {
    /// Or an XOR.
    Crc,
    Digest,
    Sum,
}

/// The packets at one of their ends.
struct Side {
    is_end: bool,
    /// For each place, how many bits before it vary, and how hard those are to guess.
    varying: Vec<usize>,
    entropy: Vec<f64>,
}

pub struct View {
    cost: f64,
    /// The bits at each end that nearly all the packets have.
    len: usize,
    /// Where a cover starts, and where it ends.
    head: Side,
    tail: Side,
    /// Packets that are lined up with each other, and the difference of each from the next in its group.
    pub groups: Vec<Vec<Bits>>,
    pub differences: Vec<Bits>,
}

/// The bits that name the number `index`, where small ones are likelier.
fn index_bits(index: usize) -> f64 {
    if index == 0 { 0.7 } else { 2.3 + 1.5 * (index as f64).log2() }
}

fn width_bits(width: usize) -> f64 {
    match width {
        8 | 16 => 1.5,
        4 | 32 => 3.0,
        12 | 24 | 64 => 5.0,
        _ => 9.0,
    }
}

impl Side {
    fn of(groups: &[Vec<Bits>], differences: &[Bits], len: usize, is_end: bool) -> Self {
        let cut = |bits: &Bits| if is_end { bits.slice(bits.len - len..bits.len) } else { bits.slice(0..len) };
        let changed = differences.iter().fold(Bits::zeros(len), |all, own| all.joined_by(&cut(own), |a, b| a | b));
        let packets: Vec<_> = groups.iter().flatten().map(cut).collect();
        let mut side = Self { is_end, varying: vec![0], entropy: vec![0.0] };
        for place in 0..len {
            side.varying.push(side.varying[place] + changed.get(place, 1) as usize);
            side.entropy.push(side.entropy[place] + entropy(packets.iter().map(|packet| packet.get(place, 1) == 1)));
        }
        side
    }

    fn varies(&self, range: Range<usize>) -> bool {
        self.varying[range.end.min(self.varying.len() - 1)] > self.varying[range.start]
    }

    fn position(&self, place: usize) -> Position {
        if self.is_end { Position::End(self.varying.len() - 1 - place) } else { Position::Start(place) }
    }
}

impl View {
    /// The packets all differ, and those of one length are together.
    pub fn all(packets: &[&Bits]) -> Vec<Self> {
        let mut lens: Vec<_> = packets.iter().map(|packet| packet.len).collect();
        lens.sort_unstable();
        let len = lens[lens.len() / 4];
        let long = || packets.iter().copied().filter(|packet| packet.len >= len);
        let by_starts = || vec![long().map(|packet| packet.slice(0..len)).collect()];
        if lens[0] == lens[lens.len() - 1] {
            return vec![Self::new(by_starts(), len, [false, false], 0.0)];
        }
        let whole: Vec<_> = long().cloned().collect();
        let by_ends = vec![long().map(|packet| packet.slice(packet.len - len..packet.len)).collect()];
        vec![
            Self::new(whole.chunk_by(|a, b| a.len == b.len).map(<[Bits]>::to_vec).collect(), len, [false, true], 1.0),
            Self::new(by_starts(), len, [false, false], 1.2),
            Self::new(by_ends, len, [true, true], 4.0),
        ]
    }

    fn new(groups: Vec<Vec<Bits>>, len: usize, ends: [bool; 2], cost: f64) -> Self {
        let of_group = |group: &Vec<Bits>| {
            // A ring of differences still has a run of good ones, wherever a wrong packet is.
            let count = if group.len() > 2 { group.len() } else { group.len() - 1 };
            Vec::from_iter((0..count).map(|place| group[place].xor(&group[(place + 1) % group.len()])))
        };
        let differences: Vec<_> = groups.iter().flat_map(of_group).collect();
        let [head, tail] = ends.map(|is_end| Side::of(&groups, &differences, len, is_end));
        Self { cost, len, head, tail, groups, differences }
    }

    /// Gives `visit` each layout whose cost is in this range, for as long as it says to go on.
    pub fn layouts(&self, costs: &Range<f64>, visit: &mut dyn FnMut(CheckFamily, Layout, f64) -> bool) {
        let packets = self.groups.iter().map(Vec::len).sum::<usize>() as f64;
        let by_bytes: Vec<_> = (0..=self.len / 8 + 1).map(index_bits).collect();
        for width in (4..=self.len.min(64)).filter(|&width| self.cost + width_bits(width) + LEAST_REST_BITS < costs.end)
        {
            for (start, is_first) in (0..=self.len - width).rev().flat_map(|start| [(start, false), (start, true)]) {
                let (side, end) = (if is_first { &self.head } else { &self.tail }, start + width);
                let [before, after] = [side.varying[start], side.varying[self.len] - side.varying[end]];
                let place = match is_first {
                    true => 2.5 + by_bytes[before.div_ceil(8)],
                    false => by_bytes[after.div_ceil(8)].min(2.0 + by_bytes[before.div_ceil(8)].max(4.0)),
                };
                let grid = match () {
                    () if start.is_multiple_of(8) || end == self.len => 0.0,
                    () if start.is_multiple_of(4) && width.is_multiple_of(4) => 2.0,
                    () => 4.5,
                };
                let (cost, hard) =
                    (self.cost + width_bits(width) + place + grid, side.entropy[end] - side.entropy[start]);
                let can_be_found = packets * hard > cost + LEAST_REST_BITS + FOUND_BITS;
                if cost + LEAST_REST_BITS < costs.end && hard >= SUM_ENTROPY * width as f64 && can_be_found {
                    let field = CheckField { start, width, is_first, is_random: hard >= LINEAR_ENTROPY * width as f64 };
                    if !self.of_field(&field, &(costs.start - cost..costs.end - cost), &mut |family, layout, more| {
                        visit(family, layout, cost + more)
                    }) {
                        return;
                    }
                }
            }
        }
    }

    fn of_field(
        &self,
        field: &CheckField,
        costs: &Range<f64>,
        visit: &mut dyn FnMut(CheckFamily, Layout, f64) -> bool,
    ) -> bool {
        let (width, start) = (field.width, if field.is_first { &self.head } else { &self.tail }.position(field.start));
        let unit = if width == 4 { 4 } else { 8 };
        let families = [
            (CheckFamily::Crc, unit, 1.0, field.is_random),
            (CheckFamily::Digest, unit, 2.5, field.is_random && matches!(width, 4 | 8 | 16 | 32)),
            (CheckFamily::Sum, unit, 2.5, matches!(width, 4..=8 | 16)),
            (CheckFamily::Sum, 4, 5.5, width == 8),
        ];
        for (family, unit, family_cost, _) in families.into_iter().filter(|own| own.3 && own.2 + 1.0 < costs.end) {
            for ([from, to], cover_cost) in self.covers(field, family, unit, costs.end - family_cost) {
                let covers = [self.head.position(from), self.tail.position(to)];
                for (order, order_cost) in
                    orders(family, width, unit).filter(|own| !own.0.reflect_in || (to - from).is_multiple_of(unit))
                {
                    let cost = family_cost + cover_cost + order_cost;
                    if costs.contains(&cost) && !visit(family, Layout { start, width, covers, order, unit }, cost) {
                        return false;
                    }
                }
            }
        }
        true
    }

    /// Of covers that differ only in bytes that never vary, the widest. A CRC's key also depends on where its cover ends.
    fn covers(&self, field: &CheckField, family: CheckFamily, unit: usize, most: f64) -> Vec<([usize; 2], f64)> {
        let may_start = |from: usize| self.head.varies(from.saturating_sub(unit)..from);
        let may_end = |to: usize| family == CheckFamily::Crc || self.tail.varies(to..to + unit);
        let gap_bits = |gap: usize| if gap == 0 { 0.3 } else { 3.0 + gap as f64 / 2.0 };
        let mut all = Vec::new();
        for gap in (0..=WIDEST_GAP).filter(|&gap| gap_bits(gap) < most) {
            if field.is_first {
                let from = field.start + field.width + gap * unit;
                if from < self.len && (gap == 0 || may_start(from)) {
                    let ends = (from + unit..=self.len).step_by(unit);
                    let ends: Vec<_> = ends.filter(|&to| to + unit > self.len || may_end(to)).collect();
                    let cost = |place: usize| index_bits(ends.len() - 1 - place).min(2.0 + index_bits(place + 2));
                    all.extend((0..ends.len()).map(|place| ([from, ends[place]], gap_bits(gap) + cost(place))));
                }
                continue;
            }
            // A field of odd width may stand at the end of whole bytes.
            let padding =
                if gap > 0 && !field.width.is_multiple_of(unit) { field.start.wrapping_neg() % unit } else { 0 };
            let Some(to) =
                (field.start + padding).checked_sub(gap * unit).filter(|&to| to > 0 && (gap == 0 || may_end(to)))
            else {
                continue;
            };
            let later = (to % unit..to).step_by(unit).filter(|&from| from > 0 && (from < unit || may_start(from)));
            let costed = [0]
                .into_iter()
                .chain(later)
                .enumerate()
                .map(|(place, from)| ([from, to], gap_bits(gap) + index_bits(place)));
            all.extend(costed.take_while(|own| own.1 < most));
        }
        all.retain(|own| own.1 < most);
        all
    }
}

struct CheckField {
    start: usize,
    width: usize,
    /// Whether it covers what follows it.
    is_first: bool,
    is_random: bool,
}

/// The orders in which a field of this width may be written, with their costs.
fn orders(family: CheckFamily, width: usize, unit: usize) -> impl Iterator<Item = (Order, f64)> {
    let has_units = width > unit && width.is_multiple_of(unit);
    let order = move |number: usize| {
        let order = Order { reflect_in: number & 1 != 0, reflect_out: number & 2 != 0, little_endian: number & 4 != 0 };
        let is_mixed = order.reflect_in != order.reflect_out;
        let is_swapped = has_units && order.little_endian != order.reflect_out;
        let cost = 1.0 + if is_mixed { 3.0 } else { 0.5 * f64::from(order.reflect_in) } + 1.5 * f64::from(is_swapped);
        (!(is_mixed && family == CheckFamily::Sum)).then_some((order, cost))
    };
    (0..if has_units { 8 } else { 4 }).filter_map(order)
}
