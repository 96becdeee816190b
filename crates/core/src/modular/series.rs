//! Residues modulo any integer, as the series that a recurrence runs on.

use crate::Result;
use crate::field::{FieldOps, Vectors, Zeroable};
use crate::poly::Products;
use crate::recurrence::Series;

/// A recurrence with no more taps than this runs by plain steps.
const FEW_TAPS: usize = 4;

pub struct ResidueSeries<'a, R: Vectors> {
    pub ring: &'a R,
    pub scalars: Vec<R::Word>,
}

impl<R: Vectors> ResidueSeries<'_, R> {
    fn with(&self, scalars: Vec<R::Word>) -> Self {
        debug_assert_eq!(R::PACKING, 1);
        Self { ring: self.ring, scalars }
    }
}

impl<R: Vectors> Clone for ResidueSeries<'_, R> {
    fn clone(&self) -> Self {
        self.with(self.scalars.clone())
    }
}

impl<R: Products + FieldOps> Series for ResidueSeries<'_, R> {
    fn len(&self) -> usize {
        self.scalars.len()
    }

    fn part(&self, start: usize, len: usize) -> Self {
        self.with(self.ring.extract(&self.scalars, start, len))
    }

    fn reversed(&self) -> Self {
        self.with(self.ring.reversed(&self.scalars, self.len()))
    }

    fn append(&mut self, other: &Self) -> Result<()> {
        self.scalars.extend_from_slice(&other.scalars);
        Ok(())
    }

    fn minus(&self, other: &Self) -> Self {
        let mut difference = self.part(0, self.len().max(other.len()));
        self.ring.add_scaled(&mut difference.scalars, 0, &other.scalars, &self.ring.neg(&self.ring.one()));
        difference
    }

    fn segment(&self, signal: &Self, start: usize, len: usize) -> Self {
        self.with(self.ring.segment(&self.scalars, &signal.scalars, start, len))
    }

    fn inverse(&self, len: usize) -> Result<Option<Self>> {
        let first = self.ring.inverse(&self.ring.get(&self.scalars, 0));
        Ok(first.map(|first| self.with(self.ring.series_inverse(&self.scalars, &first, len))))
    }

    /// A lagged generator has few taps.
    fn stepped(&self, latest: &Self, count: usize) -> Option<Result<Self>> {
        let ring = self.ring;
        let taps = (1..self.len()).map(|lag| (lag, ring.neg(&ring.get(&self.scalars, lag))));
        let taps: Vec<_> = taps.filter(|tap| !tap.1.is_zero()).take(FEW_TAPS + 1).collect();
        if taps.len() > FEW_TAPS {
            return None;
        }
        let mut terms = latest.part(0, latest.len() + count);
        let stride = taps.first().map_or(count.max(1), |tap| tap.0);
        for start in (latest.len()..terms.len()).step_by(stride) {
            let (known, next) = terms.scalars.split_at_mut(start);
            let len = stride.min(next.len());
            taps.iter().for_each(|(lag, factor)| ring.add_scaled(&mut next[..len], 0, &known[start - lag..], factor));
        }
        Some(Ok(terms))
    }

    fn block_len(&self) -> usize {
        1 << 12
    }
}
