//! Puts the scored models in order: the vetoes that look at the whole set, and then one sort.

use super::judge::Scored;
use super::{doubts, vetoes};
use crate::identify::constants::{FOUND_LOG2, LONGEST_SYNC, NEAR_LOG2, RIVALRY_BITS, TIE};
use crate::identify::layouts::CaptureLayout;
use lincomp_core::Polynomial;

pub struct Ranking<'a> {
    /// Every model that is found and not vetoed, best first.
    pub found: Vec<&'a Scored>,
    /// How many of the first of them are too near the best to be told from it.
    pub rivals: usize,
    /// The least false alarm chance of any model that is not vetoed.
    pub nearest_log2: f64,
    /// The polynomial of the best model that is no find, and its false alarm chance.
    pub near_miss: Option<(Polynomial, f64)>,
}

impl<'a> Ranking<'a> {
    /// The order of `all` settles only exact ties.
    pub fn of(all: &'a [Scored]) -> Self {
        let (allowed, vetoed): (Vec<_>, Vec<_>) = all.iter().partition(|own| !vetoes::among(own, all));
        let (found, weak): (Vec<_>, Vec<_>) = allowed.iter().copied().partition(|own| own.is_found());
        let rank = |own: &Scored| {
            let beaten = found.iter().filter(|other| is_preferred(own, other));
            beaten.map(|other| other.rank - TIE).fold(own.rank, f64::min)
        };
        let mut ranked: Vec<_> = found.iter().map(|&own| (!own.is_confirmed(), rank(own), own)).collect();
        ranked.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));

        let misses =
            weak.into_iter().chain(vetoed.into_iter().filter(|own| own.veto.is_some_and(|veto| veto.leaves_hint())));
        let near_miss =
            misses.map(|own| (own.model.connection.clone(), own.false_alarm_log2)).min_by(|a, b| a.1.total_cmp(&b.1));
        Self {
            rivals: ranked.iter().take_while(|own| own.0 == ranked[0].0 && own.1 <= ranked[0].1 + RIVALRY_BITS).count(),
            found: ranked.into_iter().map(|own| own.2).collect(),
            nearest_log2: allowed.iter().map(|own| own.false_alarm_log2).fold(0.0, f64::min),
            near_miss: near_miss.filter(|miss| miss.1 < NEAR_LOG2),
        }
    }

    pub fn best(&self) -> Option<&'a Scored> {
        self.found.first().copied()
    }
}

/// Whether `own` goes before `other`, which has the same polynomial, however much longer its description is. In each case the
/// bits cannot tell the two apart, and the standard says which is likelier.
fn is_preferred(own: &Scored, other: &Scored) -> bool {
    let (model, rival) = (&own.model, &other.model);
    if model.connection != rival.connection || other.check.is_some() {
        return false;
    }
    let has_short_header = matches!(model.layout, CaptureLayout::Frames(frames) if frames.header <= LONGEST_SYNC);
    match (model.is_additive(), rival.is_additive()) {
        (true, false) => model.is_usual() && !rival.has_standard(false),
        (true, true) => model.is_usual() && has_short_header && other.may_hide_data_in_header,
        (false, true) => {
            model.has_standard(false) && !rival.has_standard(true) && doubts::may_be_other_kind(other, Some(own))
        }
        (false, false) => false,
    }
}

impl Scored {
    pub fn is_found(&self) -> bool {
        self.false_alarm_log2 <= FOUND_LOG2
    }
}
