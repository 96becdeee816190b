//! Which register made a capture: every reading is searched, and the shortest description wins.

use super::constants::LONGEST_SYNC;
use super::constants::{FOUND_LOG2, INTERLEAVES, MOST_ALTERNATIVES, WORST_SIZE};
use super::explanation::{Explanation, Identification};
use super::layouts::Layout;
use super::model::Model;
use super::readings::{self, Reading};
use super::scoring::doubts;
use super::scoring::judge::{Fit, Subject};
use super::scoring::ranking::Ranking;
use super::search::Search;
use super::seen::Seen;
use lincomp_core::error::invalid;
use lincomp_core::evidence::Doubt;
use lincomp_core::runtime::{Task, memory};
use lincomp_core::{BitOrder, Result, Sequence};
use lincomp_input::Input;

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
pub fn identify_capture(input: &Input) -> Result<Identification> {
    run(input, false)
}

/// With `wants_keystream`, only one keystream over all of the input's own bits is sought.
fn run(input: &Input, wants_keystream: bool) -> Result<Identification> {
    memory::ensure(8 * input.terms.len(), "identifying this many bits")?;
    let all = readings::all(input)?;
    let least = all.iter().map(Reading::size).fold(f64::INFINITY, f64::min);
    let mut search = Search::new(Ranking::new(wants_keystream));
    let mut searched = Vec::new();
    for reading in all {
        let is_searched = match wants_keystream {
            true => reading.route.numbers.is_none() && reading.route.is_direct(),
            false => reading.size() <= WORST_SIZE * least,
        };
        let number = search.ranking.judge.admit(reading);
        searched.extend(is_searched.then_some(number));
    }
    if search.ranking.judge.subjects.iter().any(Subject::is_one_word) {
        searched.clear();
    }
    let task = Task::begin((INTERLEAVES.len() + 3) * searched.len());

    for interleave in INTERLEAVES {
        for &reading in &searched {
            let own = search.ranking.judge.reading(reading);
            match interleave {
                _ if own.bits.len() < 4 * interleave => {}
                1 => search.one_stream(reading)?,
                _ if own.packets.is_empty() => search.interleaved(reading, interleave)?,
                _ => {}
            }
            task.advance(1)?;
        }
    }
    if !wants_keystream {
        let is_settled = search.ranking.is_settled();
        for &reading in searched.iter().filter(|_| !is_settled) {
            search.under_data(reading)?;
            task.advance(1)?;
        }
        for &reading in &searched {
            if !search.ranking.is_settled() || search.ranking.may_be_shifted() {
                for coded in readings::differential(search.ranking.judge.reading(reading))? {
                    let number = search.ranking.judge.admit(coded);
                    search.one_stream(number)?;
                    search.under_data(number)?;
                }
            }
            task.advance(2)?;
        }
    }
    conclude(&search.ranking)
}

fn conclude(ranking: &Ranking) -> Result<Identification> {
    let seen = Seen::of(&ranking.judge, ranking.near_miss.clone())?;
    let Some(shortest) = ranking.fits.first() else {
        return Ok(Identification {
            best: None,
            alternatives: Vec::new(),
            false_alarm_log2: ranking.nearest_log2,
            seen,
        });
    };
    // A standard that fits from its usual state is preferred to the same polynomial in a kind that no standard has.
    let usual = best_additive(ranking, shortest, Model::is_usual)?;
    let usual = usual
        .filter(|_| !shortest.model.is_additive() && !shortest.model.has_standard(false) && shortest.check.is_none());
    // So it is to a long header that may be hiding data.
    let is_framed = |model: &Model| {
        model.is_usual() && matches!(model.layout, Layout::Frames(frames) if frames.header <= LONGEST_SYNC)
    };
    let usual = match doubts::may_hide_data_in_header(shortest, ranking.judge.reading(shortest.reading)) {
        true => best_additive(ranking, shortest, is_framed)?,
        false => usual,
    };
    let best = usual.as_ref().unwrap_or(shortest);

    let other_kind = other_kind(ranking, best)?;
    let mut doubts = doubts::of(best, ranking.judge.reading(best.reading), other_kind.as_ref())?;
    // Where the kind is in doubt, the standard's own comes first.
    let is_own = |fit: &Fit| fit.model.has_standard(fit.model.is_additive());
    let (best, other_kind) = match &other_kind {
        Some(other) if doubts.contains(&Doubt::Kind) && best.model.is_additive() && is_own(other) && !is_own(best) => {
            doubts = vec![Doubt::Kind];
            (other, Some(best))
        }
        other => (best, other.as_ref()),
    };
    // A decimation, a multiple of the polynomial, or another account of the data under the same register, is no other answer.
    let mut kept = vec![best];
    kept.extend(other_kind.filter(|_| doubts.contains(&Doubt::Kind)));
    for fit in ranking.fits.iter().filter(|fit| fit.model.interleave == best.model.interleave) {
        if !kept.iter().any(|earlier| fit.model.connection.is_multiple_of(&earlier.model.connection)) {
            kept.push(fit);
        }
    }
    let explain = |fit: &Fit, doubts| Explanation::new(fit, ranking.judge.reading(fit.reading), doubts);
    let others = kept.into_iter().skip(1).take(MOST_ALTERNATIVES);
    let alternatives = others
        .map(|fit| explain(fit, doubts::of(fit, ranking.judge.reading(fit.reading), Some(best))?))
        .collect::<Result<_>>()?;
    Ok(Identification {
        best: Some(explain(best, doubts)?),
        alternatives,
        false_alarm_log2: best.false_alarm_log2,
        seen,
    })
}

/// The best additive model that was found with the same polynomial, and that is wanted.
fn best_additive(ranking: &Ranking, like: &Fit, is_wanted: fn(&Model) -> bool) -> Result<Option<Fit>> {
    let alike =
        ranking.additive.iter().filter(|(_, model, _)| model.connection == like.model.connection && is_wanted(model));
    let best = alike.min_by(|a, b| a.2.total_cmp(&b.2));
    best.map(|(reading, model, _)| ranking.judge.weigh(*reading, model.clone())).transpose()
}

/// The best account with the same polynomial in the other kind of scrambler. Words, and a bare keystream, have none.
fn other_kind(ranking: &Ranking, best: &Fit) -> Result<Option<Fit>> {
    if !best.model.is_additive() {
        return best_additive(ranking, best, |model| model.interleave == 1);
    }
    let has_words = best.model.interleave > 1 || ranking.judge.reading(best.reading).route.width.is_some();
    let is_bare = best.bursts.is_empty() && best.residual.data.len() == best.residual.bits.len();
    if has_words || is_bare || ranking.wants_keystream {
        return Ok(None);
    }
    let twin = Model::self_synchronising(&best.model.connection, best.model.inverted);
    Ok(Some(ranking.judge.weigh(best.reading, twin)?).filter(|twin| twin.false_alarm_log2 <= FOUND_LOG2))
}
