//! Gaussian elimination over GF(2), on rows of packed bits.
//!
//! A pivot keeps only the words between its first and last 1. So a system whose rows lie in a band takes little time and memory.

use crate::arch::{Isa, on_backend};

/// Rows that are independent in their first `columns` bits. Any later bits are carried along: a right side, or a record of
/// which rows were added.
pub struct BinaryBasis {
    columns: usize,
    /// For each column, the row whose first 1 is there.
    pivots: Vec<Option<Pivot>>,
    rank: usize,
}

#[derive(Clone)]
struct Pivot {
    /// From the word of its first 1, and without zeros at the end.
    span: Vec<u64>,
    /// From the word of the first bit that is carried.
    carried: Vec<u64>,
}

impl BinaryBasis {
    pub fn new(columns: usize) -> Self {
        Self { columns, pivots: vec![None; columns], rank: 0 }
    }

    pub fn rank(&self) -> usize {
        self.rank
    }

    /// Adds rows of the basis to `row` until its first 1 has no pivot, and gives that column. There is none if the row
    /// depends on the basis: then only its later bits are left.
    #[inline(always)]
    fn reduce(&self, row: &mut [u64]) -> Option<usize> {
        for word in 0..self.columns.div_ceil(64) {
            while row[word] != 0 {
                let column = 64 * word + row[word].trailing_zeros() as usize;
                let Some(pivot) = self.pivots.get(column)? else { return Some(column) };
                row[word..].iter_mut().zip(&pivot.span).for_each(|(own, other)| *own ^= other);
                row[self.columns / 64..].iter_mut().zip(&pivot.carried).for_each(|(own, other)| *own ^= other);
            }
        }
        None
    }

    /// Takes the row in, or gives back what is left of it if it depends on the basis.
    pub fn insert(&mut self, mut row: Vec<u64>) -> Option<Vec<u64>> {
        let Some(column) = on_backend!(Isa::active(), _simd => self.reduce(&mut row)) else { return Some(row) };
        let (own, carried) = row.split_at(self.columns / 64);
        let end = own.iter().rposition(|&word| word != 0).map_or(own.len(), |last| last + 1);
        self.pivots[column] = Some(Pivot { span: own[column / 64..end].to_vec(), carried: carried.to_vec() });
        self.rank += 1;
        None
    }

    /// A solution, where the first bit that each row carries is its right side. The bits of `free` are the unknowns that have
    /// no pivot, from the last down.
    pub fn solution(&self, mut free: u64) -> Vec<u64> {
        // With a 1 after the unknowns, each row's product with the solution is 0.
        let mut solution = vec![0u64; self.columns / 64 + 1];
        solution[self.columns / 64] = 1 << (self.columns % 64);
        let product = |a: &[u64], b: &[u64]| a.iter().zip(b).fold(0, |sum, (a, b)| sum ^ a & b);
        for (column, pivot) in self.pivots.iter().enumerate().rev() {
            let sum = match pivot {
                Some(Pivot { span, carried }) => {
                    product(span, &solution[column / 64..]) ^ product(carried, &solution[self.columns / 64..])
                }
                None => {
                    let bit = free & 1;
                    free >>= 1;
                    bit
                }
            };
            solution[column / 64] |= u64::from(sum.count_ones() % 2) << (column % 64);
        }
        solution[self.columns / 64] ^= 1 << (self.columns % 64);
        solution
    }
}
