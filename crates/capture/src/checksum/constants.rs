//! The constant that each length adds to a check: `init` x^n + `xorout` for n covered bits, once any overlay is taken off.
//!
//! Each account of the constants has a cost. One that is cheaper than listing them also shows where the cover starts, and what
//! whitening lies over it.

use super::bits::{Bits, mask};
use super::catalogue::Entry;
use super::check::{CheckRule, Kind, entries_for};
use super::layout::Layout;
use super::ring::{Ring, Unknown};
use super::whitening::Overlay;

/// What it costs to say that `init` or `xorout` is all zeros or all ones.
const USUAL_BITS: f64 = 1.5;

#[derive(Clone, Debug)]
pub enum Constants {
    /// For each number of covered bits.
    Listed(Vec<(usize, u64)>),
    /// The constant at one length, from which `init` gives the others.
    Register { len: usize, constant: u64, init: Unknown },
}

impl Constants {
    fn of_register(init: u64, xorout: u64) -> Self {
        Self::Register { len: 0, constant: init ^ xorout, init: Unknown { value: init, open: Vec::new() } }
    }

    pub fn of_entry(entry: &Entry, layout: &Layout) -> Self {
        Self::of_register(entry.init, layout.reflected_out(entry.xorout))
    }

    pub fn at(&self, rule: &CheckRule, wanted: usize) -> Option<u64> {
        match (self, rule.ring()) {
            (Self::Listed(all), _) => all.iter().find(|own| own.0 == wanted).map(|own| own.1),
            (Self::Register { constant, .. }, None) => Some(*constant),
            (Self::Register { len, constant, init }, Some(ring)) => {
                let factor = ring.power_of_x(*len) ^ ring.power_of_x(wanted);
                let is_fixed = init.open.iter().all(|&open| ring.product(factor, open) == 0);
                is_fixed.then(|| constant ^ ring.product(factor, init.value))
            }
        }
    }

    /// `init` and `xorout`, if every length of whole bytes has a known constant.
    pub fn apart(&self, rule: &CheckRule) -> Option<[u64; 2]> {
        let Self::Register { len, constant, init } = self else { return None };
        self.at(rule, len + 8)?;
        Some([init.value, constant ^ rule.ring().map_or(0, |ring| ring.product(ring.power_of_x(*len), init.value))])
    }
}

/// The packets of one covered length that share a constant.
pub struct Class<'a> {
    pub example: &'a Bits,
    /// What it is worth to account for them, against calling them wrong.
    pub worth: f64,
}

/// One class under one layout and overlay.
struct Point {
    len: usize,
    constant: u64,
    /// x^len.
    power: u64,
    worth: f64,
}

pub struct ConstantsAccount {
    pub layout: Layout,
    pub overlay: Overlay,
    pub constants: Constants,
    pub cost: f64,
    /// The lengths that it fits whatever their constants.
    pub free: usize,
    /// The worth of the classes that it fits, less its cost.
    pub merit: f64,
}

/// Looks for an account whose merit is above a floor.
pub struct Accounts<'a> {
    pub rule: &'a CheckRule,
    pub classes: &'a [Class<'a>],
    /// What it costs to give a constant outright.
    pub constant_bits: f64,
    /// The worth of the best class of each length, which no account can pass.
    pub most_worth: f64,
    pub floor: f64,
    pub best: Option<ConstantsAccount>,
}

impl Accounts<'_> {
    /// The most that a layout and an overlay may cost, and still be part of a better account.
    pub fn room(&self) -> f64 {
        self.most_worth - self.floor - USUAL_BITS
    }

    /// Tries each layout with each overlay. Both come with their costs. Gives the number of pairs that were tried.
    pub fn try_all(&mut self, layouts: &[(Layout, f64)], overlays: &[(Overlay, f64)]) -> usize {
        let mut tried = 0;
        for (layout, layout_cost) in layouts {
            let entries: Vec<_> = entries_for(self.rule, layout).collect();
            for (overlay, overlay_cost) in overlays {
                if layout_cost + overlay_cost < self.room() {
                    self.try_one(layout, overlay, layout_cost + overlay_cost, &entries);
                    tried += 1;
                }
            }
        }
        tried
    }

    fn try_one(&mut self, layout: &Layout, overlay: &Overlay, cost: f64, entries: &[&Entry]) {
        let rule = self.rule;
        // A sum and an XOR have one constant for every length.
        let ring = rule.ring().filter(|_| rule.kind() != Kind::Xor);
        let point = |class: &Class| {
            let (message, value) = layout.parts(&overlay.toggled(class.example, layout)?)?;
            let power = ring.map_or(0, |ring| ring.power_of_x(message.len));
            Some(Point {
                len: message.len,
                constant: rule.constant(layout, &message, value),
                power,
                worth: class.worth,
            })
        };
        let points: Vec<_> = self.classes.iter().filter_map(point).collect();
        let (has_room, given) = (cost + self.constant_bits < self.room(), self.constant_bits);
        let has_more_room = cost + 2.0 * given < self.room() + USUAL_BITS;
        let times = |init: u64, point: &Point| ring.map_or(0, |ring| ring.product(point.power, init));
        let mut offer = |init: Unknown, xorout: u64, own_cost: f64, free: usize| {
            let fits = |point: &&Point| times(init.value, point) ^ xorout == point.constant;
            // Only the largest classes may anchor an account, which spares the rest most of the time.
            let Some(anchor) = points.iter().take(3).find(fits) else { return };
            let merit = points.iter().filter(fits).map(|point| point.worth).sum::<f64>() - cost - own_cost;
            if merit > self.floor {
                let constants = Constants::Register { len: anchor.len, constant: anchor.constant, init };
                let (layout, overlay) = (*layout, overlay.clone());
                (self.floor, self.best) =
                    (merit, Some(ConstantsAccount { layout, overlay, constants, cost: cost + own_cost, free, merit }));
            }
        };
        let known = |value: u64| Unknown { value, open: Vec::new() };
        let usual = [0, mask(layout.width)];
        for entry in entries.iter().filter(|_| ring.is_some()) {
            offer(known(entry.init), layout.reflected_out(entry.xorout), 1.0 + (entries.len() as f64).log2(), 0);
        }
        let (inits, init_cost) = if ring.is_some() { (&usual[..], USUAL_BITS) } else { (&usual[..1], 0.0) };
        for &init in inits {
            usual.into_iter().for_each(|xorout| offer(known(init), xorout, init_cost + USUAL_BITS, 0));
            for point in points.iter().take(2).filter(|_| has_room) {
                offer(known(init), point.constant ^ times(init, point), init_cost + given, 1);
            }
        }
        let Some(ring) = ring else { return };
        for (point, xorout) in
            points.iter().take(2).filter(|_| has_room).flat_map(|point| usual.map(|xorout| (point, xorout)))
        {
            let mut init = Unknown::any(ring);
            init.constrain(ring, point.power, point.constant ^ xorout);
            offer(init, xorout, USUAL_BITS + given, 1);
        }
        for first in (0..points.len().saturating_sub(1).min(3)).filter(|_| has_more_room) {
            let (init, xorout) = solved(ring, &points, first);
            offer(init, xorout, 2.0 * given, 2);
        }
    }
}

/// The `init` and `xorout` that fit one point, and then as many of the others as they can, in turn from the next.
fn solved(ring: &Ring, points: &[Point], first: usize) -> (Unknown, u64) {
    let (anchor, mut init) = (&points[first], Unknown::any(ring));
    for point in points[first + 1..].iter().chain(&points[..first]) {
        init.constrain(ring, anchor.power ^ point.power, anchor.constant ^ point.constant);
    }
    let xorout = anchor.constant ^ ring.product(anchor.power, init.value);
    (init, xorout)
}
