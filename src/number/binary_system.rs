//! Gaussian elimination over GF(2), on rows of packed bits.

/// Rows that are independent in their first `columns` bits. Any later bits are carried along: a right side, or a record of
/// which rows were added.
pub struct BinaryBasis {
    columns: usize,
    /// For each column, the row whose first 1 is there.
    pivots: Vec<Option<Vec<u64>>>,
}

impl BinaryBasis {
    pub fn new(columns: usize) -> Self {
        Self { columns, pivots: vec![None; columns] }
    }

    /// Adds rows of the basis to `row` until its first 1 has no pivot, and gives that column. There is none if the row
    /// depends on the basis: then only its later bits are left.
    pub fn reduce(&self, row: &mut [u64]) -> Option<usize> {
        for word in 0..self.columns.div_ceil(64) {
            while row[word] != 0 {
                let column = 64 * word + row[word].trailing_zeros() as usize;
                let Some(pivot) = self.pivots.get(column)? else { return Some(column) };
                row[word..].iter_mut().zip(&pivot[word..]).for_each(|(own, other)| *own ^= other);
            }
        }
        None
    }

    /// Takes the row in, or gives back what is left of it if it depends on the basis.
    pub fn insert(&mut self, mut row: Vec<u64>) -> Option<Vec<u64>> {
        let Some(column) = self.reduce(&mut row) else { return Some(row) };
        self.pivots[column] = Some(row);
        None
    }
}
