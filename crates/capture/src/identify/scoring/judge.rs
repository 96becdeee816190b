//! Weighs a model against chance, by the length of its description.
//!
//! A model lets a reading be written down as a polynomial, a state, a layout, and the data that is left. All of these are
//! prefix codes. So by Kraft's inequality, if bits come from the source that a null model stands for, the chance that
//! some model describes them t bits more briefly is at most 2^-t.
//!
//! The data is described in two ways: as a whole, if it is idle; and adaptively, in the bursts where that gains.

use super::bursts::{Descrambled, Raw};
use super::checks::{self, DataCheck};
use super::descriptions::{self, DataCost, Pattern};
use super::vetoes::{self, Veto};
use super::{adaptive, costs, repeats};
use crate::identify::bits::{count_bits, ones};
use crate::identify::constants::{
    CONSTANT_SHARE, COVERING_SHARE, FLAGS_BITS, LIKELY, LONGEST_SYNC, LOOK_ALIKE_BITS, PERIOD_SAMPLE_BITS,
    RIVALRY_BITS, SAMPLE_BITS, SETTLED_SHARE, SHORT_PERIOD, TIE, UNUSUAL, WHITE_SHARE,
};
use crate::identify::layouts::{CaptureLayout, Frames};
use crate::identify::model::{Candidate, Model, Residual};
use crate::identify::readings::Reading;
use crate::register::Mask;
use lincomp_core::{BitOrder, Result};
use std::ops::Range;
use std::sync::OnceLock;

/// A model, with the length of its description.
pub struct Scored {
    pub model: Model,
    /// The reading's number.
    pub reading: usize,
    pub residual: Residual,
    /// The pattern that describes the data best.
    pub pattern: Pattern,
    /// If the data is text, the order of each byte's bits, and the bit of every eight at which they start.
    pub text: Option<(BitOrder, usize)>,
    /// Where the descrambled bits are simpler than the raw ones. It is empty for a bare keystream.
    pub bursts: Vec<Range<usize>>,
    pub check: Option<DataCheck>,
    /// The length of the whole description of the input.
    pub bits: f64,
    /// The least ranks first. It is that length, with what is known of standards and of framing.
    pub rank: f64,
    pub false_alarm_log2: f64,
    /// As the [`Candidate`] had them.
    pub is_under_mask: bool,
    pub narrower: Vec<Model>,
    /// Whether the frames are alike, so that the end of each looks just like part of the next one's long header.
    pub may_hide_data_in_header: bool,
    /// Whether its only evidence is a check, whose constants might be usual under it by chance.
    pub has_few_packets: bool,
    /// Why it is refused, whatever else is found.
    pub veto: Option<Veto>,
}

impl Scored {
    /// Whether it leaves only scattered wrong bits, so that no model of live data could do better.
    pub fn is_settled(&self) -> bool {
        let is_keystream = self.model.is_additive() && self.has_constant_data() && self.covers_capture();
        is_keystream && (self.pattern == Pattern::Scattered || self.residual.share() < SETTLED_SHARE)
    }

    /// Whether its data has a good CRC or a standard's marker. Such a model goes before any that only looks simpler.
    pub fn is_confirmed(&self) -> bool {
        self.check.is_some_and(|check| check != DataCheck::Flags)
    }

    /// Whether the data is taken to be zero, but for wrong bits and payloads.
    pub fn has_constant_data(&self) -> bool {
        self.text.is_none() && is_constant(&self.pattern, &self.residual)
    }

    /// From the start of the first burst to the end of the last, or else all of the data.
    pub fn reach(&self) -> Range<usize> {
        let ends = self.bursts.first().zip(self.bursts.last());
        ends.map_or(self.residual.data.clone(), |(first, last)| first.start..last.end)
    }

    pub fn covers_capture(&self) -> bool {
        self.reach().len() as f64 >= COVERING_SHARE * self.residual.bits.len() as f64
    }
}

fn is_constant(pattern: &Pattern, residual: &Residual) -> bool {
    *pattern == Pattern::Payloads || (!pattern.is_idle() && residual.share() <= CONSTANT_SHARE)
}

/// A reading, and what describes it with no register.
pub struct Subject {
    pub reading: Reading,
    /// Each includes the reading's overhead.
    pub null_models: Vec<DataCost>,
    /// Long distances at which it repeats, and the width of its words.
    periods: Vec<usize>,
    /// The adaptive description takes a pass over all the bits, so it waits until it is needed.
    raw: OnceLock<Raw>,
}

impl Subject {
    fn new(reading: Reading) -> Self {
        let mut periods = repeats::long_periods(&reading.bits, &reading.packets);
        periods.extend(reading.route.width);
        let mut null_models = descriptions::null_models(&reading.bits, &periods);
        null_models
            .extend(reading.route.width.map(|width| descriptions::of_steps(&reading.words(width, usize::MAX), width)));
        null_models.iter_mut().for_each(|null| null.bits += reading.overhead);
        Self { reading, null_models, periods, raw: OnceLock::new() }
    }

    pub fn raw(&self) -> &Raw {
        self.raw.get_or_init(|| Raw::of(&self.reading))
    }

    /// Whether it is long, and one word over and over. No register can describe that more briefly.
    pub fn is_one_word(&self) -> bool {
        let is_word = |null: &DataCost| null.pattern.period().is_none_or(usize::is_power_of_two);
        let is_tiny = |null: &DataCost| null.bits <= 2.0 * SHORT_PERIOD as f64;
        self.reading.bits.len() > SAMPLE_BITS && self.null_models.iter().any(|null| is_word(null) && is_tiny(null))
    }

    /// Whether it has no structure of short range as a whole. If it has, no scrambler made all of it from live data.
    pub fn is_white(&self) -> bool {
        let least = self.reading.overhead + WHITE_SHARE * self.reading.bits.len() as f64 - RIVALRY_BITS;
        self.null_models.iter().all(|null| null.pattern.period() > Some(SHORT_PERIOD) || null.bits >= least)
    }
}

#[derive(Default)]
pub struct Judge {
    pub subjects: Vec<Subject>,
}

/// One description of the input through a model.
struct Account {
    pattern: Pattern,
    bits: f64,
    /// The bits that it saves against the null models.
    evidence: f64,
}

impl Judge {
    /// Gives the reading's number.
    pub fn admit(&mut self, reading: Reading) -> usize {
        self.subjects.push(Subject::new(reading));
        self.subjects.len() - 1
    }

    pub fn reading(&self, number: usize) -> &Reading {
        &self.subjects[number].reading
    }

    /// Scores one candidate in one reading. Nothing else has a say.
    pub fn score(&self, number: usize, Candidate { model, is_under_mask, narrower }: Candidate) -> Result<Scored> {
        let subject = &self.subjects[number];
        let reading = &subject.reading;
        let residual = model.residual(reading)?;
        // Ties go to the most significant bit first.
        let order = if reading.route.order == Some(BitOrder::Lsb) { 2.0 * TIE } else { 0.0 };
        let choice = (self.subjects.len() as f64).log2() + order;
        let naming = choice + costs::model_bits(&model, reading.bits.len()) + residual.copied as f64;

        let idle = self.as_idle(subject, &model, &residual, naming)?;
        // Nothing could describe a keystream with scattered wrong bits more briefly.
        let is_bare =
            idle.as_ref().is_some_and(|idle| idle.pattern == Pattern::Scattered && residual.share() <= CONSTANT_SHARE);
        let outline = model.layout.outline(reading);
        let first = [residual.data.start];
        let starts = if outline.lists_restarts { &outline.restarts[..] } else { &first };
        // The adaptive description reads bytes, so it cannot say what words of other widths are like with no register.
        let has_odd_words = reading.route.width.is_some_and(|width| width % 8 != 0);
        let may_be_live = !is_bare && !has_odd_words && model.states.is_none();
        let descrambled = may_be_live.then(|| Descrambled::of(&residual)).flatten();
        let gain = descrambled.map(|data| subject.raw().gain(&data, &outline, starts));
        let check = match model.is_additive() {
            true => checks::marker(&model, &reading.bits, first.iter().chain(&outline.restarts)),
            false => gain.as_ref().and_then(|_| checks::hdlc(&residual.bits)),
        };
        let naming = naming - outline.header.unwrap_or(0) as f64;
        let live = gain.as_ref().map(|gain| Account {
            pattern: Pattern::Adaptive,
            bits: reading.overhead + subject.raw().length() + naming + UNUSUAL - gain.saving,
            evidence: gain.evidence + check.map_or(0.0, DataCheck::evidence) - naming - UNUSUAL,
        });

        let accounts = || idle.iter().chain(&live);
        let shortest = accounts().min_by(|a, b| a.bits.total_cmp(&b.bits));
        let evidence = accounts().map(|account| account.evidence).fold(0.0, f64::max);
        let unknown = reading.unknown.as_ref().map_or(0, |unknown| ones(&unknown.slice(residual.data.clone())));
        let bits = shortest.map_or(f64::INFINITY, |account| account.bits);
        let mut fit = Scored {
            rank: bits + costs::look_alike_bits(&model, reading)
                - if check == Some(DataCheck::Flags) { FLAGS_BITS } else { 0.0 },
            may_hide_data_in_header: matches!(model.layout, CaptureLayout::Frames(frames) if frames.header > LONGEST_SYNC && Frames::are_alike(&reading.bits, frames.len)),
            is_under_mask,
            narrower,
            has_few_packets: false,
            veto: None,
            model,
            reading: number,
            residual,
            pattern: shortest.map_or(Pattern::Adaptive, |account| account.pattern.clone()),
            text: None,
            bursts: gain.map_or(Vec::new(), |gain| gain.bursts),
            check,
            bits,
            false_alarm_log2: (unknown as f64 - evidence).min(0.0),
        };
        fit.text = text(&fit, reading);
        // Most data looks as simple inverted. Zeros are the commoner in real data.
        let excess =
            |burst: &Range<usize>| 2 * ones(&fit.residual.bits.slice(burst.clone())) as isize - burst.len() as isize;
        if fit.check.is_none()
            && fit.text.is_none()
            && fit.bursts.iter().map(excess).sum::<isize>() > 0
            && fit.pattern == Pattern::Adaptive
        {
            fit.rank += LOOK_ALIKE_BITS;
        }
        fit.veto = if fit.false_alarm_log2 < 0.0 { vetoes::alone(&fit)? } else { None };
        Ok(fit)
    }

    /// The account in which all of the data is zeros, a pattern, or merely biased. `naming` is the cost of all but the data.
    fn as_idle(&self, subject: &Subject, model: &Model, residual: &Residual, naming: f64) -> Result<Option<Account>> {
        let reading = &subject.reading;
        let data = residual.data_bits();
        let is_believable =
            |left: &DataCost| subject.is_white() || (model.is_additive() && is_constant(&left.pattern, residual));
        let frame = if let CaptureLayout::Frames(frames) = model.layout { Some(frames.len) } else { None };
        let periods: Vec<_> = frame.into_iter().chain(reading.route.width).collect();
        let all = descriptions::of_idle_data(&data, &periods).into_iter().filter(is_believable);
        let named = all.map(|left| (left.bits + pattern_bits(&left.pattern, model), left.pattern));
        let Some((left, pattern)) = named.min_by(|a, b| a.0.total_cmp(&b.0)) else { return Ok(None) };
        let inside = naming + left;
        if inside >= data.len() as f64 {
            return Ok(None);
        }
        let is_partial = data.len() < reading.bits.len();
        let outside = if is_partial { subject.raw().length_outside(residual.data.clone()) } else { 0.0 };
        let bits = reading.overhead + outside + inside;

        let is_keystream = matches!(model.layout, CaptureLayout::Stream(_)) && is_constant(&pattern, residual);
        // A short register of full period is a pattern that repeats, and yet is a register.
        let is_whole = model.layout == CaptureLayout::whole(reading.bits.len());
        let own_period = model.full_period()?.filter(|_| is_keystream && is_whole && pattern != Pattern::Payloads);
        let is_rival =
            |null: &&DataCost| null.pattern.period().zip(own_period).is_none_or(|(period, own)| period % own != 0);
        let least =
            |nulls: &[DataCost]| nulls.iter().filter(is_rival).map(|null| null.bits).fold(f64::INFINITY, f64::min);

        let mut evidence = match model.layout {
            // What lies outside a stretch is no evidence either way.
            CaptureLayout::Stream(_) if is_partial => {
                least(&descriptions::null_models(&reading.bits.slice(residual.data.clone()), &subject.periods)) - inside
            }
            _ => self.subjects.iter().map(|other| least(&other.null_models)).fold(f64::INFINITY, f64::min) - bits,
        };
        if !is_keystream {
            evidence = evidence.min(reading.overhead + subject.raw().length_without_repeats() - bits);
        }
        // Any bits can be shifted through a word. So each such state brings one new bit, and the taps are chosen to fit.
        if let Some(states) = model.states.filter(|states| matches!(states.notation, Mask::Fibonacci | Mask::GnuRadio))
        {
            let spare = (reading.bits.len() / model.interleave).saturating_sub(states.length);
            evidence =
                evidence.min(spare as f64 - (left - pattern_bits(&pattern, model) - LIKELY - count_bits(0)).round());
        }
        Ok(Some(Account { pattern, bits, evidence }))
    }
}

/// A pattern looks the same inverted. The tie goes to no inversion, unless that would leave a single one, as a converter's
/// sign bit does.
fn pattern_bits(pattern: &Pattern, model: &Model) -> f64 {
    let loses_tie = match pattern {
        Pattern::Periodic(mask) if mask.len() > 8 && [1, mask.len() - 1].contains(&ones(mask)) => ones(mask) > 1,
        Pattern::Repeats(_) | Pattern::Periodic(_) => model.inverted,
        _ => false,
    };
    (if *pattern == Pattern::Scattered { 1.0 } else { UNUSUAL }) + if loses_tie { 10.0 * TIE } else { 0.0 }
}

/// Whether the data is text, judged on the longest burst, without any headers.
fn text(fit: &Scored, reading: &Reading) -> Option<(BitOrder, usize)> {
    let burst = fit.bursts.iter().max_by_key(|burst| burst.len()).filter(|_| fit.pattern == Pattern::Adaptive)?;
    let outline = fit.model.layout.outline(reading);
    let mut bytes = fit.residual.bits.slice(burst.clone());
    if outline.header.is_some_and(|header| header > 0 && header % 8 == 0) {
        let kept = burst.clone().take(PERIOD_SAMPLE_BITS).filter(|&place| !outline.is_header(place));
        bytes = lincomp_core::Sequence::from_bits(kept.map(|place| !fit.residual.bits.at(place).is_zero()));
    }
    adaptive::text_alignment(&bytes, reading.route.byte_order())
}
