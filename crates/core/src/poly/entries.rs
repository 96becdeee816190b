//! Small matrices of polynomials, each held as a slice of its entries, row by row.

pub fn slices<W>(entries: &[Vec<W>]) -> Vec<&[W]> {
    entries.iter().map(Vec::as_slice).collect()
}

pub fn longest<W>(entries: &[impl AsRef<[W]>]) -> usize {
    entries.iter().map(|entry| entry.as_ref().len()).max().unwrap_or(0)
}

/// For each entry of a matrix product, the indices of the pairs of entries whose products it sums.
pub fn summands(
    left: usize,
    right: usize,
    inner: usize,
) -> impl Iterator<Item = impl Iterator<Item = (usize, usize)> + Clone> {
    let columns = right / inner;
    (0..left / inner * columns)
        .map(move |entry| (0..inner).map(move |k| (entry / columns * inner + k, k * columns + entry % columns)))
}

/// The words of `signal` from `end - len` to `end` that exist, and how many missing ones come before them.
pub fn clipped<W>(signal: &[W], end: usize, len: usize) -> (usize, &[W]) {
    (len.saturating_sub(end), &signal[end.saturating_sub(len).min(signal.len())..end.min(signal.len())])
}

/// The entries of a result whose shape is known.
pub fn fixed<const N: usize, W>(entries: Vec<Vec<W>>) -> [Vec<W>; N] {
    entries.try_into().ok().expect("the matrix has this many entries")
}
