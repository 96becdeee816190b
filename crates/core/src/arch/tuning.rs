//! Each back end's cut-offs, which are measured and change no answer.

/// What depends on how fast an instruction set is at each kind of work.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The steps in a leaf over GF(2), in words of 64.
    pub binary_leaf_words: usize,
    /// The steps in a leaf modulo a prime below 2^61.
    pub prime_leaf_steps: usize,
    /// Over GF(2), the words in the shorter operand from which Karatsuba's product beats the schoolbook one.
    pub karatsuba_words: usize,
    /// Likewise for the additive FFT. If the two are equal, Karatsuba never wins.
    pub additive_fft_words: usize,
    /// The points from which that FFT takes its Frobenius form. It needs at least 256, and 64 for each lane.
    pub frobenius_points: usize,
    /// Whether carry-less products are single instructions, whose latency a pass of butterflies should hide.
    pub has_clmul: bool,
    /// Whether a few instructions map all the bytes of a vector.
    pub has_byte_maps: bool,
    /// Whether vector products of half words beat the scalar multiplier, modulo a prime of 50 to 61 bits.
    pub has_vector_multiplier: bool,
    /// The longest block of NIST's test for which bit slicing, which is quadratic, is the fastest method.
    pub sliced_block_bits: usize,
    /// The longest for which a block in each lane, which is also quadratic, beats the engine.
    pub lane_block_bits: usize,
    /// The steps in one pass of bit slicing: 4 or 8, as the registers allow.
    pub sliced_steps: usize,
}

/// Measured on Zen 3, with the instructions that every x86-64 has.
pub const PORTABLE: Tuning = Tuning {
    binary_leaf_words: 7,
    prime_leaf_steps: 124,
    karatsuba_words: 60,
    additive_fft_words: 100,
    frobenius_points: 256,
    has_clmul: false,
    has_byte_maps: false,
    has_vector_multiplier: false,
    sliced_block_bits: 6000,
    lane_block_bits: 13_000,
    sliced_steps: 4,
};

/// Measured on Zen 3.
pub const AVX2: Tuning = Tuning {
    binary_leaf_words: 126,
    prime_leaf_steps: 252,
    karatsuba_words: 56,
    additive_fft_words: 56,
    frobenius_points: 256,
    has_clmul: true,
    has_byte_maps: true,
    has_vector_multiplier: true,
    sliced_block_bits: 1200,
    lane_block_bits: 40_000,
    sliced_steps: 4,
};

/// Measured on Ice Lake and Zen 5, but for the two cut-offs of NIST's test, which are estimated from those of AVX2.
pub const AVX512: Tuning = Tuning { frobenius_points: 512, sliced_block_bits: 4000, sliced_steps: 8, ..AVX2 };

/// AVX2 without VPCLMULQDQ, measured on Zen 3 with that instruction hidden.
#[cfg(target_arch = "x86_64")]
pub const AVX2_NARROW: Tuning = Tuning { sliced_block_bits: 2000, ..AVX2 };

/// Not measured. NEON has as many lanes and registers as AVX2, and like its narrow form makes one carry-less product at a time.
#[cfg(any(all(test, feature = "every-backend"), target_arch = "aarch64"))]
pub const NEON: Tuning = AVX2;
