//! What a capture looks like when no register is found in it.

use super::bits::{share_of_ones, shares};
use super::constants::{LONGEST_FACTORED, RANDOM_SHARE, RIVALRY_BITS, WHITE_SHARE};
use super::readings::Route;
use super::scoring::adaptive;
use super::scoring::descriptions::{DataCost, Pattern};
use super::scoring::judge::Judge;
use crate::register::LineCode;
use lincomp_core::poly::factor;
use lincomp_core::{Polynomial, Result, UBig};

/// The best account of a capture that has no register in it.
#[derive(Clone, Debug, PartialEq)]
pub struct Seen {
    pub route: Route,
    pub len: usize,
    pub look: Look,
    pub near_miss: Option<NearMiss>,
    /// The share of ones, along the capture.
    pub shares: Vec<f64>,
}

/// The polynomial that came nearest to a find.
#[derive(Clone, Debug, PartialEq)]
pub struct NearMiss {
    pub connection: Polynomial,
    pub false_alarm_log2: f64,
    /// With their powers. There are none if it is too long to factor.
    pub factors: Vec<(Polynomial, usize)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Look {
    Random,
    /// With its share of ones.
    Biased(f64),
    Runs,
    Repeats(usize),
    AlikePackets,
    Text,
    /// The adaptive description shortens it, as it does a counter, a table or any plain data.
    Structured,
}

impl Seen {
    pub(super) fn of(judge: &Judge, near_miss: Option<(Polynomial, f64)>) -> Result<Self> {
        // A pattern is named only if it stands out by half of what a register would have to.
        let margin = RIVALRY_BITS / 2.0;
        let cost = |null: &DataCost| null.bits + if null.pattern == Pattern::Scattered { 0.0 } else { margin };
        let all = judge.subjects.iter().flat_map(|subject| subject.null_models.iter().map(move |null| (subject, null)));
        let (subject, null) = all.min_by(|a, b| cost(a.1).total_cmp(&cost(b.1))).expect("any bits have a description");
        let reading = &subject.reading;
        // A preamble in noise shortens a capture a little, and says nothing of its data.
        let share = if null.pattern == Pattern::Scattered { RANDOM_SHARE } else { WHITE_SHARE };
        let has_alike_packets = || subject.raw().length_without_repeats() + margin < null.bits;
        let look = match &null.pattern {
            _ if reading.packets.len() > 1 && has_alike_packets() => Look::AlikePackets,
            _ if null.bits > share * reading.size() - margin => Look::Random,
            Pattern::Scattered | Pattern::Payloads => Look::Biased(share_of_ones(&reading.bits)),
            Pattern::Runs => Look::Runs,
            Pattern::Repeats(period) => Look::Repeats(*period),
            Pattern::Periodic(pattern) => Look::Repeats(pattern.len()),
            Pattern::Adaptive if adaptive::text_alignment(&reading.bits, None).is_some() => Look::Text,
            Pattern::Adaptive => Look::Structured,
        };
        // Bits that look random say nothing of NRZI, and the changes in biased ones are only the bias again.
        let is_nrzi = reading.route.line_code == Some(LineCode::Nrzi);
        let look = if is_nrzi && matches!(look, Look::Biased(_)) { Look::Runs } else { look };
        let route = Route { line_code: reading.route.line_code.filter(|_| !is_nrzi), ..reading.route };
        let near_miss = near_miss.map(|(connection, false_alarm_log2)| NearMiss::new(connection, false_alarm_log2));
        Ok(Self {
            route,
            len: reading.bits.len(),
            look,
            near_miss: near_miss.transpose()?,
            shares: shares(&reading.bits),
        })
    }
}

impl NearMiss {
    fn new(connection: Polynomial, false_alarm_log2: f64) -> Result<Self> {
        let is_short = connection.len() <= LONGEST_FACTORED;
        let factors = if is_short { factor(&connection, &UBig::from(2u8))? } else { Vec::new() };
        Ok(Self { connection, false_alarm_log2, factors })
    }
}
