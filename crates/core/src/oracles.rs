//! Slow and plain answers, which the tests compare the engine with.

use crate::Sequence;
use dashu_int::UBig;

/// Whether the rows share a recurrence of this order modulo m, and if so, whether it is the only one. This is plain linear
/// algebra: Euclid's steps on rows and on columns make the system diagonal.
pub fn solve_hankel(rows: &[Vec<UBig>], order: usize, m: &UBig) -> Option<bool> {
    let mut system: Vec<Vec<UBig>> = rows.iter().flat_map(|row| row.windows(order + 1).map(<[_]>::to_vec)).collect();
    let mut is_unique = system.len() >= order;
    let minus = |a: &UBig, quotient: &UBig, b: &UBig| (a + (m - quotient % m) * b) % m;
    for k in 0..system.len() {
        loop {
            let places = (k..system.len()).flat_map(|row| (k..order).map(move |column| (row, column)));
            let least = places
                .filter(|&(row, column)| !system[row][column].is_zero())
                .min_by_key(|&(row, column)| &system[row][column]);
            let Some((row, column)) = least else { break };
            system.swap(k, row);
            system.iter_mut().for_each(|row| row.swap(k, column));
            // A unit becomes 1, which saves many of Euclid's steps.
            if let Some(inverse) = crate::number::inverse(&system[k][k], m) {
                system[k].iter_mut().for_each(|entry| *entry = &*entry * &inverse % m);
            }
            let pivot = system[k].clone();
            for row in &mut system[k + 1..] {
                let quotient = &row[k] / &pivot[k];
                row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry = minus(entry, &quotient, above));
            }
            for column in k + 1..order {
                let quotient = &pivot[column] / &pivot[k];
                system.iter_mut().for_each(|row| row[column] = minus(&row[column], &quotient, &row[k]));
            }
            if system[k + 1..].iter().all(|row| row[k].is_zero()) && system[k][k + 1..order].iter().all(UBig::is_zero) {
                break;
            }
        }
        let ideal = if k < order { crate::number::gcd(&system[k][k], m) } else { m.clone() };
        is_unique &= k >= order || ideal.is_one();
        if !(&system[k][order] % ideal).is_zero() {
            return None;
        }
    }
    Some(is_unique)
}

/// The least order of a recurrence for rows of small residues, by trying every one.
pub fn brute_force_order(rows: &[Vec<u64>], m: u64) -> usize {
    let fits = |order: usize, taps: u64| {
        let tap = |place: usize| taps / m.pow(place as u32) % m;
        let obeys =
            |window: &[u64]| (0..order).map(|place| tap(place) * window[place]).sum::<u64>() % m == window[order];
        rows.iter().all(|row| row.windows(order + 1).all(obeys))
    };
    (0..).find(|&order| (0..m.pow(order as u32)).any(|taps| fits(order, taps))).unwrap()
}

/// Every list of `len` residues.
pub fn every_list(m: u64, len: u32) -> impl Iterator<Item = Vec<u64>> {
    (0..m.pow(len)).map(move |number| (0..len).map(|place| number / m.pow(place) % m).collect())
}

pub fn naturals(terms: &Sequence) -> Vec<UBig> {
    terms.iter().map(|term| term.0.into_parts().0.try_into().unwrap()).collect()
}
