//! The quadratic product for CPUs with no carry-less multiplier: table look-ups and XORs.
//!
//! A table holds the 16 multiples of the signal by a polynomial of four bits. Each half byte of the factor picks one of them,
//! and its place in the factor is a shift. Shifts by whole bytes cost nothing, since they only change an address. The upper
//! halves of the bytes are summed apart, and that sum is moved by four bits once, at the end.
//!
//! Source: the comb method of López and Dahab, *High-speed software multiplication in F(2^m)* (Indocrypt 2000).

use crate::arch::Simd;

/// The longest signal for one table, which then stays in the first cache.
const SIGNAL_WORDS: usize = 128;
/// The words of output that are summed in registers at once.
const BLOCK_WORDS: usize = 8;
const BLOCK_BYTES: usize = 8 * BLOCK_WORDS;

/// Working space, which is kept between products.
#[derive(Default)]
pub struct Comb {
    table: Vec<u8>,
    /// For each half of byte k of the factor: where its row starts, less k, plus the length of the factor in bytes.
    starts: Vec<[u32; 2]>,
}

/// XORs into `out` the words, from `factor.len()` on, of `factor` times `signal` moved up by `offset` words.
#[inline(always)]
pub fn add_middle_product<S: Simd>(
    simd: S,
    out: &mut [u64],
    factor: &[u64],
    offset: usize,
    signal: &[u64],
    comb: &mut Comb,
) {
    // Each piece of the signal meets only a stretch of the output, and only a stretch of the factor.
    for (offset, piece) in (offset..).step_by(SIGNAL_WORDS).zip(signal.chunks(SIGNAL_WORDS)) {
        let first = offset.saturating_sub(factor.len()).min(out.len());
        let end = (offset + piece.len()).min(out.len());
        let unused_low = factor.len().saturating_sub(offset + piece.len());
        let high = (factor.len() + end).saturating_sub(offset).min(factor.len());
        if first < end && unused_low < high {
            // Dropping low words of the factor changes no place. Dropping high ones moves the signal down as far.
            let offset = offset - first - (factor.len() - high);
            add_piece(simd, &mut out[first..end], &factor[unused_low..high], offset, piece, comb);
        }
    }
}

/// The same, with one table.
#[inline(always)]
fn add_piece<S: Simd>(
    simd: S,
    out: &mut [u64],
    factor: &[u64],
    offset: usize,
    signal: &[u64],
    Comb { table, starts }: &mut Comb,
) {
    // A row has a block of zeros at each end, so that a block may overlap it only in part.
    let row_len = 8 * (signal.len() + 1).next_multiple_of(S::LANES) + 2 * BLOCK_BYTES;
    let factor_len = 8 * factor.len();
    fill_table(simd, signal, row_len, table);
    let table = &table[..];
    starts.resize(factor_len, [0; 2]);
    for (index, (starts, word)) in starts.chunks_exact_mut(8).zip(factor).enumerate() {
        for (place, (start, byte)) in starts.iter_mut().zip(word.to_le_bytes()).enumerate() {
            let later_bytes = factor_len - 8 * index - place;
            *start = [byte & 15, byte >> 4].map(|row| (usize::from(row) * row_len + later_bytes) as u32);
        }
    }

    // Byte k of the factor brings byte `top - k` of a row to the byte of the output that `top` stands for.
    let origin = (BLOCK_BYTES + factor_len) as isize - 8 * offset as isize;
    let last_start = (BLOCK_BYTES + 8 * signal.len()) as isize;
    let meeting = |top: isize| {
        let end = top.clamp(0, factor_len as isize);
        &starts[(top - last_start).clamp(0, end) as usize..end as usize]
    };
    let place = |top: isize, start: u32| start.wrapping_add((top - factor_len as isize) as u32) as usize;

    // What the upper halves give just before the output spills into it.
    let before = meeting(origin - 1).iter().fold(0, |sum, start| sum ^ table[place(origin - 1, start[1])]);
    let mut spilled = u64::from(before >> 4);
    for (index, out) in out.chunks_mut(BLOCK_WORDS).enumerate() {
        let top = origin + (index * BLOCK_BYTES) as isize;
        let mut sums = [[simd.zero(); BLOCK_WORDS / 2]; 2];
        for starts in meeting(top) {
            for (sums, &start) in sums.iter_mut().zip(starts) {
                let start = place(top, start);
                let block = &table[start..start + BLOCK_BYTES];
                for (sum, bytes) in sums.iter_mut().zip(block.chunks_exact(8 * S::LANES)) {
                    *sum = simd.xor(*sum, simd.load_bytes(bytes));
                }
            }
        }
        let mut words = [[0; BLOCK_WORDS]; 2];
        for (words, sums) in words.iter_mut().zip(&sums) {
            words.chunks_exact_mut(S::LANES).zip(sums).for_each(|(words, &sum)| simd.store(words, sum));
        }
        for (out, (lower, upper)) in out.iter_mut().zip(words[0].iter().zip(&words[1])) {
            *out ^= lower ^ upper << 4 ^ spilled;
            spilled = upper >> 60;
        }
    }
}

/// Row m is m times the signal, lowest byte first, after a block of zeros.
#[inline(always)]
fn fill_table<S: Simd>(simd: S, signal: &[u64], row_len: usize, table: &mut Vec<u8>) {
    table.resize(table.len().max(16 * row_len), 0);
    let table = &mut table[..16 * row_len];
    for row in table.chunks_exact_mut(row_len) {
        row[..BLOCK_BYTES].fill(0);
        row[row_len - BLOCK_BYTES..].fill(0);
    }
    let mut previous = simd.zero();
    for place in (0..signal.len() + 1).step_by(S::LANES) {
        let current = simd.load_partial(&signal[place..]);
        let below = simd.slide(previous, current, 1);
        let mut multiples = [simd.zero(); 16];
        multiples[1] = current;
        for bit in 1..4 {
            let shifted = simd.xor(simd.shift_left(current, bit), simd.shift_right(below, 64 - bit));
            for lower in 0..1 << bit {
                multiples[(1 << bit) + lower] = simd.xor(shifted, multiples[lower]);
            }
        }
        for (row, &multiple) in multiples.iter().enumerate() {
            simd.store_bytes(&mut table[row * row_len + BLOCK_BYTES + 8 * place..], multiple);
        }
        previous = current;
    }
}
