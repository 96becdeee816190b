//! Between 64 long rows of bits and a word for each column, through a linear map.
//!
//! The transpose goes in two steps. Between them a vector holds one byte of many columns, which suits the map.

use super::tables::ByteTable;
use crate::arch::transpose::{load_eight, store_eight, transpose_squares, transpose_units};
use crate::arch::{ByteMap, Simd, vectorized};
use std::array::from_fn;
use std::sync::OnceLock;

/// A GF(2)-linear map on words.
pub struct WordMap {
    images: [u64; 64],
    /// What each byte of the argument adds to each byte of the result.
    by_byte: [[ByteMap; 8]; 8],
    /// Made on first use, by a back end that cannot map bytes in one step.
    table: OnceLock<Box<ByteTable>>,
}

impl WordMap {
    /// From the image of each bit.
    pub fn new(images: [u64; 64]) -> Self {
        let by_byte =
            from_fn(|from| from_fn(|to| ByteMap::new(from_fn(|bit| images[8 * from + bit].to_le_bytes()[to]))));
        Self { images, by_byte, table: OnceLock::new() }
    }

    /// Applies the map to each word, by its table.
    fn look_up(&self, words: &mut [u64]) {
        let table = self.table.get_or_init(|| Box::new(ByteTable::new(self.images.into_iter())));
        words.iter_mut().for_each(|word| *word = table.of(*word));
    }

    /// The last `BYTES` bytes of the results, from the first `count` bytes of the arguments, which are 8 words apart.
    #[inline(always)]
    fn apply<S: Simd, const BYTES: usize>(&self, simd: S, arguments: &[u64], count: usize) -> [S::Vector; 8] {
        let mut sums = [simd.zero(); 8];
        for (maps, argument) in self.by_byte[..count].iter().zip(arguments.chunks(8)) {
            let argument = simd.load(argument);
            for (sum, map) in sums[8 - BYTES..].iter_mut().zip(&maps[8 - BYTES..]) {
                *sum = simd.xor(*sum, simd.map_bytes(map, argument));
            }
        }
        sums
    }
}

/// Where the first step leaves a vector, counted from the first of its eight.
#[inline(always)]
fn place<S: Simd>(vector: usize) -> usize {
    vector % S::LANES * 64 + vector / S::LANES * S::LANES
}

/// Between 64 words, and 8 rows that each hold one byte of them all.
#[inline(always)]
fn transpose_bytes<S: Simd>(simd: S, block: &mut [u64]) {
    for start in (0..8).step_by(S::LANES) {
        let block = &mut block[start..];
        store_eight(simd, block, 8, transpose_units::<S, 8>(simd, load_eight(simd, block, 8)));
    }
}

/// Fills `columns`, from word `first` on of rows of `row_len` words. `rows` is the first few eights; the rest are zero.
pub fn to_columns<S: Simd>(simd: S, map: &WordMap, rows: &[u64], row_len: usize, first: usize, columns: &mut [u64]) {
    vectorized!(simd, {
        for (byte, rows) in rows.chunks_exact(8 * row_len).enumerate() {
            for (index, tile) in columns.chunks_exact_mut(64 * S::LANES).enumerate() {
                let eight = load_eight(simd, &rows[first + index * S::LANES..], row_len);
                for (index, &vector) in transpose_squares(simd, transpose_units::<S, 1>(simd, eight)).iter().enumerate()
                {
                    simd.store(&mut tile[8 * (byte % 8) + place::<S>(index)..], vector);
                }
            }
        }
        let count = rows.len() / (8 * row_len);
        for block in columns.chunks_exact_mut(64) {
            if !S::TUNING.has_byte_maps {
                block[8 * count..].fill(0);
                transpose_bytes(simd, block);
                map.look_up(block);
                continue;
            }
            for start in (0..8).step_by(S::LANES) {
                let bytes = map.apply::<S, 8>(simd, &block[start..], count);
                store_eight(simd, &mut block[start..], 8, transpose_units::<S, 8>(simd, bytes));
            }
        }
    })
}

/// The way back, which spoils `columns`. `rows` is all of them, or the last half.
pub fn from_columns<S: Simd>(
    simd: S,
    map: &WordMap,
    columns: &mut [u64],
    rows: &mut [u64],
    row_len: usize,
    first: usize,
) {
    vectorized!(simd, {
        let skipped = 8 - rows.len() / (8 * row_len);
        for block in columns.chunks_exact_mut(64) {
            if !S::TUNING.has_byte_maps {
                map.look_up(block);
                transpose_bytes(simd, block);
                continue;
            }
            transpose_bytes(simd, block);
            for start in (0..8).step_by(S::LANES) {
                let block = &mut block[start..];
                let bytes =
                    if skipped == 0 { map.apply::<S, 8>(simd, block, 8) } else { map.apply::<S, 4>(simd, block, 8) };
                store_eight(simd, block, 8, bytes);
            }
        }
        for (byte, rows) in (skipped..8).zip(rows.chunks_exact_mut(8 * row_len)) {
            for (index, tile) in columns.chunks_exact(64 * S::LANES).enumerate() {
                let mut eight = [simd.zero(); 8];
                for (index, vector) in eight.iter_mut().enumerate() {
                    *vector = simd.load(&tile[8 * byte + place::<S>(index)..]);
                }
                let eight = transpose_units::<S, 1>(simd, transpose_squares(simd, eight));
                store_eight(simd, &mut rows[first + index * S::LANES..], row_len, eight);
            }
        }
    })
}

/// Applies the map to each word, of a multiple of 64.
pub fn map_words<S: Simd>(simd: S, map: &WordMap, words: &mut [u64]) {
    if !S::TUNING.has_byte_maps {
        return map.look_up(words);
    }
    vectorized!(simd, {
        for block in words.chunks_exact_mut(64) {
            transpose_bytes(simd, block);
            for start in (0..8).step_by(S::LANES) {
                let block = &mut block[start..];
                let bytes = map.apply::<S, 8>(simd, block, 8);
                store_eight(simd, block, 8, transpose_units::<S, 8>(simd, bytes));
            }
        }
    })
}
