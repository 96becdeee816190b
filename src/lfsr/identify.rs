//! Which register made these bits: the search, and the weighing of what it finds.

use super::candidates::{self, LONGEST_WINDOW, ones};
use super::fit::nearest_output;
use super::offset::steps_between;
use super::register::inverted_if;
use super::{Register, Standard};
use crate::error::invalid;
use crate::field::set_bits;
use crate::runtime::{Task, memory};
use crate::{BitOrder, Polynomial, Result, Sequence, find};

const INTERLEAVES: [usize; 10] = [1, 2, 3, 4, 5, 6, 7, 8, 16, 32];
const FOUND_LOG2: f64 = -32.0;
const MOST_ALTERNATIVES: usize = 4;
/// Bits of windows of each size, for one stream and for interleaved ones.
const EFFORT: [usize; 2] = [1 << 19, 1 << 15];

/// A register whose output the bits are, but for some errors.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Explanation {
    /// The base-2 logarithm of a bound on the chance that independent bits, fair or biased, fit some register as well.
    pub false_alarm_log2: f64,
    /// That of one register. Its degree is the register's length L.
    pub connection: Polynomial,
    /// k, when the bits are k interleaved outputs of that register; else 1.
    pub interleave: usize,
    /// The first k L bits, with errors corrected and inversion undone.
    pub state: Sequence,
    /// How bytes become the bits, or `None` if the input was bits.
    pub bit_order: Option<BitOrder>,
    /// Whether the bits are the inverse of the output.
    pub inverted: bool,
    /// The wrong bits, counted from 0 in that order.
    pub error_positions: Vec<usize>,
    /// The standards with this polynomial, whatever their polarity.
    pub standards: Vec<&'static Standard>,
    /// The steps to this state from the usual one of the first of them.
    pub offset: Option<u64>,
}

impl Explanation {
    /// The one register that gives the bits without their errors, interleaved and inverted as they are.
    pub fn register(&self) -> Result<Register> {
        let delays: Vec<_> =
            self.connection.coefficients().support().map(|delay| (delay * self.interleave, 1.into())).collect();
        let spread = Sequence::sparse(self.connection.field(), delays.last().map_or(0, |last| last.0 + 1), &delays)?;
        Register::new(Polynomial::new(spread), Some(self.state.clone()))?.with_inversion(self.inverted)
    }
}

/// What [`identify`] finds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Identification {
    /// The simplest explanation, if any has a false alarm chance of 2^-32 or less: the one with the fewest bits of
    /// polynomial, state and errors.
    pub best: Option<Explanation>,
    /// A few others that also reach that level.
    pub alternatives: Vec<Explanation>,
    /// That of the best explanation; with none, the nearest that any came, which is at most 0.
    pub false_alarm_log2: f64,
}

/// Finds the register behind `bits`, which may be inverted, interleaved, and wrong in places.
///
/// If the bits are whole bytes, give the `order` in which they were read, and the other is tried too. The time is linear.
/// Registers of up to about 2^17 bits are found.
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
    memory::ensure(2 * bits.len(), "identifying this many bits")?;
    let mut readings = vec![(order, bits.clone())];
    readings.extend(
        order.filter(|_| bits.len().is_multiple_of(8)).map(|order| (Some(order.other()), bits.in_other_bit_order())),
    );
    let mut search = Search { readings: readings.len(), fits: Vec::new() };
    let task = Task::begin(INTERLEAVES.len() * readings.len());
    for interleave in INTERLEAVES.into_iter().filter(|interleave| 4 * interleave <= bits.len()) {
        for (order, bits) in &readings {
            search.try_interleave(bits, *order, interleave).and_then(|()| task.advance(1))?;
        }
    }

    let nearest = search.fits.iter().map(|fit| fit.1.false_alarm_log2).fold(0.0, f64::min);
    search.fits.retain(|fit| fit.1.false_alarm_log2 <= FOUND_LOG2);
    let ties = |fit: &Explanation| (fit.bit_order == Some(BitOrder::Lsb), fit.inverted);
    search.fits.sort_by(|a, b| a.0.total_cmp(&b.0).then(ties(&a.1).cmp(&ties(&b.1))));
    let mut found = search.fits.into_iter().take(1 + MOST_ALTERNATIVES).map(|fit| with_offset(fit.1));
    let best = found.next();
    Ok(Identification {
        false_alarm_log2: best.as_ref().map_or(nearest, |best| best.false_alarm_log2),
        best,
        alternatives: found.collect(),
    })
}

fn with_offset(explanation: Explanation) -> Explanation {
    let usual = explanation
        .standards
        .first()
        .and_then(|standard| standard.state.as_ref())
        .filter(|_| explanation.interleave == 1);
    let offset = usual.and_then(|usual| {
        steps_between(explanation.connection.coefficients().bits()[0], usual.bits()[0], explanation.state.bits()[0])
    });
    Explanation { offset, ..explanation }
}

struct Search {
    readings: usize,
    /// Each with its cost in bits.
    fits: Vec<(f64, Explanation)>,
}

impl Search {
    fn best(&self) -> Option<&(f64, Explanation)> {
        self.fits.iter().filter(|fit| fit.1.false_alarm_log2 <= FOUND_LOG2).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn try_interleave(&mut self, bits: &Sequence, order: Option<BitOrder>, interleave: usize) -> Result<()> {
        let mut connections = Vec::new();
        // Once something is found, a search can only be for something shorter.
        let longest = self.best().map_or(LONGEST_WINDOW, |best| 4 * best.1.state.len() / interleave);
        if interleave == 1 {
            connections.extend(candidates::from_standards(bits));
            connections.extend(candidates::from_windows(bits, EFFORT[0], longest)?);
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
                connections.extend(candidates::from_windows(&lane, EFFORT[1], longest)?);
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
        explanation.false_alarm_log2 =
            (self.description_bits(&explanation, bits.len()) - chance_bits(bits, errors)).min(0.0);
        self.fits.push((((interleave + 1) * length) as f64 + log2_binomial(bits.len(), errors), explanation));
        Ok(())
    }

    /// The length of an explanation in a prefix code for everything that could have been tried. By Kraft's inequality, the
    /// chance that random bits have one shorter than themselves by t bits is at most 2^-t.
    fn description_bits(&self, explanation: &Explanation, len: usize) -> f64 {
        let length = explanation.connection.len() - 1;
        let errors = explanation.error_positions.len();
        // Lengths have weights 1/L, which sum to less than 1 + ln n. The top and bottom coefficients are always 1.
        let unknown = (length - 1) as f64 + (length as f64 * (1.0 + (len as f64).ln())).log2();
        let polynomial = 1.0
            + if explanation.standards.is_empty() {
                unknown
            } else {
                unknown.min((Standard::all().len() as f64).log2())
            };
        let interleave = 1.0 + if explanation.interleave == 1 { 0.0 } else { ((INTERLEAVES.len() - 1) as f64).log2() };
        let mistakes = ((errors + 1) as f64 * (errors + 2) as f64).log2() + log2_binomial(len, errors);
        // The last bit is for inversion.
        polynomial + explanation.state.len() as f64 + interleave + mistakes + (self.readings as f64).log2() + 1.0
    }
}

fn log2_binomial(total: usize, chosen: usize) -> f64 {
    statrs::function::factorial::ln_binomial(total as u64, chosen as u64) / std::f64::consts::LN_2
}

/// Minus the logarithm of the most that any bias can make the chance of these bits. A loose fit must also beat a bias of
/// its own for each bit of a byte, or text would pass for a register of period 8.
fn chance_bits(bits: &Sequence, errors: usize) -> f64 {
    let entropy = |ones: usize, total: usize| -> f64 {
        [ones, total - ones]
            .iter()
            .filter(|&&count| count > 0)
            .map(|&count| count as f64 * (total as f64 / count as f64).log2())
            .sum()
    };
    if 16 * errors <= bits.len() {
        return entropy(ones(bits), bits.len());
    }
    let ones_at =
        |bit: usize| bits.bits().iter().map(|word| (word >> bit & 0x0101_0101_0101_0101).count_ones() as usize).sum();
    (0..8).map(|bit| entropy(ones_at(bit), (bits.len() + 7 - bit) / 8)).sum()
}
