//! Keeps the models that the judge accepts, shortest first, and says what is still worth trying.

use super::candidates::LONGEST_WINDOW;
use super::model::{Layout, Model};
use super::plain::Pattern;
use super::scoring::{FOUND_LOG2, Fit, Judge};
use crate::runtime::Task;
use crate::{Polynomial, Result};

/// A description that is longer than the best by more than this is not worth keeping, or making.
const RIVALRY_BITS: f64 = 32.0;
/// A model that is no find is worth a mention if its false alarm chance is below 2 to this power.
const NEAR_LOG2: f64 = -7.0;
/// Bursts that hold fewer ones than this share of all the bits are too little to hide another register.
const SETTLED_SHARE: f64 = 0.02;
/// The most wrong bits, as a share, in a plain key.
const NOISY_SHARE: f64 = 0.25;

pub struct Ranking {
    pub judge: Judge,
    /// Whether only one key over the whole of the bits will do.
    pub is_plain: bool,
    /// Those that are found, shortest first.
    pub fits: Vec<Fit>,
    /// The least false alarm chance of any model that is not doubtful.
    pub nearest_log2: f64,
    /// The polynomial of the best model that is no find, and its false alarm chance.
    pub near_miss: Option<(Polynomial, f64)>,
    /// For each reading that is a register's output under a mask, that register's polynomial.
    masked: Vec<(usize, Polynomial)>,
    weighed: Vec<(usize, Model)>,
    /// The doubtful self-synchronising models, each with the length of its description.
    doubted: Vec<(Polynomial, f64)>,
}

impl Ranking {
    pub fn new(judge: Judge, is_plain: bool) -> Self {
        Self {
            judge,
            is_plain,
            fits: Vec::new(),
            nearest_log2: 0.0,
            near_miss: None,
            masked: Vec::new(),
            weighed: Vec::new(),
            doubted: Vec::new(),
        }
    }

    pub fn has_weighed(&self, reading: usize, model: &Model) -> bool {
        self.weighed.iter().any(|entry| entry.0 == reading && entry.1 == *model)
    }

    /// Whether the best model leaves only scattered wrong bits, so that no model of live data could do better.
    pub fn is_settled(&self) -> bool {
        self.fits.first().is_some_and(|best| {
            let is_covered = 10 * best.residual.data.len() >= 9 * best.residual.bits.len();
            let is_keystream = best.model.layout != Layout::SelfSynchronising && best.has_constant_data();
            is_covered && is_keystream && (best.pattern != Pattern::Bursts || best.residual.share() < SETTLED_SHARE)
        })
    }

    /// Records that a reading is this register's output under a mask. A longer register could take in some or all of
    /// the mask, and describe the bits as briefly, so the multiples of this one are ruled out.
    pub fn settle_masked(&mut self, reading: usize, connection: &Polynomial) {
        self.fits.retain(|fit| fit.reading != reading || !is_proper_multiple(&fit.model.connection, connection));
        self.masked.push((reading, connection.clone()));
    }

    pub fn weigh(&mut self, reading: usize, model: Model) -> Result<Option<Fit>> {
        Task::begin(0).advance(0)?;
        let has_packets = !self.judge.readings[reading].hints.packets.is_empty();
        if self.has_weighed(reading, &model) || (has_packets && matches!(model.layout, Layout::Stream { .. })) {
            return Ok(None);
        }
        let takes_in_mask = |(masked, register): &(usize, Polynomial)| {
            *masked == reading && is_proper_multiple(&model.connection, register)
        };
        if self.masked.iter().any(takes_in_mask) {
            return Ok(None);
        }
        self.weighed.push((reading, model.clone()));
        let is_noisy_key = |fit: &Fit| {
            fit.residual.share() <= NOISY_SHARE && (fit.has_constant_data() || fit.pattern == Pattern::Scattered)
        };
        Ok(self.judge.weigh(reading, model)?.filter(|fit| !self.is_plain || is_noisy_key(fit)))
    }

    /// Says whether it is a find.
    pub fn keep(&mut self, fit: Option<Fit>) -> bool {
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

    pub fn consider(&mut self, reading: usize, models: impl IntoIterator<Item = Model>) -> Result<()> {
        for model in models {
            let fit = self.weigh(reading, model)?;
            self.keep(fit);
        }
        Ok(())
    }

    /// Whether a register of this size, as so many streams, could rival the best.
    pub fn may_improve(&self, reading: usize, connection: &Polynomial, interleave: usize) -> bool {
        let own = &self.judge.readings[reading];
        let state_bits = interleave * (connection.len() - 1);
        let Some(best) = self.fits.first() else { return state_bits < own.bits.len() };
        // One output of a register is also two, four or eight interleaved ones, and obeys every multiple of its polynomial.
        let is_same = best.model.connection == *connection && best.model.interleave == interleave;
        let is_implied = self.is_settled()
            && !is_same
            && interleave >= best.model.interleave
            && connection.is_multiple_of(&best.model.connection);
        !is_implied && state_bits < own.bits.len() && own.overhead + state_bits as f64 <= best.bits + RIVALRY_BITS
    }

    /// The longest window that is worth a look.
    pub fn longest_window(&self, interleave: usize) -> usize {
        self.fits.first().map_or(LONGEST_WINDOW, |best| 4 * best.model.interleave * best.model.length() / interleave)
    }
}

fn is_proper_multiple(polynomial: &Polynomial, divisor: &Polynomial) -> bool {
    polynomial != divisor && polynomial.is_multiple_of(divisor)
}
