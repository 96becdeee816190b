//! Which register made a capture: every reading is searched, and the shortest description wins.

use super::explanation::{Explanation, Identification, Seen};
use super::ranking::Ranking;
use super::readings::{self, Reading};
use super::scoring::{Fit, INTERLEAVES, Judge};
use super::search::Search;
use crate::error::invalid;
use crate::input::Input;
use crate::runtime::{Task, memory};
use crate::{BitOrder, Result, Sequence};

const MOST_ALTERNATIVES: usize = 4;
/// The other kind of scrambler is named if it is within this many bits of the best.
const KIND_BITS: f64 = 12.0;
/// A reading is not searched if another is shorter by this factor, as the bits under a clock or a line code are.
const WORST_SIZE: f64 = 1.3;

/// Finds the register whose output `bits` are: from first to last, perhaps inverted, interleaved, and wrong in places.
///
/// If the bits are whole bytes, give the `order` in which they were read, and the other is tried too. The time is linear.
/// Registers of up to about 2^17 bits are found. [`Report::identify`](crate::report::Report::identify) also finds headers,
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

fn run(input: &Input, is_plain: bool) -> Result<Identification> {
    memory::ensure(4 * input.terms.len(), "identifying this many bits")?;
    let mut search = Search::new(Ranking::new(Judge::new(readings::all(input)?), is_plain));
    let all = &search.ranking.judge.readings;
    let least = all.iter().map(Reading::size).fold(f64::INFINITY, f64::min);
    let is_searched = |reading: &Reading| match is_plain {
        true => {
            reading.route.numbers.is_none() && reading.route.oversampling.is_none() && reading.route.line_code.is_none()
        }
        false => reading.size() <= WORST_SIZE * least,
    };
    let searched: Vec<_> = (0..all.len()).filter(|&number| is_searched(&all[number])).collect();
    let task = Task::begin((INTERLEAVES.len() + 3) * searched.len());

    for interleave in INTERLEAVES {
        for &reading in &searched {
            let own = &search.ranking.judge.readings[reading];
            match interleave {
                _ if own.bits.len() < 4 * interleave => {}
                1 => search.one_stream(reading)?,
                _ if own.hints.packets.is_empty() => search.interleaved(reading, interleave)?,
                _ => {}
            }
            task.advance(1)?;
        }
    }
    if !is_plain && !search.ranking.is_settled() {
        for &reading in &searched {
            search.under_data(reading)?;
            task.advance(1)?;
        }
        for &reading in &searched {
            if let Some(nrzi) =
                readings::nrzi(&search.ranking.judge.readings[reading])?.filter(|_| !search.ranking.is_settled())
            {
                let number = search.ranking.judge.readings.len();
                search.ranking.judge.admit(nrzi);
                search.one_stream(number)?;
                search.under_data(number)?;
            }
            task.advance(2)?;
        }
    }
    conclude(&search.ranking)
}

fn conclude(ranking: &Ranking) -> Result<Identification> {
    let explain = |fit: &Fit| Explanation::new(fit, &ranking.judge.readings[fit.reading]);
    let seen = Seen::of(&ranking.judge, ranking.near_miss.clone());
    let Some((best, others)) = ranking.fits.split_first() else {
        return Ok(Identification {
            best: None,
            alternatives: Vec::new(),
            false_alarm_log2: ranking.nearest_log2,
            seen,
        });
    };
    // A decimation, a multiple of the polynomial, or another account of the data under the same register, is no other answer.
    // The other kind of scrambler is one, where it gives other data just as simply.
    let has_words = ranking.judge.readings[best.reading].route.width.is_some();
    let mut kept = vec![best];
    for fit in others.iter().filter(|fit| fit.model.interleave == best.model.interleave) {
        let repeats = |earlier: &&Fit| {
            let is_other_kind = fit.model.state.is_empty() != earlier.model.state.is_empty();
            let is_equal =
                is_other_kind && fit.model.length() == earlier.model.length() && fit.bits <= best.bits + KIND_BITS;
            fit.model.connection.is_multiple_of(&earlier.model.connection) && (has_words || !is_equal)
        };
        if !kept.iter().any(repeats) {
            kept.push(fit);
        }
    }
    let alternatives = kept.into_iter().skip(1).take(MOST_ALTERNATIVES).map(explain).collect::<Result<_>>()?;
    Ok(Identification { best: Some(explain(best)?), alternatives, false_alarm_log2: best.false_alarm_log2, seen })
}
