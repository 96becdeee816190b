//! Feeds a sequence to the recursion in chunks that grow with the complexity. While f goes on fitting, a chunk costs one
//! unbalanced product.

use super::leaf::{Leaf, Walk};
use super::recursion::{self, node_size};
use super::{Jumps, Solution, Want};
use crate::arch::Recycling;
use crate::poly::{Matrix, Spectra};
use crate::runtime::{Task, parallel};
use crate::{Polynomial, Result, Sequence};
use std::mem::take;

/// With this many spare terms, f is tried alone before any steps are taken.
const QUIET_GAP: i64 = 64;
/// The least words scanned at once while f fits.
const SCAN_WORDS: usize = 1 << 11;
/// Bytes of input from which other threads, and recycled buffers, are of use.
const LARGE_BYTES: usize = 1 << 15;

/// Goes on from the full solution of a prefix, or from the start. It also gives each step's q, if they are to be recorded.
pub fn run<F: Leaf>(
    field: &F,
    terms: &Sequence,
    prefix: Option<&Solution>,
    want: Want,
    record: bool,
) -> Result<(Solution, Option<Sequence>)> {
    let words = terms.words(field);
    let len = terms.len();
    let mut ratios = record.then(|| field.zeros(len));
    let one = field.pack([field.one()].into_iter());
    let mut pair = Pair { f: one.clone(), g: one, idle: 1 };
    let mut jumps = Vec::new();
    let (position, complexity) = match prefix.filter(|prefix| prefix.complexity > 0) {
        Some(prefix) => {
            let own = |entry: &Option<Polynomial>| {
                entry.as_ref().map_or_else(Vec::new, |entry| entry.coefficients().words(field).to_vec())
            };
            pair = Pair { f: own(&prefix.connection), g: own(&prefix.auxiliary), idle: prefix.idle };
            (prefix.terms, prefix.complexity)
        }
        None => match field.first_nonzero(words) {
            Some(first) => {
                jumps = vec![0; first / 64 + 1];
                jumps[first / 64] = 1 << (first % 64);
                ratios.iter_mut().for_each(|ratios| field.set(ratios, first, field.get(words, first)));
                (first + 1, first + 1)
            }
            None => {
                pair.idle = len + 1;
                (len, 0)
            }
        },
    };
    let mut walk = Walk { position, gap: (position + 1) as i64 - 2 * complexity as i64, jumps, ratios };
    let rows = parallel::enter(size_of_val(words) >= LARGE_BYTES, || {
        consume(field, terms, &mut pair, &mut walk, want as usize)
    })?;

    let normalised = |entry: Vec<F::Word>| {
        let start = field.first_nonzero(&entry).unwrap_or(0);
        let end = field.significant(&entry);
        let scale = field.inv(&field.get(&entry, start));
        let entry = if start == 0 { entry } else { field.extract(&entry, start, end - start) };
        let entry = if scale == field.one() { entry } else { field.scaled(&entry, 0, &scale) };
        (Polynomial::new(Sequence::wrap(terms.field(), field, entry, end - start)), start)
    };
    let connection = (rows >= 1).then(|| normalised(pair.f).0);
    let (auxiliary, shift) = (rows == 2 && want == Want::Pair).then(|| normalised(pair.g)).unzip();
    let complexity = walk.complexity();
    let idle = pair.idle + shift.unwrap_or(0);
    let solution = Solution { terms: len, complexity, connection, auxiliary, idle, jumps: Jumps(walk.jumps) };
    Ok((solution, walk.ratios.map(|ratios| Sequence::wrap(terms.field(), field, ratios, len))))
}

/// f(1, z), and g(1, z) divided by z^idle, each up to a constant.
struct Pair<W> {
    f: Vec<W>,
    g: Vec<W>,
    idle: usize,
}

/// Walks to the end of the terms, and says how many of f and g are then known: at least `wanted`.
fn consume<F: Leaf>(
    field: &F,
    terms: &Sequence,
    pair: &mut Pair<F::Word>,
    walk: &mut Walk<F>,
    wanted: usize,
) -> Result<usize> {
    let words = terms.words(field);
    let len = terms.len();
    let task = Task::begin(len - walk.position);
    let _recycling = (size_of_val(words) >= LARGE_BYTES).then(Recycling::begin);
    loop {
        if walk.gap > QUIET_GAP {
            let steps = fitting(field, terms, &pair.f, walk.position, &task)?;
            walk.idle(steps);
            pair.idle += steps;
        }
        if walk.position == len {
            return Ok(2);
        }
        let steps = node_size(field, 3 * walk.complexity() / 2).min(len - walk.position);
        let rows = if walk.position + steps == len { wanted } else { 2 };
        Polynomial::ensure_workspace(terms.field(), steps + walk.complexity() + pair.idle / 4)?;
        walk.jumps.resize((walk.position + steps) / 64 + 2, 0);
        if pair.idle > 0 {
            pair.g = field.scaled(&pair.g, take(&mut pair.idle), &field.one());
        }

        let mut cache = Spectra::default();
        let residuals = field.segments(&[&pair.f, &pair.g], words, walk.position, steps, &mut cache);
        if rows == 0 {
            (cache, pair.f, pair.g) = Default::default();
        }
        let matrix = recursion::solve(field, [&residuals[0], &residuals[1]], steps, rows, walk, &task)?;
        drop(residuals);
        if rows > 0 {
            let before = Matrix::new(vec![take(&mut pair.f), take(&mut pair.g)], cache);
            let mut column = matrix.times(field, rows, before).into_entries(field).into_iter();
            pair.f = column.next().unwrap_or_default();
            pair.g = column.next().unwrap_or_default();
        }
        if rows < 2 {
            return Ok(rows);
        }
    }
}

/// How many terms, from `start` on, the connection polynomial `f` predicts.
fn fitting<F: Leaf>(field: &F, terms: &Sequence, f: &[F::Word], start: usize, task: &Task) -> Result<usize> {
    let mut cache = Spectra::default();
    let mut position = start;
    while position < terms.len() {
        let steps = (SCAN_WORDS.max(3 * f.len()) * F::PACKING - position % F::PACKING).min(terms.len() - position);
        Polynomial::ensure_workspace(terms.field(), steps)?;
        let residual = field.segments(&[f], terms.words(field), position, steps, &mut cache);
        if let Some(miss) = field.first_nonzero(&residual[0]) {
            return task.advance(miss).map(|()| position + miss - start);
        }
        task.advance(steps)?;
        position += steps;
    }
    Ok(position - start)
}
