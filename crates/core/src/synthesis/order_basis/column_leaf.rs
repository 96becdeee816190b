//! The leaf for one column, as in a Hermite-Padé problem. It takes the same steps as `leaf`.
//!
//! Each step has one pivot, so there is no elimination. A row is one vector, and mending it is one pass:
//!
//! ```text
//! [ passed ... | the residual from this step on | the entries' constant terms, then those of x, ... | zeros ]
//! ```

use super::leaf::Degrees;
use crate::Result;
use crate::field::{FieldOps, Vectors, Zeroable, trimmed};
use crate::runtime::Task;

/// Passes start and end at multiples of this many words, so that they have no slow tail.
const GRAIN: usize = 8;

/// The basis for the first `order` conditions on `series`, row by row. If it is not wanted, only the degrees are found.
pub fn basis<F: Vectors + FieldOps>(
    field: &F,
    series: &[&[F::Word]],
    order: usize,
    degrees: &mut Degrees,
    is_wanted: bool,
    task: &Task,
) -> Result<Vec<Vec<F::Word>>> {
    let count = series.len();
    let residual_words = field.words_for(order).next_multiple_of(GRAIN);
    // A row has this many scalars for each power of x.
    let width = if is_wanted { count } else { 0 };
    let end_for = |powers: usize| residual_words + field.words_for(powers * width).next_multiple_of(GRAIN);
    let fresh = |(row, entry): (usize, &&[F::Word])| {
        let mut words = field.extract(entry, 0, order);
        words.resize(end_for(1), F::Word::default());
        if is_wanted {
            field.set(&mut words[residual_words..], row, field.one());
        }
        words
    };
    let mut rows: Vec<_> = series.iter().enumerate().map(fresh).collect();
    // The powers of x that each row has.
    let mut lens = vec![1; count];
    let (mut failing, mut old_pivot) = (Vec::with_capacity(count), Vec::new());
    for step in 0..order {
        failing.resize(count, 0);
        let mut found = 0;
        for &row in degrees.ranking() {
            failing[found] = row;
            found += usize::from(!field.get(&rows[row], step).is_zero());
        }
        failing.truncate(found);
        let Some((&pivot, others)) = failing.split_first() else {
            degrees.raise(&[]);
            continue;
        };
        std::mem::swap(&mut old_pivot, &mut rows[pivot]);
        let (start, end) = (step / F::PACKING / GRAIN * GRAIN, end_for(lens[pivot]));
        let scale = field.neg(&field.inv(&field.get(&old_pivot, step)));
        for &row in others {
            let factor = field.mul(&field.get(&rows[row], step), &scale);
            if rows[row].len() < end {
                rows[row].resize(end, F::Word::default());
            }
            field.add_scaled(&mut rows[row][start..end], 0, &old_pivot[start..end], &factor);
            lens[row] = lens[row].max(lens[pivot]);
        }
        lens[pivot] += 1;
        let times_x = &mut rows[pivot];
        times_x.resize(end_for(lens[pivot]), F::Word::default());
        let (residual, entries) = times_x.split_at_mut(residual_words);
        field.copy_shifted(&mut residual[start..], 1, &old_pivot[start..residual_words]);
        field.copy_shifted(entries, width, &old_pivot[residual_words..end]);
        degrees.raise(&[pivot]);
    }
    task.advance(order)?;
    let by_entry = |(row, &len): (&Vec<F::Word>, &usize)| {
        let powers = (0..len).flat_map(|power| field.extract(&row[residual_words..], power * count, count));
        let by_column = field.transposed(&Vec::from_iter(powers), len, count);
        Vec::from_iter(by_column.chunks(field.words_for(len)).map(|entry| trimmed(entry.to_vec())))
    };
    Ok(rows.iter().zip(&lens).filter(|_| is_wanted).flat_map(by_entry).collect())
}
