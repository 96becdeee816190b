//! The rounds of the search, cheapest first, and which finders work in each.
//!
//! A round is a pure function of one reading, the polynomials that it has suggested before, and the best fit of the earlier
//! rounds. So nothing that a round finds can change what else it finds.

use super::bits::is_in_powers_of;
use super::constants::{
    BIASED_BITS, INTERLEAVED_EFFORT, LONG_WINDOW, LONGEST_WINDOW, RIVALRY_BITS, SAMPLE_BITS, SHORT_CAPTURE,
    SHORT_REGISTER, SHORTEST_WINDOW, SOLVED_BITS, STREAM_EFFORT, SUGGESTIONS, UNBROKEN_MISSES,
};
use super::finders::tracking::Track;
use super::finders::{biased, fit, frames, idle, polynomials, sieves, slips, states, stretch, text, usual};
use super::layouts::{CaptureLayout, Stream};
use super::model::{Candidate, LISTED, Model};
use super::phase::Phase;
use super::readings::Reading;
use super::scoring::descriptions::Pattern;
use super::scoring::judge::{Scored, Subject};
use crate::register::{Standard, inverted_if};
use lincomp_core::{Polynomial, Result};
use std::ops::{Range, RangeInclusive};

#[derive(Clone, Copy, PartialEq)]
pub enum Round {
    /// One stream of a standard's keystream, which the data leaves bare in places.
    Standards,
    /// The same for any register that shows in a short window, and a register's states.
    ShortWindows,
    LongWindows,
    /// So many streams of one register, a bit of each in turn.
    Interleaved(usize),
    /// A scrambler under data that never leaves its keystream bare, and a self-synchronising one under any data.
    UnderData,
}

/// All that a round may know.
pub struct Context<'a> {
    pub subject: &'a Subject,
    /// The polynomials that this reading suggested in earlier rounds.
    pub suggested: &'a [Polynomial],
    /// The best fit of the earlier rounds, in any reading.
    pub lead: Option<&'a Scored>,
    /// Whether only one keystream over the whole reading will do.
    pub wants_keystream: bool,
}

#[derive(Default)]
pub struct Suggestions {
    pub polynomials: Vec<Polynomial>,
    pub candidates: Vec<Candidate>,
}

impl Suggestions {
    fn add(&mut self, models: impl IntoIterator<Item = Model>) {
        self.candidates.extend(models.into_iter().map(Candidate::from));
    }
}

impl Context<'_> {
    pub fn suggest(&self, round: Round) -> Result<Suggestions> {
        let (reading, mut found) = (self.reading(), Suggestions::default());
        match round {
            Round::Standards => self.one_stream(polynomials::from_standards(&reading.bits).collect(), &mut found)?,
            Round::ShortWindows => {
                self.one_stream(self.in_windows(SHORTEST_WINDOW..=LONG_WINDOW / 4)?, &mut found)?;
                found.add(if self.wants_keystream { Vec::new() } else { states::models(reading)? });
            }
            Round::LongWindows => {
                let is_known = self.suggested.iter().any(|known| polynomials::fits_well(known, &reading.bits));
                if !is_known && reading.bits.len() > LONG_WINDOW / 4 && self.longest_window(1) > LONG_WINDOW / 4 {
                    self.one_stream(self.in_windows(LONG_WINDOW..=self.longest_window(1))?, &mut found)?;
                }
            }
            Round::Interleaved(streams) if reading.packets.is_empty() && reading.bits.len() >= 4 * streams => {
                self.interleaved(streams, &mut found)?
            }
            Round::Interleaved(_) => {}
            Round::UnderData => self.under_data(&mut found)?,
        }
        Ok(found)
    }

    fn reading(&self) -> &Reading {
        &self.subject.reading
    }

    fn settled(&self) -> Option<&Scored> {
        self.lead.filter(|lead| lead.is_settled())
    }

    /// Whether a register of this size, as so many streams, could rival the lead.
    fn may_improve(&self, connection: &Polynomial, streams: usize) -> bool {
        let state_bits = streams * (connection.len() - 1);
        // One output of a register is also two, four or eight interleaved ones, and obeys every multiple of its polynomial.
        let is_implied = self.settled().map(|lead| &lead.model).is_some_and(|lead| {
            (&lead.connection, lead.interleave) != (connection, streams)
                && streams >= lead.interleave
                && connection.is_multiple_of(&lead.connection)
        });
        let is_short = |lead: &Scored| self.reading().overhead + state_bits as f64 <= lead.bits + RIVALRY_BITS;
        !is_implied && state_bits < self.reading().bits.len() && self.lead.is_none_or(is_short)
    }

    /// The longest window that is worth a look.
    fn longest_window(&self, streams: usize) -> usize {
        self.lead.map_or(LONGEST_WINDOW, |lead| 4 * lead.model.interleave * lead.model.length() / streams)
    }

    fn in_windows(&self, sizes: RangeInclusive<usize>) -> Result<Vec<Polynomial>> {
        let longest = self.longest_window(1).min(*sizes.end());
        polynomials::from_windows(&self.reading().bits, STREAM_EFFORT, *sizes.start()..=longest)
    }

    fn one_stream(&self, connections: Vec<Polynomial>, found: &mut Suggestions) -> Result<()> {
        let mut waiting = polynomials::with_quotients(connections);
        waiting.reverse();
        let mut followed = Vec::new();
        while let Some(connection) = waiting.pop() {
            if self.suggested.contains(&connection) || followed.contains(&connection) {
                continue;
            }
            followed.push(connection.clone());
            if self.may_improve(&connection, 1) {
                self.over_idle_data(&connection, found)?;
                waiting.extend(self.additive(&connection, found)?);
            }
        }
        found.polynomials.extend(followed);
        Ok(())
    }

    /// Takes the polynomial for a register's times that of an idle pattern.
    fn over_idle_data(&self, polynomial: &Polynomial, found: &mut Suggestions) -> Result<()> {
        if self.wants_keystream || LISTED.contains(polynomial) {
            return Ok(());
        }
        let word = self.reading().route.width.unwrap_or(64);
        for split in idle::splits(polynomial, word)? {
            for inverted in [false, true] {
                let Some(both) = fit::keystream(polynomial, 1, inverted, &self.reading().bits)? else { continue };
                let Some(model) = idle::key_alone(&both, &split)? else { continue };
                let is_under_mask = word.is_multiple_of(split.period);
                let candidate = |inverted| Candidate { is_under_mask, ..Model { inverted, ..model.clone() }.into() };
                found.candidates.extend([false, true].map(candidate));
            }
            found.polynomials.push(split.connection);
        }
        Ok(())
    }

    /// Follows a keystream through the reading, as it is and inverted. Gives any factors that the bits need in its place.
    fn additive(&self, connection: &Polynomial, found: &mut Suggestions) -> Result<Vec<Polynomial>> {
        let reading = self.reading();
        let len = reading.bits.len();
        // Another layout could only explain what the lead leaves over, and little is.
        let is_nearly_exact = self.settled().is_some_and(|lead| {
            let is_whole = lead.pattern == Pattern::Scattered && lead.model.layout == CaptureLayout::whole(len);
            is_whole && len > SHORT_CAPTURE && lead.model.length() < connection.len()
        });
        let (mut factors, mut broken, mut is_unbroken) = (Vec::new(), Vec::new(), false);
        for inverted in [false, true] {
            match fit::keystream(connection, 1, inverted, &reading.bits)? {
                Some(model) if model.connection != *connection => factors.push(model.connection),
                whole if self.wants_keystream || is_nearly_exact => found.add(whole),
                Some(model) if reading.packets.is_empty() => {
                    let allowed = if len <= SHORT_CAPTURE { 0 } else { UNBROKEN_MISSES };
                    is_unbroken |= model.residual(reading)?.bits.bits().iter().all(|word| word.count_ones() <= allowed);
                    self.stream(model, 0..len, found)?;
                    broken.push(inverted);
                }
                _ => broken.push(inverted),
            }
        }
        for inverted in broken.into_iter().filter(|_| !is_unbroken) {
            let track = Track { reading, inverted };
            let segments = track.segments(connection)?;
            if !reading.packets.is_empty() {
                found.add(frames::in_packets(&track, &segments)?);
                continue;
            }
            found.add(frames::in_frames(&track, &segments)?);
            if let Some(chain) = slips::longest_chain(&track, &segments)? {
                let layout = CaptureLayout::Stream(Stream { range: 0..len, slips: chain.slips });
                let inside = chain.range.start as usize..chain.range.end as usize;
                self.stream(Model::additive(&chain.phase, 0, inverted, layout)?, inside, found)?;
            }
        }
        Ok(factors)
    }

    /// Takes a keystream that runs over the whole reading, and holds `inside`. It is suggested without the ends at which it
    /// fails, and then with them.
    fn stream(&self, whole: Model, inside: Range<usize>, found: &mut Suggestions) -> Result<()> {
        let CaptureLayout::Stream(Stream { range: all, slips }) = &whole.layout else {
            unreachable!("the model is of one stream")
        };
        let seen = stretch::trimmed(&whole.residual(self.reading())?.bits, inside);
        let phase = Phase { connection: whole.connection.clone(), at: 0, state: whole.state.clone() };
        let start = match seen.start {
            0 => 0,
            start => stretch::key_start(&phase, start as isize, 0, self.reading().is_bytes())? as usize,
        };
        let holds_slips = slips.iter().all(|slip| start <= slip.position && slip.position + slip.gained() <= seen.end);
        let mut ranges = vec![start..seen.end, start..all.end, all.clone()];
        ranges.retain(|range| range == all || (holds_slips && range.len() > whole.length()));
        ranges.dedup();

        let mut narrower = Vec::new();
        for range in ranges {
            let start = range.start as isize;
            let model = Model::additive(
                &phase,
                start,
                whole.inverted,
                CaptureLayout::Stream(Stream { range, slips: slips.clone() }),
            )?;
            found.candidates.push(Candidate { narrower: narrower.clone(), ..model.clone().into() });
            narrower.push(model);
        }
        Ok(())
    }

    fn interleaved(&self, streams: usize, found: &mut Suggestions) -> Result<()> {
        let bits = &self.reading().bits;
        let gathered = |spread: &Polynomial, step: usize| {
            is_in_powers_of(spread, step).then(|| Polynomial::new(spread.coefficients().decimated(0, step)))
        };
        let mut connections: Vec<_> = self.suggested.iter().filter_map(|spread| gathered(spread, streams)).collect();
        let lead = self.lead.map(|lead| &lead.model).filter(|lead| streams.is_multiple_of(lead.interleave));
        connections.extend(lead.and_then(|lead| gathered(&lead.connection, streams / lead.interleave)));
        // Interleaved streams are one stream too. If that has been found and is short, its polynomial shows them.
        let is_known = self.settled().is_some_and(|lead| lead.model.length() <= SHORT_REGISTER);
        let head = bits.slice(0..LONGEST_WINDOW * streams);
        for lane in [0, streams - 1].into_iter().filter(|_| !is_known).map(|lane| head.decimated(lane, streams)) {
            connections.extend(polynomials::from_standards(&lane));
            let sizes = SHORTEST_WINDOW..=self.longest_window(streams);
            connections.extend(polynomials::from_windows(&lane, INTERLEAVED_EFFORT, sizes)?);
        }
        for connection in polynomials::with_quotients(connections).iter().filter(|own| self.may_improve(own, streams)) {
            for inverted in [false, true] {
                found.add(fit::keystream(connection, streams, inverted, bits)?);
            }
        }
        Ok(())
    }

    fn under_data(&self, found: &mut Suggestions) -> Result<()> {
        let bits = &self.reading().bits;
        found.add(usual::models(self.reading())?);
        let short = LISTED.iter().chain(self.suggested).filter(|connection| connection.len() <= SOLVED_BITS);
        let mut connections = sieves::self_synchronising(polynomials::with_quotients(short.cloned().collect()), bits);
        // A short capture can afford a pass for each standard of this kind, which sees more than the sieve does.
        let own_kind =
            Standard::all().iter().filter(|standard| standard.self_synchronising && bits.len() <= SAMPLE_BITS);
        connections.extend(own_kind.map(|standard| standard.connection.clone()));
        if self.subject.is_white() {
            connections.extend(self.under_uniform_data(found)?);
        }
        for connection in connections.iter().filter(|connection| self.may_improve(connection, 1)) {
            found.add([false, true].map(|inverted| Model::self_synchronising(connection, inverted)));
        }
        Ok(())
    }

    /// Looks for any register under a capture that is text or biased throughout. Gives the polynomials that may be those of
    /// self-synchronising scramblers.
    fn under_uniform_data(&self, found: &mut Suggestions) -> Result<Vec<Polynomial>> {
        let bits = &self.reading().bits;
        found.add(text::additive(bits)?);
        let mut sparse = biased::trinomials(bits);
        sparse.extend(polynomials::from_standards(bits));
        let sample = bits.slice(0..BIASED_BITS);
        for connection in polynomials::with_quotients(sparse.clone()).iter().take(SUGGESTIONS) {
            for inverted in [false, true] {
                let Some(decoded) = biased::decoded(connection, &inverted_if(inverted, sample.clone()))? else {
                    continue;
                };
                let model = fit::keystream(connection, 1, false, &decoded)?;
                found.add(model.map(|model| Model { inverted, layout: CaptureLayout::whole(bits.len()), ..model }));
            }
        }
        Ok(polynomials::with_quotients([text::self_synchronising(bits), sparse, self.suggested.to_vec()].concat()))
    }
}
