//! A first reduction, whose steps are chosen in floating point and made exactly. So it never changes the lattice, and may
//! stop anywhere: at its bound, or where an integer would overflow.

use crate::Result;
use crate::runtime::Task;

const QUALITY: f64 = 0.99;
const MOST_STEPS: usize = 400_000;

/// The Gram-Schmidt vectors so far, as a lower triangle in an orthonormal basis.
#[derive(Default)]
struct Orthogonalised {
    units: Vec<Vec<f64>>,
    rows: Vec<Vec<f64>>,
}

impl Orthogonalised {
    /// A vector's row, and the unit vector that it adds.
    fn split(&self, vector: &[i128]) -> (Vec<f64>, Vec<f64>) {
        let float = |&entry: &i128| i64::try_from(entry).map_or_else(|_| entry as f64, |small| small as f64);
        let mut rest: Vec<_> = vector.iter().map(float).collect();
        let mut row = Vec::with_capacity(self.units.len() + 1);
        for unit in &self.units {
            let along = dot(unit, &rest);
            rest.iter_mut().zip(unit).for_each(|(rest, unit)| *rest -= along * unit);
            row.push(along);
        }
        let length = dot(&rest, &rest).sqrt();
        row.push(length);
        rest.iter_mut().for_each(|rest| *rest *= length.recip());
        (row, rest)
    }
}

/// Four sums run side by side.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let sums = a.iter().zip(b).fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|i| sums[i] + a[i] * b[i]));
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| a * b)).sum()
}

pub fn reduce(basis: &mut [Vec<i128>]) -> Result<()> {
    let task = Task::begin(0);
    let mut triangle = Orthogonalised::default();
    for _ in 0..MOST_STEPS {
        let k = triangle.rows.len();
        if k == basis.len() {
            break;
        }
        let (mut row, unit) = triangle.split(&basis[k]);
        let mut largest = 0.0f64;
        for j in (0..k).rev() {
            let coefficient = row[j] / triangle.rows[j][j];
            if coefficient.abs() > 0.51 {
                let times = coefficient.round();
                let entries = basis[k].iter().zip(&basis[j]);
                let less = |(own, other): (&i128, &i128)| own.checked_sub(other.checked_mul(times as i128)?);
                let Some(shorter) = entries.map(less).collect() else { return Ok(()) };
                basis[k] = shorter;
                row.iter_mut().zip(&triangle.rows[j]).for_each(|(own, other)| *own -= times * other);
                largest = largest.max(times.abs());
            }
        }
        if largest > 1e3 {
            // The vector was much longer, so its row has lost digits, and is worked out again.
            task.advance(0)?;
        } else if k > 0 && row[k].powi(2) + row[k - 1].powi(2) < QUALITY * triangle.rows[k - 1][k - 1].powi(2) {
            basis.swap(k - 1, k);
            triangle.rows.pop();
            triangle.units.pop();
        } else {
            triangle.rows.push(row);
            triangle.units.push(unit);
        }
    }
    Ok(())
}
