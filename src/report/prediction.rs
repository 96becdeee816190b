//! Which terms are wanted, and whether to trust them.

use super::listing::Labels;
use super::{Report, verdict};
use lincomp_core::{Doubt, Element, Evidence, IBig, Result, message};
use lincomp_input::Input;

/// Which terms to predict.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Prediction {
    /// This many after the last one given.
    Next(usize),
    /// The one with this index, counted as the input's first index says.
    At(Element),
    /// This many, from the one with that index.
    From(Element, usize),
}

impl Prediction {
    /// From the settings `at` and `n`. With neither, it is the `usual` number of next terms.
    pub fn new(at: Option<Element>, count: Option<usize>, usual: usize) -> Self {
        match (at, count) {
            (None, count) => Self::Next(count.unwrap_or(usual)),
            (Some(index), None) => Self::At(index),
            (Some(index), Some(count)) => Self::From(index, count),
        }
    }

    pub(super) fn count(&self) -> usize {
        match self {
            Self::Next(count) | Self::From(_, count) => *count,
            Self::At(_) => 1,
        }
    }

    /// With at least as many next terms as a `?` at the end of the input asks for.
    pub(super) fn as_asked_by(&self, input: &Input) -> Self {
        match self {
            Self::Next(count) => Self::Next(input.asked.max(*count)),
            _ => self.clone(),
        }
    }

    /// The place of the first of them, unless they follow the last term. It is an error if no term has that index.
    pub(super) fn place(&self, input: &Input) -> Result<Option<IBig>> {
        match self {
            Self::Next(_) => Ok(None),
            Self::At(index) | Self::From(index, _) => input.numbering().place(index).map(Some),
        }
    }

    /// The labels of the wanted terms, after `len` terms.
    pub(super) fn labels(&self, input: &Input, len: usize) -> Result<Labels> {
        Ok(Labels { name: "a", numbering: input.numbering(), place: self.place(input)?.unwrap_or(len.into()) })
    }

    /// How a sentence on them starts.
    pub(super) fn article(&self) -> &'static str {
        if matches!(self, Self::Next(_)) { "The next" } else { "The" }
    }
}

impl Report {
    pub(super) fn judge_prediction(&mut self, evidence: &Evidence, doubts: &[Doubt], force: bool) {
        self.positive = force || evidence.is_confirmed();
        if !self.positive {
            let what = match evidence.is_unique() {
                true => "is not confirmed, so any values may be wrong",
                false => "is not even unique, so there are no values",
            };
            self.repeat(message!("the recurrence {what}; give more terms, or use `force`"));
        }
        if !doubts.is_empty() {
            self.repeat(message!("the values are doubtful: a recurrence fits, but {}", verdict::reasons(doubts)));
        }
    }
}
