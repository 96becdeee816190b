//! Which terms are wanted, and whether to trust them.

use super::{Report, verdict};
use crate::message::message;
use crate::{Doubt, Element, Evidence};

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

    /// Where the terms start, counted from 0 at the first term of the input, unless they follow its last.
    pub(super) fn offset(&self, first_index: i64) -> Option<Element> {
        match self {
            Self::Next(_) => None,
            Self::At(index) | Self::From(index, _) => Some(Element(&index.0 - &first_index.into())),
        }
    }

    /// The index of the first of them, for input of `len` terms.
    pub(super) fn start(&self, first_index: i64, len: usize) -> Element {
        Element(&self.offset(first_index).unwrap_or(len.into()).0 + &first_index.into())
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
