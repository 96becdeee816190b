//! Sets the finders to work on each reading, and keeps the models that the judge accepts.

use super::bits::is_in_powers_of;
use super::candidates::{self, LONGEST_WINDOW};
use super::model::{Layout, Model};
use super::phase::Phase;
use super::plain::Pattern;
use super::scoring::{FOUND_LOG2, Fit, Judge, LISTED};
use super::tracking::Track;
use super::{biased, fit, frames, idle, slips, states, stretch, text, usual};
use crate::register::{Standard, inverted_if};
use crate::runtime::Task;
use crate::{Polynomial, Result};
use std::ops::Range;

/// The bits that are looked through in windows of each size: for one stream, and for each of interleaved ones.
const PLAIN_EFFORT: usize = 1 << 19;
const INTERLEAVED_EFFORT: usize = 1 << 15;
/// A description that is longer than the best by more than this is not worth keeping, or making.
const RIVALRY_BITS: f64 = 32.0;
/// A model that is no find is worth a mention if its false alarm chance is below 2 to this power.
const NEAR_LOG2: f64 = -7.0;
/// An unbroken key has fewer wrong bits than this in any 64.
const BURST_BITS: u32 = 20;
/// In a capture this short, a few wrong bits may be a slip near its end.
const SHORT_CAPTURE: usize = 1 << 12;
const SHORT_REGISTER: usize = 64;

pub struct Search {
    pub judge: Judge,
    /// Whether only one key over the whole of the bits will do.
    is_plain: bool,
    /// Those that are found, shortest first.
    pub fits: Vec<Fit>,
    /// The least false alarm chance of any model that is not doubtful.
    pub nearest_log2: f64,
    /// The polynomial of the best model that is no find, and its false alarm chance.
    pub near_miss: Option<(Polynomial, f64)>,
    weighed: Vec<(usize, Model)>,
    /// The doubtful self-synchronising models, each with the length of its description.
    doubted: Vec<(Polynomial, f64)>,
    /// The polynomials that each reading has suggested, and those of them that have been followed through it.
    followed: Vec<(usize, Polynomial)>,
    suggested: Vec<(usize, Polynomial)>,
}

impl Search {
    pub fn new(judge: Judge, is_plain: bool) -> Self {
        Self {
            judge,
            is_plain,
            fits: Vec::new(),
            nearest_log2: 0.0,
            near_miss: None,
            weighed: Vec::new(),
            doubted: Vec::new(),
            followed: Vec::new(),
            suggested: Vec::new(),
        }
    }

    /// Whether the best model leaves only scattered wrong bits, so that no model of live data could do better.
    pub fn is_settled(&self) -> bool {
        self.fits.first().is_some_and(|best| {
            let is_covered = 10 * best.residual.data.len() >= 9 * best.residual.bits.len();
            let is_keystream = best.model.layout != Layout::SelfSynchronising && best.has_constant_data();
            is_covered && is_keystream && (best.pattern != Pattern::Bursts || best.residual.share() < 0.02)
        })
    }

    fn weigh(&mut self, reading: usize, model: Model) -> Result<Option<Fit>> {
        Task::begin(0).advance(0)?;
        let has_packets = !self.judge.readings[reading].hints.packets.is_empty();
        let entry = (reading, model);
        if self.weighed.contains(&entry) || (has_packets && matches!(entry.1.layout, Layout::Stream { .. })) {
            return Ok(None);
        }
        self.weighed.push(entry.clone());
        let is_noisy_key =
            |fit: &Fit| fit.residual.share() <= 0.25 && (fit.has_constant_data() || fit.pattern == Pattern::Scattered);
        Ok(self.judge.weigh(reading, entry.1)?.filter(|fit| !self.is_plain || is_noisy_key(fit)))
    }

    /// Says whether it is a find.
    fn keep(&mut self, fit: Option<Fit>) -> bool {
        let Some(mut fit) = fit else { return false };
        // If a doubtful account by this polynomial is the better one, a weaker echo of it through NRZI is no more true.
        let is_self_synchronising = fit.model.layout == Layout::SelfSynchronising;
        let is_echo = |(connection, bits): &(Polynomial, f64)| *connection == fit.model.connection && *bits < fit.bits;
        fit.is_doubtful |= is_self_synchronising && self.doubted.iter().any(is_echo);
        if !fit.is_doubtful {
            self.nearest_log2 = self.nearest_log2.min(fit.false_alarm_log2);
        } else if is_self_synchronising {
            self.doubted.push((fit.model.connection.clone(), fit.bits));
        }
        if fit.false_alarm_log2 > FOUND_LOG2 || fit.is_doubtful {
            if fit.false_alarm_log2 < self.near_miss.as_ref().map_or(NEAR_LOG2, |miss| miss.1) {
                self.near_miss = Some((fit.model.connection, fit.false_alarm_log2));
            }
            return false;
        }
        self.fits.insert(self.fits.partition_point(|other| other.bits <= fit.bits), fit);
        let most = self.fits[0].bits + RIVALRY_BITS;
        self.fits.retain(|fit| fit.bits <= most);
        true
    }

    fn consider(&mut self, reading: usize, models: impl IntoIterator<Item = Model>) -> Result<()> {
        for model in models {
            let fit = self.weigh(reading, model)?;
            self.keep(fit);
        }
        Ok(())
    }

    /// Whether a register of this size, as so many streams, could rival the best.
    fn may_improve(&self, reading: usize, connection: &Polynomial, interleave: usize) -> bool {
        let own = &self.judge.readings[reading];
        let state_bits = interleave * (connection.len() - 1);
        let Some(best) = self.fits.first() else { return state_bits < own.bits.len() };
        // One output of a register is also two, four or eight interleaved ones, and obeys every multiple of its polynomial.
        let is_same = best.model.connection == *connection && best.model.interleave == interleave;
        let is_implied = self.is_settled()
            && !is_same
            && interleave >= best.model.interleave
            && connection.divided(&best.model.connection).1.is_zero();
        !is_implied && state_bits < own.bits.len() && own.overhead + state_bits as f64 <= best.bits + RIVALRY_BITS
    }

    /// The longest window that is worth a look.
    fn longest_window(&self, interleave: usize) -> usize {
        self.fits.first().map_or(LONGEST_WINDOW, |best| 4 * best.model.interleave * best.model.length() / interleave)
    }

    /// Looks for one stream of key, which the data leaves bare in places.
    pub fn one_stream(&mut self, reading: usize) -> Result<()> {
        let own = self.judge.readings[reading].clone();
        let mut connections: Vec<_> = candidates::from_standards(&own.bits).collect();
        connections.extend(candidates::from_windows(&own.bits, PLAIN_EFFORT, self.longest_window(1))?);
        for connection in candidates::with_quotients(connections) {
            self.with_polynomial(reading, &connection)?;
        }
        if self.is_plain { Ok(()) } else { self.consider(reading, states::models(&own)?) }
    }

    fn with_polynomial(&mut self, reading: usize, connection: &Polynomial) -> Result<()> {
        let entry = (reading, connection.clone());
        if self.followed.contains(&entry) {
            return Ok(());
        }
        self.followed.push(entry.clone());
        self.suggested.push(entry);
        if self.may_improve(reading, connection, 1) && !self.over_idle_data(reading, connection)? {
            self.additive(reading, connection, false)?;
            self.additive(reading, connection, true)?;
        }
        Ok(())
    }

    /// Says whether the polynomial is surely a register's times that of the data, and so no register itself.
    fn over_idle_data(&mut self, reading: usize, polynomial: &Polynomial) -> Result<bool> {
        if self.is_plain || LISTED.contains(polynomial) {
            return Ok(false);
        }
        let own = self.judge.readings[reading].clone();
        let word = own.route.width.unwrap_or(64);
        let mut is_product = false;
        for split in idle::splits(polynomial, word)? {
            self.suggested.push((reading, split.connection.clone()));
            for inverted in [false, true] {
                let Some(both) = fit::keystream(polynomial, 1, inverted, &own.bits)? else { continue };
                let Some(model) = idle::key_alone(&both, &split)? else { continue };
                let both_ways = [false, true].map(|inverted| Model { inverted, ..model.clone() });
                self.consider(reading, both_ways.clone())?;
                is_product |=
                    word.is_multiple_of(split.period) && self.fits.iter().any(|fit| both_ways.contains(&fit.model));
            }
        }
        Ok(is_product)
    }

    fn additive(&mut self, reading: usize, connection: &Polynomial, inverted: bool) -> Result<()> {
        let own = self.judge.readings[reading].clone();
        let len = own.bits.len();
        let whole = fit::keystream(connection, 1, inverted, &own.bits)?;
        if let Some(factor) = whole.as_ref().map(|model| &model.connection).filter(|factor| *factor != connection) {
            // The bits need only a factor of the polynomial.
            return self.with_polynomial(reading, factor);
        }
        // Another layout could only explain what is left over, and little is.
        let is_nearly_exact = self.is_settled()
            && self.fits[0].pattern != Pattern::Bursts
            && self.fits[0].model.layout == Layout::whole(len);
        if self.is_plain || (is_nearly_exact && len > SHORT_CAPTURE && self.fits[0].model.length() < connection.len()) {
            return self.consider(reading, whole);
        }
        if let Some(model) = whole.filter(|_| own.hints.packets.is_empty()) {
            let residual = model.residual(&own)?.bits;
            let allowed = if len <= SHORT_CAPTURE { 0 } else { BURST_BITS };
            let is_unbroken = residual.bits().iter().all(|word| word.count_ones() <= allowed);
            self.stream(reading, model, 0..len)?;
            if is_unbroken {
                return Ok(());
            }
        }

        let track = Track { reading: &own, inverted };
        let segments = track.segments(connection)?;
        if !own.hints.packets.is_empty() {
            return self.consider(reading, frames::in_packets(&track, &segments)?);
        }
        self.consider(reading, frames::in_frames(&track, &segments)?)?;
        let Some(chain) = slips::longest_chain(&track, &segments)? else { return Ok(()) };
        let model = Model::additive(&chain.phase, 0, inverted, Layout::Stream { range: 0..len, slips: chain.slips })?;
        self.stream(reading, model, chain.range.start as usize..chain.range.end as usize)
    }

    /// Takes a key that runs over the whole reading, and holds `inside`. Ends at which it fails are cut off, unless it reveals
    /// live data there.
    fn stream(&mut self, reading: usize, whole: Model, inside: Range<usize>) -> Result<()> {
        let own = self.judge.readings[reading].clone();
        let Layout::Stream { range: all, slips } = &whole.layout else { unreachable!("the model is of one stream") };
        let seen = stretch::trimmed(&whole.residual(&own)?.bits, inside);
        let phase = Phase { connection: whole.connection.clone(), at: 0, state: whole.state.clone() };
        let start = match seen.start {
            0 => 0,
            start => stretch::key_start(&phase, start as isize, 0, own.is_bytes())? as usize,
        };
        let holds_slips = slips.iter().all(|slip| start <= slip.position && slip.position + slip.gained() <= seen.end);
        let mut ranges = vec![start..seen.end, start..all.end, all.clone()];
        ranges.retain(|range| range == all || (holds_slips && range.len() > whole.length()));
        ranges.dedup();

        let mut is_found = false;
        for range in ranges {
            let start = range.start as isize;
            let model = Model::additive(&phase, start, whole.inverted, Layout::Stream { range, slips: slips.clone() })?;
            let was_weighed = self.weighed.iter().any(|entry| entry.0 == reading && entry.1 == model);
            let shows_data = |fit: &Fit| !fit.has_constant_data() && fit.pattern != Pattern::Scattered;
            let fit = self.weigh(reading, model)?.filter(|fit| !is_found || shows_data(fit));
            is_found |= self.keep(fit) || was_weighed;
        }
        Ok(())
    }

    /// Looks for several streams of one register, a bit of each in turn.
    pub fn interleaved(&mut self, reading: usize, interleave: usize) -> Result<()> {
        let bits = self.judge.readings[reading].bits.clone();
        let is_spread = |connection: &&Polynomial| is_in_powers_of(connection, interleave);
        let plain = self.suggested.iter().filter(|entry| entry.0 == reading).map(|entry| &entry.1);
        let mut connections: Vec<_> = plain
            .filter(is_spread)
            .map(|spread| Polynomial::new(spread.coefficients().decimated(0, interleave)))
            .collect();
        if let Some(best) =
            self.fits.first().map(|best| &best.model).filter(|best| interleave.is_multiple_of(best.interleave))
        {
            let step = interleave / best.interleave;
            let is_spread = is_in_powers_of(&best.connection, step);
            connections.extend(is_spread.then(|| Polynomial::new(best.connection.coefficients().decimated(0, step))));
        }
        // Interleaved streams are one stream too. If that has been found and is short, its polynomial shows them.
        let is_known = self.is_settled() && self.fits[0].model.length() <= SHORT_REGISTER;
        let head = bits.slice(0..LONGEST_WINDOW * interleave);
        for lane in [0, interleave - 1].into_iter().filter(|_| !is_known).map(|lane| head.decimated(lane, interleave)) {
            connections.extend(candidates::from_standards(&lane));
            connections.extend(candidates::from_windows(&lane, INTERLEAVED_EFFORT, self.longest_window(interleave))?);
        }
        for connection in candidates::with_quotients(connections) {
            for inverted in [false, true] {
                if self.may_improve(reading, &connection, interleave) {
                    self.consider(reading, fit::keystream(&connection, interleave, inverted, &bits)?)?;
                }
            }
        }
        Ok(())
    }

    /// Looks for a scrambler under data that never leaves its key bare, and for a self-synchronising one under any data.
    pub fn under_data(&mut self, reading: usize) -> Result<()> {
        let own = self.judge.readings[reading].clone();
        self.consider(reading, usual::models(&own)?)?;
        if !self.judge.is_white(reading) {
            return Ok(());
        }
        self.consider(reading, text::additive(&own.bits)?)?;

        let mut sparse = biased::trinomials(&own.bits);
        sparse.extend(candidates::from_standards(&own.bits));
        let sample = own.bits.slice(0..biased::SAMPLE_BITS);
        for connection in candidates::with_quotients(sparse.clone()).iter().take(4) {
            for inverted in [false, true] {
                let Some(decoded) = biased::decoded(connection, &inverted_if(inverted, sample.clone()))? else {
                    continue;
                };
                let model = fit::keystream(connection, 1, false, &decoded)?;
                self.consider(
                    reading,
                    model.map(|model| Model { inverted, layout: Layout::whole(own.bits.len()), ..model }),
                )?;
            }
        }

        let mut connections = text::self_synchronising(&own.bits);
        connections.extend(sparse);
        connections.extend(self.suggested.iter().filter(|entry| entry.0 == reading).map(|entry| entry.1.clone()));
        let standards = Standard::all().iter().filter(|standard| standard.self_synchronising);
        connections.extend(
            standards
                .map(|standard| standard.connection.clone())
                .filter(|connection| candidates::reveals_data(connection, &own)),
        );
        for connection in candidates::with_quotients(connections) {
            if self.may_improve(reading, &connection, 1) {
                self.consider(reading, [false, true].map(|inverted| Model::self_synchronising(&connection, inverted)))?;
            }
        }
        Ok(())
    }
}
