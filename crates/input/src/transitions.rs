//! A signal that is given by the times at which it changes: a logic analyser's table, or a VCD file.

use super::Collector;
use super::clock::{bit_period, simulated_period};
use lincomp_core::{Result, Sequence, invalid, past_limit};

/// A longer run is more likely a pause, or a wrong time, than so many equal bits.
const LONGEST_RUN_BITS: f64 = 1e7;
/// The clock is found on this many runs. A recording may open with a long stretch of noise.
const JUDGED_RUNS: usize = 1 << 16;

/// Takes each level with its time. The first runs wait, until they have shown the clock.
#[derive(Default)]
pub struct Transitions {
    /// The level, and the time since which it has held.
    current: Option<(bool, f64)>,
    latest_time: f64,
    /// Each level, and how long it held.
    waiting: Vec<(bool, f64)>,
    period: Option<f64>,
    /// The time from which the signal has been neither 0 nor 1, after it had a level.
    lost_at: Option<f64>,
    /// Whether the times may be a simulator's, which are exact.
    is_simulated: bool,
}

impl Transitions {
    pub fn new(is_simulated: bool) -> Self {
        Self { is_simulated, ..Self::default() }
    }

    /// The level may be unknown before the signal starts, and after it ends.
    pub fn push(&mut self, time: f64, level: Option<bool>, collector: &mut Collector) -> Result<()> {
        self.advance(time)?;
        let Some(level) = level else {
            self.lost_at = self.lost_at.or(self.current.map(|_| time));
            return Ok(());
        };
        if let Some(lost) = self.lost_at.take().filter(|&lost| lost < time) {
            return Err(
                invalid!("from time {lost} to {time} the wire is neither 0 nor 1").advise("cut the capture there")
            );
        }
        let (held, since) = *self.current.get_or_insert((level, time));
        if level != held {
            self.waiting.push((held, time - since));
            self.current = Some((level, time));
        }
        if self.waiting.len() >= JUDGED_RUNS { self.flush(collector) } else { Ok(()) }
    }

    /// The signal has kept its level until this time.
    pub fn advance(&mut self, time: f64) -> Result<()> {
        if !time.is_finite() || (self.current.is_some() && time < self.latest_time) {
            return Err(invalid!("the times of the transitions must be numbers that do not go back"));
        }
        self.latest_time = time;
        Ok(())
    }

    /// A level whose end is not recorded gives no bits.
    pub fn finish(mut self, collector: &mut Collector) -> Result<()> {
        let end = self.lost_at.unwrap_or(self.latest_time);
        self.waiting.extend(self.current.map(|(level, since)| (level, end - since)));
        self.flush(collector)?;
        let period = self.period.expect("the runs have shown the clock");
        collector.describe_more(&format!(", as transitions with a bit every {period:.3e}"));
        Ok(())
    }

    fn flush(&mut self, collector: &mut Collector) -> Result<()> {
        // The capture may have started and ended inside a bit.
        let inner = self.waiting.iter().take(self.waiting.len().saturating_sub(1)).skip(1);
        let inner: Vec<_> = inner.map(|run| run.1).collect();
        let period = self.period.or_else(|| self.is_simulated.then(|| simulated_period(&inner)).flatten());
        let period = period.or_else(|| bit_period(&inner, 0.0));
        let period = period.ok_or_else(|| {
            invalid!("these transitions are too few, or too uneven, to show a clock")
                .advise("export one sample for each bit")
        })?;
        self.period = Some(period);
        for (level, duration) in self.waiting.drain(..) {
            let bits = (duration / period).round();
            if collector.is_full() {
                break;
            }
            if bits > LONGEST_RUN_BITS {
                return Err(past_limit!(
                    "a run between two transitions is past the limit of {LONGEST_RUN_BITS:e} bits"
                )
                .advise("cut the pause out of the capture"));
            }
            collector.push_bits(&Sequence::from_bits(std::iter::repeat_n(level, bits as usize)))?;
        }
        Ok(())
    }
}
