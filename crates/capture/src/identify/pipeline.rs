//! The way through `identify`: readings, rounds of finders, scores, the ranking, and doubts.

use super::constants::{INTERLEAVES, MOST_ALTERNATIVES, NOISY_SHARE, WORST_SIZE};
use super::explanation::{Explanation, Identification};
use super::finders::checked;
use super::layouts::CaptureLayout;
use super::model::{Candidate, Model};
use super::readings::{self, Reading};
use super::rounds::{Context, Round};
use super::scoring::descriptions::Pattern;
use super::scoring::judge::{Judge, Scored, Subject};
use super::scoring::ranking::Ranking;
use super::scoring::{doubts, vetoes};
use super::seen::Seen;
use lincomp_core::{BitOrder, Doubt, Polynomial, Result, Sequence, Task, invalid, memory, parallel};
use lincomp_input::Input;

const STREAM_ROUNDS: [Round; 3] = [Round::Standards, Round::ShortWindows, Round::LongWindows];
const THREADED_BITS: usize = 1 << 12;

/// Finds the register whose output `bits` are: from first to last, perhaps inverted, interleaved, and wrong in places.
///
/// If the bits are whole bytes, give the `order` in which they were read, and the other is tried too. The time is linear.
/// Registers of up to about 2^17 bits are found. [`Report::identify`](lincomp::report::Report::identify) also finds headers,
/// frames, slips, a clock, and scramblers under live data.
///
/// ```
/// use lincomp::lfsr::{Register, Standard, identify};
/// let bits = Register::from(Standard::named("prbs23")?).generate(500)?.into_sequence()?;
/// let best = identify(&bits, None)?.best.unwrap();
/// assert!(best.inverted && best.standards[0].name == "prbs23" && best.offset == Some(0));
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn identify(bits: &Sequence, order: Option<BitOrder>) -> Result<Identification> {
    if !bits.field().is_binary() {
        return Err(invalid!("identify works on bits, but the terms are over {}", bits.field()));
    }
    let mut input = Input::from(bits.clone());
    input.bit_order = order;
    input.whole_bytes = order.is_some();
    run(&input, true)
}

/// Like [`identify`], for all that a capture may be: frames, slips, a clock, a line code, or live data under the register.
///
/// ```
/// use lincomp::lfsr::{Register, Standard, identify_capture};
/// let key = Register::from(Standard::named("prbs15")?).generate(900)?.into_sequence()?;
/// let mut bits = key.slice(0..400);
/// bits.append(&key.slice(401..900))?;
/// let best = identify_capture(&bits.into())?.best.unwrap();
/// assert_eq!((best.slips()[0].bits, best.frames()), (-1, None));
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn identify_capture(input: &Input) -> Result<Identification> {
    run(input, false)
}

/// With `wants_keystream`, only one keystream over all of the input's own bits is sought.
fn run(input: &Input, wants_keystream: bool) -> Result<Identification> {
    memory::ensure(8 * input.terms.len(), "identifying this many bits")?;
    let all = readings::all(input)?;
    let least = all.iter().map(Reading::size).fold(f64::INFINITY, f64::min);
    let mut search = Progress { wants_keystream, ..Progress::default() };
    let is_searched = |reading: &Reading| match wants_keystream {
        true => reading.route.numbers.is_none() && reading.route.is_direct(),
        false => reading.size() <= WORST_SIZE * least,
    };
    let mut plain = search.admit(all);
    plain.retain(|&number| {
        is_searched(search.judge.reading(number)) && !search.judge.subjects.iter().any(Subject::is_one_word)
    });

    // If little of a long capture looks random, the rest is searched only if that little shows a register.
    let excerpts = plain.iter().map(|&number| readings::excerpt(search.judge.reading(number)));
    let mut is_promising = true;
    if let Some(excerpts) = excerpts.collect::<Result<Option<Vec<_>>>>()? {
        let mut trial = Progress { wants_keystream, ..Progress::default() };
        let numbers = trial.admit(excerpts);
        trial.play_all(&numbers)?;
        is_promising = trial.lead().is_some();
    }
    if is_promising {
        search.play_all(&plain)?;
    }
    if !input.packets.is_empty() && input.unknown.is_none() && search.lead().is_none_or(|lead| !lead.is_settled()) {
        search.through_check(input, &plain)?;
    }
    conclude(&search.judge, &search.scored)
}

/// What the rounds so far have given.
#[derive(Default)]
struct Progress {
    judge: Judge,
    wants_keystream: bool,
    /// For each reading.
    suggested: Vec<Vec<Polynomial>>,
    /// Each model that has been scored, with the number of its reading.
    tried: Vec<(usize, Model)>,
    /// The models that do better than chance.
    scored: Vec<Scored>,
}

impl Progress {
    /// Gives the numbers of the readings.
    fn admit(&mut self, readings: Vec<Reading>) -> Vec<usize> {
        self.suggested.resize(self.suggested.len() + readings.len(), Vec::new());
        readings.into_iter().map(|reading| self.judge.admit(reading)).collect()
    }

    fn lead(&self) -> Option<&Scored> {
        Ranking::of(&self.scored).best()
    }

    /// Every round on these readings, and then on what a line code would hide in them.
    fn play_all(&mut self, plain: &[usize]) -> Result<()> {
        let task = Task::begin(2 * STREAM_ROUNDS.len() + INTERLEAVES.len() + 1);
        for round in STREAM_ROUNDS.into_iter().chain(INTERLEAVES.map(Round::Interleaved)).chain([Round::UnderData]) {
            self.play(round, plain).and_then(|()| task.advance(1))?;
        }
        if self.wants_keystream {
            return Ok(());
        }
        if self.lead().is_none_or(|lead| !lead.is_settled() || may_be_shifted(&lead.model)) {
            let coded = plain.iter().map(|&number| readings::differential(self.judge.reading(number)));
            let coded = self.admit(coded.collect::<Result<Vec<_>>>()?.concat());
            // A long register would have shown in the levels, times 1 + x.
            for round in [Round::Standards, Round::ShortWindows, Round::UnderData] {
                self.play(round, &coded).and_then(|()| task.advance(1))?;
            }
        }
        let twin = self.lead().and_then(|lead| twin_of(lead, self.judge.reading(lead.reading)));
        self.score(Vec::from_iter(twin))
    }

    fn play(&mut self, round: Round, readings: &[usize]) -> Result<()> {
        if round == Round::UnderData && (self.wants_keystream || self.lead().is_some_and(Scored::is_settled)) {
            return Ok(());
        }
        let (lead, wants_keystream) = (self.lead(), self.wants_keystream);
        let found = parallel::map(self.is_long(), readings.len(), |place| {
            let (subject, suggested) = (&self.judge.subjects[readings[place]], &self.suggested[readings[place]]);
            Context { subject, suggested, lead, wants_keystream }.suggest(round)
        });
        let mut candidates = Vec::new();
        for (&number, found) in readings.iter().zip(found) {
            let found = found?;
            self.suggested[number].extend(found.polynomials);
            candidates.extend(found.candidates.into_iter().map(|candidate| (number, candidate)));
        }
        self.score(candidates)
    }

    /// The check is all the evidence for this model, so no description of its data can speak against it.
    fn through_check(&mut self, input: &Input, plain: &[usize]) -> Result<()> {
        let Some(checked) = checked::whitening(input)?.filter(|checked| checked.is_sure || self.lead().is_none())
        else {
            return Ok(());
        };
        let models =
            plain.iter().filter_map(|&number| Some((number, checked.model(self.judge.reading(number), input)?)));
        let is_turned =
            |own: &(usize, Model)| matches!(own.1.layout, CaptureLayout::Packets(packets) if packets.turns_key);
        if let Some((number, model)) = models.min_by_key(is_turned) {
            let fit = self.judge.score(number, model.into())?;
            let false_alarm_log2 = fit.false_alarm_log2.min(-checked.saved_bits);
            let (check, has_few_packets) = (Some(checked.check), !checked.is_sure && !fit.is_found());
            self.scored.push(Scored {
                check,
                false_alarm_log2,
                has_few_packets,
                veto: None,
                narrower: Vec::new(),
                ..fit
            });
        }
        Ok(())
    }

    /// Whether the capture is worth more than one thread.
    fn is_long(&self) -> bool {
        self.judge.subjects.first().is_some_and(|subject| subject.reading.bits.len() >= THREADED_BITS)
    }

    fn score(&mut self, mut candidates: Vec<(usize, Candidate)>) -> Result<()> {
        // A model that is suggested twice is scored once, with the strongest claim that was made for it.
        candidates.sort_by_key(|(_, candidate)| (!candidate.is_under_mask, candidate.narrower.is_empty()));
        candidates.retain(|(number, Candidate { model, .. })| {
            let ignores_packets =
                !self.judge.reading(*number).packets.is_empty() && matches!(model.layout, CaptureLayout::Stream(_));
            let is_new = !ignores_packets && !self.tried.iter().any(|tried| tried.0 == *number && tried.1 == *model);
            self.tried.extend(is_new.then(|| (*number, model.clone())));
            is_new
        });
        let task = Task::begin(0);
        let scores = parallel::map(self.is_long(), candidates.len(), |place| {
            let (number, candidate) = &candidates[place];
            task.advance(0)?;
            if vetoes::merely_repeats(&candidate.model)? {
                return Ok(None);
            }
            let fit = self.judge.score(*number, candidate.clone())?;
            let is_keystream =
                fit.residual.share() <= NOISY_SHARE && (fit.has_constant_data() || fit.pattern == Pattern::Scattered);
            Ok((fit.false_alarm_log2 < 0.0 && (is_keystream || !self.wants_keystream)).then_some(fit))
        });
        self.scored.extend(scores.into_iter().filter_map(Result::transpose).collect::<Result<Vec<_>>>()?);
        Ok(())
    }
}

/// Whether a standard's register starts afresh in each packet or frame, from an unusual state. NRZI shifts a keystream so.
fn may_be_shifted(model: &Model) -> bool {
    matches!(model.layout, CaptureLayout::Packets(_) | CaptureLayout::Frames(_))
        && model.has_standard(true)
        && !model.is_usual()
}

/// The self-synchronising scrambler that could be mistaken for this additive one. Words, and a bare keystream, have none.
fn twin_of(fit: &Scored, reading: &Reading) -> Option<(usize, Candidate)> {
    let has_words = fit.model.interleave > 1 || reading.route.width.is_some();
    let is_bare = fit.bursts.is_empty() && fit.residual.data.len() == fit.residual.bits.len();
    let twin = Model::self_synchronising(&fit.model.connection, fit.model.inverted);
    (fit.model.is_additive() && !has_words && !is_bare).then(|| (fit.reading, twin.into()))
}

fn conclude(judge: &Judge, scored: &[Scored]) -> Result<Identification> {
    let ranking = Ranking::of(scored);
    let seen = Seen::of(judge, ranking.near_miss.clone())?;
    let Some(best) = ranking.best() else {
        return Ok(Identification {
            best: None,
            alternatives: Vec::new(),
            false_alarm_log2: ranking.nearest_log2,
            seen,
        });
    };
    // The best account with the same polynomial in the other kind of scrambler.
    let other_kind = match twin_of(best, judge.reading(best.reading)) {
        Some((number, twin)) => {
            scored.iter().find(|fit| fit.reading == number && fit.model == twin.model && fit.is_found())
        }
        None if best.model.is_additive() => None,
        None => ranking.found.iter().copied().find(|fit| {
            fit.model.is_additive() && fit.model.interleave == 1 && fit.model.connection == best.model.connection
        }),
    };
    let explain = |fit: &Scored, other: Option<&Scored>| {
        let reading = judge.reading(fit.reading);
        Explanation::new(fit, reading, doubts::of(fit, reading, other)?)
    };
    let explained = explain(best, other_kind)?;

    // A decimation, a multiple of the polynomial, or another account of the data under the same register, is no other answer.
    let mut kept = vec![best];
    kept.extend(other_kind.filter(|_| explained.doubts().contains(&Doubt::Kind)));
    for &fit in ranking.found[..ranking.rivals].iter().filter(|fit| fit.model.interleave == best.model.interleave) {
        if !kept.iter().any(|earlier| fit.model.connection.is_multiple_of(&earlier.model.connection)) {
            kept.push(fit);
        }
    }
    let alternatives =
        kept.into_iter().skip(1).take(MOST_ALTERNATIVES).map(|fit| explain(fit, Some(best))).collect::<Result<_>>()?;
    Ok(Identification { best: Some(explained), alternatives, false_alarm_log2: best.false_alarm_log2, seen })
}
