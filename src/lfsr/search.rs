//! Tries candidate registers on the bits, and keeps those that fit.

use super::Standard;
use super::candidates::{self, LONGEST_WINDOW, ones};
use super::explanation::Explanation;
use super::fit::nearest_output;
use super::register::inverted_if;
use super::scoring::{self, FOUND_LOG2};
use crate::field::set_bits;
use crate::{BitOrder, Polynomial, Result, Sequence, find};

/// The bits that are looked through in windows of each size: for one stream, and for each of interleaved ones.
const PLAIN_EFFORT: usize = 1 << 19;
const INTERLEAVED_EFFORT: usize = 1 << 15;

pub struct Search {
    /// The number of bit orders that are tried.
    pub readings: usize,
    /// Each with its cost in bits.
    pub fits: Vec<(f64, Explanation)>,
}

impl Search {
    fn best(&self) -> Option<&(f64, Explanation)> {
        self.fits.iter().filter(|fit| fit.1.false_alarm_log2 <= FOUND_LOG2).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    pub fn try_interleave(&mut self, bits: &Sequence, order: Option<BitOrder>, interleave: usize) -> Result<()> {
        let mut connections = Vec::new();
        // Once something is found, a search can only be for something shorter.
        let longest = self.best().map_or(LONGEST_WINDOW, |best| 4 * best.1.state.len() / interleave);
        if interleave == 1 {
            connections.extend(candidates::from_standards(bits));
            connections.extend(candidates::from_windows(bits, PLAIN_EFFORT, longest)?);
        } else {
            let spread =
                |connection: &&Polynomial| connection.coefficients().support().all(|delay| delay % interleave == 0);
            let plain = self.fits.iter().filter(|fit| fit.1.interleave == 1).map(|fit| &fit.1.connection);
            connections.extend(
                plain
                    .filter(spread)
                    .map(|connection| Polynomial::new(connection.coefficients().decimated(0, interleave))),
            );
            let head = bits.slice(0..LONGEST_WINDOW * interleave);
            for lane in [0, interleave - 1].map(|lane| head.decimated(lane, interleave)) {
                connections.extend(candidates::from_standards(&lane));
                connections.extend(candidates::from_windows(&lane, INTERLEAVED_EFFORT, longest)?);
            }
        }
        // An inverted output is that of the register times 1 + x.
        let constant = Polynomial::new(Sequence::of_bits(vec![0b11], 2));
        let without_constant =
            connections.iter().map(|connection| connection.divided(&constant)).filter(|division| division.1.is_zero());
        connections.extend(without_constant.map(|division| division.0).collect::<Vec<_>>());
        connections.sort_by_key(Polynomial::len);
        for (index, connection) in connections.iter().enumerate().filter(|entry| entry.1.len() > 1) {
            if !connections[..index].contains(connection) && self.may_improve(connection, interleave, bits.len()) {
                [false, true]
                    .into_iter()
                    .try_for_each(|inverted| self.fit(bits, order, interleave, connection, inverted))?;
            }
        }
        Ok(())
    }

    /// One output of a register is also two, four or eight interleaved ones, so that is not tried again.
    fn may_improve(&self, connection: &Polynomial, interleave: usize, len: usize) -> bool {
        let least_cost = (interleave + 1) * (connection.len() - 1);
        let is_beaten = |(cost, best): &(f64, Explanation)| {
            least_cost as f64 > *cost
                || (best.interleave == 1 && best.connection == *connection && 8 * best.error_positions.len() < len)
        };
        least_cost < len && (interleave == 1 || !self.best().is_some_and(is_beaten))
    }

    fn fit(
        &mut self,
        bits: &Sequence,
        order: Option<BitOrder>,
        interleave: usize,
        connection: &Polynomial,
        inverted: bool,
    ) -> Result<()> {
        let received = inverted_if(inverted, bits.clone());
        let length = connection.len() - 1;
        let mut lanes = Vec::new();
        for lane in 0..interleave {
            let lane = if interleave == 1 { received.clone() } else { received.decimated(lane, interleave) };
            let Some(output) = nearest_output(connection, &lane)? else { return Ok(()) };
            lanes.push((output.slice(0..2 * length), output.plus_multiple(&1.into(), &lane, 0)));
        }
        // The output may need only a factor of the polynomial.
        let needed = lanes.iter().try_fold(Polynomial::power_of_x(bits.field(), 0), |needed, lane| {
            let own =
                if lane.0.len() == 2 * length { find(&lane.0)?.connection_polynomial() } else { connection.clone() };
            Ok::<_, crate::Error>(needed.times(&own.divided(&own.gcd(&needed)).0))
        })?;
        let length = needed.len() - 1;
        let errors = lanes.iter().map(|lane| ones(&lane.1)).sum::<usize>();
        let same = |fit: &Explanation| {
            (&fit.connection, fit.interleave, fit.bit_order, fit.inverted) == (&needed, interleave, order, inverted)
        };
        if length == 0 || 4 * errors > bits.len() || self.fits.iter().any(|fit| same(&fit.1)) {
            return Ok(());
        }
        let state = Sequence::from_bits(
            (0..interleave * length).map(|place| !lanes[place % interleave].0.at(place / interleave).is_zero()),
        );
        let wrong = lanes
            .iter()
            .enumerate()
            .flat_map(|(lane, (_, errors))| set_bits(errors.bits()).map(move |index| index * interleave + lane));
        let mut error_positions: Vec<_> = wrong.collect();
        error_positions.sort_unstable();
        let standards = Standard::with_connection(&needed);
        let mut explanation = Explanation {
            false_alarm_log2: 0.0,
            connection: needed,
            interleave,
            state,
            bit_order: order,
            inverted,
            error_positions,
            standards,
            offset: None,
        };
        explanation.false_alarm_log2 = scoring::false_alarm_log2(&explanation, bits, self.readings);
        self.fits.push((scoring::cost(&explanation, bits.len()), explanation));
        Ok(())
    }
}
