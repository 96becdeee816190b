//! A short order basis, one power of x at a time.
//!
//! At each step the residual's next coefficient is an m by n matrix of scalars. Gaussian elimination takes its rows by
//! ascending degree:
//!
//! ```text
//! a row that is independent of the earlier ones      is a *pivot*, and is multiplied by x
//! any other                                          gets the combination of pivots that clears it
//! ```
//!
//! A row is held as one vector: a block for each power of x, with a scalar for each column. So a combination is one long
//! pass, and a product by x only moves the row's start. The cost is O(m^2 n k^2) for order k.

use crate::Result;
use crate::field::{FieldOps, Vectors, Zeroable, trimmed};
use crate::runtime::{Task, parallel};

/// Passes are rounded up to this many words, so that they have no slow tail.
const GRAIN: usize = 32;
/// From this many products in a step, another thread mends the basis.
const SHARED_WORDS: usize = 1 << 14;

/// The degree of each row so far, and the least of them after each step.
pub struct Degrees {
    pub of_rows: Vec<usize>,
    pub least: Vec<usize>,
    /// The rows by ascending degree, and then by number.
    ranking: Vec<usize>,
}

impl Degrees {
    pub fn new(shifts: &[usize]) -> Self {
        let mut degrees = Self { of_rows: shifts.to_vec(), least: Vec::new(), ranking: (0..shifts.len()).collect() };
        degrees.ranking.sort_by_key(|&row| shifts[row]);
        degrees.raise(&[]);
        degrees
    }

    pub fn ranking(&self) -> &[usize] {
        &self.ranking
    }

    pub fn raise(&mut self, pivots: &[usize]) {
        for &pivot in pivots.iter().rev() {
            self.of_rows[pivot] += 1;
            let place = self.ranking.iter().position(|&row| row == pivot).expect("every row is ranked");
            let passed = self.ranking[place + 1..]
                .partition_point(|&row| (self.of_rows[row], row) < (self.of_rows[pivot], pivot));
            self.ranking[place..=place + passed].rotate_left(1);
        }
        self.least.push(self.of_rows[self.ranking[0]]);
    }
}

/// The order at which a leaf costs about as much as a round of products. Its entries are just short of a power of two.
pub fn order(rows: usize, columns: usize, packing: usize) -> usize {
    let others = rows.saturating_sub(columns).max(1);
    let degree = match packing {
        // The tests cross the cut-off on short input.
        _ if cfg!(test) => 4 * packing.isqrt(),
        _ if columns == 1 && packing > 1 => (4096 / rows).next_power_of_two().clamp(64, 2048),
        1 => ((120 + 3 * rows) / others).next_power_of_two().clamp(16, 128),
        _ => (2048 / others.isqrt()).next_power_of_two().clamp(256, 1024),
    };
    ((degree - 2) * rows / columns.min(rows) / packing).max(1) * packing
}

/// Rows of polynomials, in blocks of `stride` words.
struct LeafRows<W> {
    words: Vec<Vec<W>>,
    stride: usize,
    /// For each row, the block that holds the power 0. It moves back at each product by x.
    starts: Vec<usize>,
}

impl<W: Zeroable> LeafRows<W> {
    fn new(words: Vec<Vec<W>>, stride: usize) -> Self {
        Self { starts: vec![0; words.len()], words, stride }
    }

    /// The block of a row that holds this power, and those after it.
    fn blocks(&self, row: usize, power: usize) -> &[W] {
        &self.words[row][(self.starts[row] + power) * self.stride..]
    }

    fn times_x(&mut self, row: usize) {
        if self.starts[row] == 0 {
            // Room is made for as many products again as the row has blocks.
            self.starts[row] = self.words[row].len().div_ceil(self.stride);
            let room = std::iter::repeat_n(W::default(), self.starts[row] * self.stride);
            self.words[row].splice(..0, room);
        }
        self.starts[row] -= 1;
    }

    /// Adds to some powers of a row the combination of the pivots that has these factors.
    fn mend<F: Vectors<Word = W>>(&mut self, field: &F, mendings: &Mendings<F::Scalar>, powers: [usize; 2]) {
        let len = ((powers[1] - powers[0]) * self.stride).next_multiple_of(GRAIN / F::PACKING.isqrt());
        let place = |row: usize| (self.starts[row] + powers[0]) * self.stride;
        for &row in mendings.pivots.iter().chain(&mendings.others) {
            if self.words[row].len() < place(row) + len {
                self.words[row].resize(place(row) + len, W::default());
            }
        }
        let mut targets: Vec<_> = mendings.others.iter().map(|&row| std::mem::take(&mut self.words[row])).collect();
        let sources: Vec<_> = mendings.pivots.iter().map(|&row| &self.words[row][place(row)..][..len]).collect();
        for ((&row, target), factors) in
            mendings.others.iter().zip(&mut targets).zip(mendings.factors.chunks(mendings.width))
        {
            field.add_combination(&mut target[place(row)..][..len], &sources, &factors[..sources.len()]);
        }
        mendings.others.iter().zip(targets).for_each(|(&row, target)| self.words[row] = target);
    }
}

/// What one elimination finds.
struct Mendings<S> {
    pivots: Vec<usize>,
    /// The other rows that are not zero already.
    others: Vec<usize>,
    /// For each of those, `width` scalars, which start with a factor for each pivot.
    factors: Vec<S>,
    width: usize,
}

/// The elimination's own rows: `columns` scalars, and then the factors of the pivots that were added to them.
struct Elimination<F: Vectors> {
    columns: usize,
    stride: usize,
    /// A row for each pivot so far, and one for the row at hand.
    words: Vec<F::Word>,
    /// For each pivot, its first column that is not zero, and minus the inverse of its entry there.
    leads: Vec<(usize, F::Scalar)>,
    mendings: Mendings<F::Scalar>,
}

impl<F: Vectors + FieldOps> Elimination<F> {
    fn new(field: &F, rows: usize, columns: usize) -> Self {
        let width = rows.min(columns);
        // Short rows are padded to whole vectors, unless they are too short for one.
        let stride = field.words_for(columns + width);
        let stride = if stride > 4 { stride.next_multiple_of(8) } else { stride };
        let mendings = Mendings { pivots: Vec::new(), others: Vec::new(), factors: Vec::new(), width };
        Self { columns, stride, words: vec![F::Word::default(); (width + 1) * stride], leads: Vec::new(), mendings }
    }

    fn start(&mut self) {
        self.leads.clear();
        self.mendings.pivots.clear();
        self.mendings.others.clear();
        self.mendings.factors.clear();
    }

    #[inline]
    fn take(&mut self, field: &F, row: usize, block: &[F::Word]) {
        if block.iter().all(Zeroable::is_zero) {
            return;
        }
        let (pivots, own) = self.words.split_at_mut(self.leads.len() * self.stride);
        let own = &mut own[..self.stride];
        own[..block.len()].clone_from_slice(block);
        own[block.len()..].fill(F::Word::default());
        for ((column, scale), pivot) in self.leads.iter().zip(pivots.chunks_exact(self.stride)) {
            let factor = field.mul(&field.get(own, *column), scale);
            field.add_combination(own, &[pivot], &[factor]);
        }
        match field.first_nonzero(own).filter(|&column| column < self.columns) {
            Some(column) => {
                field.set(own, self.columns + self.leads.len(), field.one());
                self.leads.push((column, field.neg(&field.inv(&field.get(own, column)))));
                self.mendings.pivots.push(row);
            }
            None => {
                self.mendings.others.push(row);
                self.mendings
                    .factors
                    .extend((0..self.mendings.width).map(|pivot| field.get(own, self.columns + pivot)));
            }
        }
    }
}

/// The basis for the first `order` conditions on `series`, row by row. If it is not `wanted`, only the degrees are found.
pub fn basis<F: Vectors + FieldOps>(
    field: &F,
    series: &[&[F::Word]],
    order: usize,
    degrees: &mut Degrees,
    is_wanted: bool,
    task: &Task,
) -> Result<Vec<Vec<F::Word>>> {
    let count = degrees.of_rows.len();
    let columns = series.len() / count;
    if columns == 1 {
        return super::column_leaf::basis(field, series, order, degrees, is_wanted, task);
    }
    let by_power = |row: usize| {
        let entries = &series[row * columns..][..columns];
        let by_column: Vec<_> = entries.iter().flat_map(|entry| field.extract(entry, 0, order)).collect();
        field.transposed(&by_column, columns, order)
    };
    let mut residual = LeafRows::new(parallel::map(parallel::is_shared(), count, by_power), field.words_for(columns));
    let identity = (0..count).filter(|_| is_wanted).map(|row| field.extract(&field.monomial(row), 0, count));
    let mut basis = LeafRows::new(identity.collect(), field.words_for(count));
    // The coefficients that each row of the basis has.
    let mut lens = vec![1; count];

    let mut elimination = Elimination::new(field, count, columns);
    for step in 0..order {
        elimination.start();
        for &row in &degrees.ranking {
            elimination.take(field, row, &residual.blocks(row, step)[..residual.stride]);
        }
        let mendings = &elimination.mendings;
        if let Some(longest) = mendings.pivots.iter().map(|&row| lens[row]).max() {
            let words = mendings.pivots.len() * mendings.others.len() * (order - step) * residual.stride;
            let mut jobs = [(&mut residual, [step + 1, order]), (&mut basis, [0, longest])];
            parallel::for_each(
                words >= SHARED_WORDS && parallel::is_shared(),
                &mut jobs[..1 + usize::from(is_wanted)],
                |_, (rows, powers)| rows.mend(field, mendings, *powers),
            );
            mendings.others.iter().for_each(|&row| lens[row] = lens[row].max(longest));
        }
        for &row in &mendings.pivots {
            residual.times_x(row);
            if is_wanted {
                basis.times_x(row);
            }
            lens[row] += 1;
        }
        degrees.raise(&mendings.pivots);
        if step % GRAIN == 0 {
            task.advance(GRAIN.min(order - step))?;
        }
    }

    let by_entry = |row: usize| -> Vec<_> {
        let by_column = field.transposed(&basis.blocks(row, 0)[..lens[row] * basis.stride], lens[row], count);
        by_column.chunks(field.words_for(lens[row])).map(|entry| trimmed(entry.to_vec())).collect()
    };
    Ok(parallel::map(parallel::is_shared(), basis.words.len(), by_entry).into_iter().flatten().collect())
}
