//! A first reduction, whose steps are chosen in floating point and made exactly. So it never changes the lattice, and may
//! stop anywhere: at its bound, or where an integer would overflow.

use crate::Result;
use crate::runtime::Task;

const QUALITY: f64 = 0.99;
/// Well short of the largest `i128`, since it is compared with estimates.
const LARGEST_ENTRY: f64 = 1e37;
const MOST_STEPS: usize = 400_000;

/// The Gram-Schmidt vectors so far, as a lower triangle in an orthonormal basis.
#[derive(Default)]
struct Orthogonalised {
    units: Vec<Vec<f64>>,
    rows: Vec<Vec<f64>>,
    /// The length of each vector, which bounds its entries.
    sizes: Vec<f64>,
}

impl Orthogonalised {
    /// A vector's row, and the unit vector that it adds.
    fn split(&self, vector: &[i128]) -> (Vec<f64>, Vec<f64>) {
        let float = |&entry: &i128| {
            let low = entry as i64;
            ((entry - i128::from(low)) >> 64) as i64 as f64 * 2f64.powi(64) + low as f64
        };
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
    a_rest.iter().zip(b_rest).fold(sums[0] + sums[1] + (sums[2] + sums[3]), |sum, (a, b)| sum + a * b)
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
        let (mut largest, mut size) = (0.0f64, dot(&row, &row).sqrt());
        for j in (0..k).rev() {
            let coefficient = row[j] / triangle.rows[j][j];
            if coefficient.abs() > 0.51 {
                let times = coefficient.round();
                if times.abs() * triangle.sizes[j] + size >= LARGEST_ENTRY {
                    return Ok(());
                }
                size += times.abs() * triangle.sizes[j];
                let (earlier, own) = basis.split_at_mut(k);
                let factor = if times.abs() < 1e18 { (times as i64).into() } else { times as i128 };
                own[0].iter_mut().zip(&earlier[j]).for_each(|(own, other)| *own -= factor * other);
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
            triangle.sizes.pop();
        } else {
            triangle.sizes.push(dot(&row, &row).sqrt());
            triangle.rows.push(row);
            triangle.units.push(unit);
        }
    }
    Ok(())
}
