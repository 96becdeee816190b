//! Polynomials over GF(2) modulo one of degree 4 to 64: the register of a CRC.

use super::bits::{Bits, mask};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Ring {
    /// With its top bit, and a constant term.
    pub polynomial: u128,
    pub width: usize,
    /// Each byte times x^width.
    table: Arc<[u64; 256]>,
}

impl Ring {
    pub fn new(polynomial: u128) -> Self {
        let mut ring = Self { polynomial, width: polynomial.ilog2() as usize, table: Arc::new([0; 256]) };
        let (mut table, mut power) = ([0; 256], ring.crc_key());
        for bit in 0..8 {
            (0..1 << bit).for_each(|lower| table[1 << bit | lower] = table[lower] ^ power);
            power = ring.times_x(power);
        }
        ring.table = Arc::new(table);
        ring
    }

    /// x^width, which is the polynomial without its top bit.
    pub fn crc_key(&self) -> u64 {
        self.polynomial as u64 & self.ones()
    }

    pub fn ones(&self) -> u64 {
        mask(self.width)
    }

    pub fn is_xor(&self) -> bool {
        self.crc_key() == 1
    }

    pub fn reciprocal(&self) -> u128 {
        self.polynomial.reverse_bits() >> (127 - self.width)
    }

    pub fn times_x(&self, value: u64) -> u64 {
        (value << 1 & self.ones()) ^ (self.crc_key() & (value >> (self.width - 1)).wrapping_neg())
    }

    pub fn product(&self, a: u64, b: u64) -> u64 {
        (0..64 - b.leading_zeros()).rev().fold(0, |sum, bit| self.times_x(sum) ^ (a & (b >> bit & 1).wrapping_neg()))
    }

    pub fn power_of_x(&self, exponent: usize) -> u64 {
        let step = |power: u64| ((u128::from(power) << 8) >> self.width) as usize;
        let of_bytes = (0..exponent / 8).fold(1, |power: u64, _| (power << 8 & self.ones()) ^ self.table[step(power)]);
        (0..exponent % 8).fold(of_bytes, |power, _| self.times_x(power))
    }

    pub(super) fn remainder(&self, bits: &Bits) -> u64 {
        bits.words.iter().rev().flat_map(|word| word.to_be_bytes()).fold(0, |rest, byte| {
            let wide = u128::from(rest) << 8 | u128::from(byte);
            (wide as u64 & self.ones()) ^ self.table[(wide >> self.width) as u8 as usize]
        })
    }
}

/// The values that an unknown of a ring may still have: one of them, plus any sum of the open ones.
#[derive(Clone, Debug)]
pub struct Unknown {
    pub value: u64,
    pub open: Vec<u64>,
}

impl Unknown {
    pub fn any(ring: &Ring) -> Self {
        Self { value: 0, open: (0..ring.width).map(|bit| 1 << bit).collect() }
    }

    /// Keeps the values whose product with `factor` is `product`. If there are none it keeps them all, and gives false.
    pub fn constrain(&mut self, ring: &Ring, factor: u64, product: u64) -> bool {
        let (mut pivots, mut open) = (Vec::<(u64, u64)>::new(), Vec::new());
        let reduced = |pivots: &[(u64, u64)], row: (u64, u64)| {
            pivots
                .iter()
                .fold(row, |row, pivot| if row.0 ^ pivot.0 < row.0 { (row.0 ^ pivot.0, row.1 ^ pivot.1) } else { row })
        };
        for &direction in &self.open {
            match reduced(&pivots, (ring.product(factor, direction), direction)) {
                (0, direction) => open.push(direction),
                row => pivots.push(row),
            }
        }
        let (miss, value) = reduced(&pivots, (ring.product(factor, self.value) ^ product, self.value));
        if miss == 0 {
            *self = Self { value, open };
        }
        miss == 0
    }
}
