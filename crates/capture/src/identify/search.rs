//! Sets the finders to work on each reading, and hands their models to the ranking.

use super::bits::is_in_powers_of;
use super::constants::{
    BIASED_BITS, INTERLEAVED_EFFORT, LONGEST_WINDOW, SAMPLE_BITS, SHORT_CAPTURE, SHORT_REGISTER, SOLVED_BITS,
    STREAM_EFFORT, SUGGESTIONS, UNBROKEN_MISSES,
};
use super::finders::tracking::Track;
use super::finders::{biased, candidates, fit, frames, idle, sieves, slips, states, stretch, text, usual};
use super::layouts::{Layout, Stream};
use super::model::{LISTED, Model};
use super::phase::Phase;
use super::scoring::descriptions::Pattern;
use super::scoring::judge::Fit;
use super::scoring::ranking::Ranking;
use crate::register::{Standard, inverted_if};
use lincomp_core::{Polynomial, Result};
use std::ops::Range;

pub struct Search {
    pub ranking: Ranking,
    /// The polynomials that each reading has suggested.
    suggested: Vec<(usize, Polynomial)>,
    /// Those of them that have been followed through it.
    followed: Vec<(usize, Polynomial)>,
}

impl Search {
    pub fn new(ranking: Ranking) -> Self {
        Self { ranking, suggested: Vec::new(), followed: Vec::new() }
    }

    /// Looks for one stream of keystream, which the data leaves bare in places.
    pub fn one_stream(&mut self, reading: usize) -> Result<()> {
        let own = self.ranking.judge.reading(reading).clone();
        let mut connections: Vec<_> = candidates::from_standards(&own.bits).collect();
        connections.extend(candidates::from_windows(&own.bits, STREAM_EFFORT, self.ranking.longest_window(1))?);
        for connection in candidates::with_quotients(connections) {
            self.with_polynomial(reading, &connection)?;
        }
        if self.ranking.wants_keystream { Ok(()) } else { self.ranking.consider(reading, states::models(&own)?) }
    }

    fn with_polynomial(&mut self, reading: usize, connection: &Polynomial) -> Result<()> {
        let entry = (reading, connection.clone());
        if self.followed.contains(&entry) {
            return Ok(());
        }
        self.followed.push(entry.clone());
        self.suggested.push(entry);
        if self.ranking.may_improve(reading, connection, 1) && !self.over_idle_data(reading, connection)? {
            self.additive(reading, connection, false)?;
            self.additive(reading, connection, true)?;
        }
        Ok(())
    }

    /// Says whether the polynomial is surely a register's times that of the data, and so no register itself.
    fn over_idle_data(&mut self, reading: usize, polynomial: &Polynomial) -> Result<bool> {
        if self.ranking.wants_keystream || LISTED.contains(polynomial) {
            return Ok(false);
        }
        let own = self.ranking.judge.reading(reading).clone();
        let word = own.route.width.unwrap_or(64);
        let mut is_product = false;
        for split in idle::splits(polynomial, word)? {
            self.suggested.push((reading, split.connection.clone()));
            for inverted in [false, true] {
                let Some(both) = fit::keystream(polynomial, 1, inverted, &own.bits)? else { continue };
                let Some(model) = idle::key_alone(&both, &split)? else { continue };
                let both_ways = [false, true].map(|inverted| Model { inverted, ..model.clone() });
                self.ranking.consider(reading, both_ways.clone())?;
                let is_mask = word.is_multiple_of(split.period);
                if is_mask && self.ranking.fits.iter().any(|fit| both_ways.contains(&fit.model)) {
                    self.ranking.settle_masked(reading, &split.connection);
                    is_product = true;
                }
            }
        }
        Ok(is_product)
    }

    fn additive(&mut self, reading: usize, connection: &Polynomial, inverted: bool) -> Result<()> {
        let own = self.ranking.judge.reading(reading).clone();
        let len = own.bits.len();
        let whole = fit::keystream(connection, 1, inverted, &own.bits)?;
        if let Some(factor) = whole.as_ref().map(|model| &model.connection).filter(|factor| *factor != connection) {
            // The bits need only a factor of the polynomial.
            return self.with_polynomial(reading, factor);
        }
        // Another layout could only explain what is left over, and little is.
        let is_nearly_exact = self.ranking.is_settled()
            && self.ranking.fits[0].pattern == Pattern::Scattered
            && self.ranking.fits[0].model.layout == Layout::whole(len);
        if self.ranking.wants_keystream
            || (is_nearly_exact && len > SHORT_CAPTURE && self.ranking.fits[0].model.length() < connection.len())
        {
            return self.ranking.consider(reading, whole);
        }
        if let Some(model) = whole.filter(|_| own.packets.is_empty()) {
            let residual = model.residual(&own)?.bits;
            let allowed = if len <= SHORT_CAPTURE { 0 } else { UNBROKEN_MISSES };
            let is_unbroken = residual.bits().iter().all(|word| word.count_ones() <= allowed);
            self.stream(reading, model, 0..len)?;
            if is_unbroken {
                return Ok(());
            }
        }

        let track = Track { reading: &own, inverted };
        let segments = track.segments(connection)?;
        if !own.packets.is_empty() {
            return self.ranking.consider(reading, frames::in_packets(&track, &segments)?);
        }
        self.ranking.consider(reading, frames::in_frames(&track, &segments)?)?;
        let Some(chain) = slips::longest_chain(&track, &segments)? else { return Ok(()) };
        let model =
            Model::additive(&chain.phase, 0, inverted, Layout::Stream(Stream { range: 0..len, slips: chain.slips }))?;
        self.stream(reading, model, chain.range.start as usize..chain.range.end as usize)
    }

    /// Takes a keystream that runs over the whole reading, and holds `inside`. Ends at which it fails are cut off, unless it reveals
    /// live data there.
    fn stream(&mut self, reading: usize, whole: Model, inside: Range<usize>) -> Result<()> {
        let own = self.ranking.judge.reading(reading).clone();
        let Layout::Stream(Stream { range: all, slips }) = &whole.layout else {
            unreachable!("the model is of one stream")
        };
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
            let model =
                Model::additive(&phase, start, whole.inverted, Layout::Stream(Stream { range, slips: slips.clone() }))?;
            let was_weighed = self.ranking.has_weighed(reading, &model);
            let shows_data = |fit: &Fit| !fit.has_constant_data() && fit.pattern != Pattern::Scattered;
            let fit = self.ranking.weigh(reading, model)?.filter(|fit| !is_found || shows_data(fit));
            is_found |= self.ranking.keep(fit)? || was_weighed;
        }
        Ok(())
    }

    /// Looks for several streams of one register, a bit of each in turn.
    pub fn interleaved(&mut self, reading: usize, interleave: usize) -> Result<()> {
        let bits = self.ranking.judge.reading(reading).bits.clone();
        let is_spread = |connection: &&Polynomial| is_in_powers_of(connection, interleave);
        let plain = self.suggested.iter().filter(|entry| entry.0 == reading).map(|entry| &entry.1);
        let mut connections: Vec<_> = plain
            .filter(is_spread)
            .map(|spread| Polynomial::new(spread.coefficients().decimated(0, interleave)))
            .collect();
        if let Some(best) =
            self.ranking.fits.first().map(|best| &best.model).filter(|best| interleave.is_multiple_of(best.interleave))
        {
            let step = interleave / best.interleave;
            let is_spread = is_in_powers_of(&best.connection, step);
            connections.extend(is_spread.then(|| Polynomial::new(best.connection.coefficients().decimated(0, step))));
        }
        // Interleaved streams are one stream too. If that has been found and is short, its polynomial shows them.
        let is_known = self.ranking.is_settled() && self.ranking.fits[0].model.length() <= SHORT_REGISTER;
        let head = bits.slice(0..LONGEST_WINDOW * interleave);
        for lane in [0, interleave - 1].into_iter().filter(|_| !is_known).map(|lane| head.decimated(lane, interleave)) {
            connections.extend(candidates::from_standards(&lane));
            connections.extend(candidates::from_windows(
                &lane,
                INTERLEAVED_EFFORT,
                self.ranking.longest_window(interleave),
            )?);
        }
        for connection in candidates::with_quotients(connections) {
            for inverted in [false, true] {
                if self.ranking.may_improve(reading, &connection, interleave) {
                    self.ranking.consider(reading, fit::keystream(&connection, interleave, inverted, &bits)?)?;
                }
            }
        }
        Ok(())
    }

    /// Looks for a scrambler under data that never leaves its keystream bare, and for a self-synchronising one under any data.
    pub fn under_data(&mut self, reading: usize) -> Result<()> {
        let own = self.ranking.judge.reading(reading).clone();
        self.ranking.consider(reading, usual::models(&own)?)?;
        let suggested: Vec<_> =
            self.suggested.iter().filter(|entry| entry.0 == reading).map(|entry| entry.1.clone()).collect();
        let is_short = |connection: &&Polynomial| connection.len() <= SOLVED_BITS;
        let known = candidates::with_quotients(LISTED.iter().chain(&suggested).filter(is_short).cloned().collect());
        let mut connections = sieves::self_synchronising(known, &own.bits);
        // A short capture can afford a pass for each standard of this kind, which sees more than the sieve does.
        let own_kind =
            Standard::all().iter().filter(|standard| standard.self_synchronising && own.bits.len() <= SAMPLE_BITS);
        connections.extend(own_kind.map(|standard| standard.connection.clone()));
        self.self_synchronising(reading, connections)?;
        if self.ranking.judge.subjects[reading].is_white() {
            self.under_uniform_data(reading, suggested)?;
        }
        Ok(())
    }

    /// Looks for any register under a capture that is text or biased throughout.
    fn under_uniform_data(&mut self, reading: usize, suggested: Vec<Polynomial>) -> Result<()> {
        let own = self.ranking.judge.reading(reading).clone();
        self.ranking.consider(reading, text::additive(&own.bits)?)?;

        let mut sparse = biased::trinomials(&own.bits);
        sparse.extend(candidates::from_standards(&own.bits));
        let sample = own.bits.slice(0..BIASED_BITS);
        for connection in candidates::with_quotients(sparse.clone()).iter().take(SUGGESTIONS) {
            for inverted in [false, true] {
                let Some(decoded) = biased::decoded(connection, &inverted_if(inverted, sample.clone()))? else {
                    continue;
                };
                let model = fit::keystream(connection, 1, false, &decoded)?;
                self.ranking.consider(
                    reading,
                    model.map(|model| Model { inverted, layout: Layout::whole(own.bits.len()), ..model }),
                )?;
            }
        }

        let connections = [text::self_synchronising(&own.bits), sparse, suggested].concat();
        self.self_synchronising(reading, candidates::with_quotients(connections))
    }

    fn self_synchronising(&mut self, reading: usize, connections: Vec<Polynomial>) -> Result<()> {
        for connection in connections {
            if self.ranking.may_improve(reading, &connection, 1) {
                self.ranking.consider(
                    reading,
                    [false, true].map(|inverted| Model::self_synchronising(&connection, inverted)),
                )?;
            }
        }
        Ok(())
    }
}
