//! Keeps the models that are found, best first, and says what is still worth trying.

use super::descriptions::Pattern;
use super::judge::{Fit, Judge};
use super::vetoes::{self, History};
use crate::identify::constants::{FOUND_LOG2, LONGEST_WINDOW, NEAR_LOG2, NOISY_SHARE, RIVALRY_BITS, SETTLED_SHARE};
use crate::identify::layouts::Layout;
use crate::identify::model::Model;
use lincomp_core::runtime::Task;
use lincomp_core::{Polynomial, Result};

#[derive(Default)]
pub struct Ranking {
    pub judge: Judge,
    /// Whether only one keystream over the whole of the bits will do.
    pub wants_keystream: bool,
    /// Those that are found, and near the best in rank, in order.
    pub fits: Vec<Fit>,
    /// Every additive model that is found, however it ranks: the number of its reading, the model, and its rank.
    pub additive: Vec<(usize, Model, f64)>,
    /// The least false alarm chance of any model that is not vetoed.
    pub nearest_log2: f64,
    /// The polynomial of the best model that is no find, and its false alarm chance.
    pub near_miss: Option<(Polynomial, f64)>,
    history: History,
    weighed: Vec<(usize, Model)>,
}

impl Ranking {
    pub fn new(wants_keystream: bool) -> Self {
        Self { wants_keystream, ..Self::default() }
    }

    pub fn has_weighed(&self, reading: usize, model: &Model) -> bool {
        self.weighed.iter().any(|entry| entry.0 == reading && entry.1 == *model)
    }

    /// Whether the best model leaves only scattered wrong bits, so that no model of live data could do better.
    pub fn is_settled(&self) -> bool {
        self.fits.first().is_some_and(|best| {
            let is_keystream = best.model.is_additive() && best.has_constant_data() && best.covers_capture();
            is_keystream && (best.pattern == Pattern::Scattered || best.residual.share() < SETTLED_SHARE)
        })
    }

    /// Whether the best model starts a standard's register afresh in each packet or frame, from an unusual state. NRZI
    /// shifts a keystream so.
    pub fn may_be_shifted(&self) -> bool {
        self.fits.first().map(|best| &best.model).is_some_and(|model| {
            matches!(model.layout, Layout::Packets(_) | Layout::Frames(_))
                && model.has_standard(true)
                && !model.is_usual()
        })
    }

    /// Records that a reading is this register's output under a mask.
    pub fn settle_masked(&mut self, reading: usize, connection: &Polynomial) {
        self.history.masked.push((reading, connection.clone()));
        self.fits.retain(|fit| matches!(vetoes::takes_in_mask(&fit.model, fit.reading, &self.history), Ok(false)));
    }

    pub fn weigh(&mut self, reading: usize, model: Model) -> Result<Option<Fit>> {
        Task::begin(0).advance(0)?;
        let ignores_packets =
            !self.judge.reading(reading).packets.is_empty() && matches!(model.layout, Layout::Stream(_));
        if ignores_packets
            || self.has_weighed(reading, &model)
            || vetoes::refuses_model(&model, reading, &self.history)?
        {
            return Ok(None);
        }
        self.weighed.push((reading, model.clone()));
        let fit = self.judge.weigh(reading, model)?;
        let is_keystream =
            fit.residual.share() <= NOISY_SHARE && (fit.has_constant_data() || fit.pattern == Pattern::Scattered);
        Ok((is_keystream || !self.wants_keystream).then_some(fit))
    }

    /// Says whether it is a find.
    pub fn keep(&mut self, fit: Option<Fit>) -> Result<bool> {
        let Some(fit) = fit else { return Ok(false) };
        let is_vetoed = fit.false_alarm_log2 < 0.0 && vetoes::refuses_fit(&fit, &self.history)?;
        if !is_vetoed {
            self.nearest_log2 = self.nearest_log2.min(fit.false_alarm_log2);
        } else if !fit.model.is_additive() {
            self.history.refused.push((fit.model.connection.clone(), fit.bits));
        }
        if is_vetoed || fit.false_alarm_log2 > FOUND_LOG2 {
            let is_nearer = fit.false_alarm_log2 < self.near_miss.as_ref().map_or(NEAR_LOG2, |miss| miss.1);
            if is_nearer && !vetoes::checks_code(&fit, &self.history)? {
                self.near_miss = Some((fit.model.connection, fit.false_alarm_log2));
            }
            return Ok(false);
        }
        if fit.model.is_additive() {
            self.additive.push((fit.reading, fit.model.clone(), fit.rank));
        }
        self.fits.insert(self.fits.partition_point(|other| other.rank <= fit.rank), fit);
        let most = self.fits[0].rank + RIVALRY_BITS;
        self.fits.retain(|fit| fit.rank <= most);
        Ok(true)
    }

    pub fn consider(&mut self, reading: usize, models: impl IntoIterator<Item = Model>) -> Result<()> {
        for model in models {
            let fit = self.weigh(reading, model)?;
            self.keep(fit)?;
        }
        Ok(())
    }

    /// Whether a register of this size, as so many streams, could rival the best.
    pub fn may_improve(&self, reading: usize, connection: &Polynomial, interleave: usize) -> bool {
        let own = self.judge.reading(reading);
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
