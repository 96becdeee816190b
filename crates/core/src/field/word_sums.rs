//! Loops over vectors modulo a word-sized prime. The main one is a weighted sum of three rows: the inner loop of a leaf.
//! Each range of p has the
//! kernel that needs the fewest products.

use super::{RingOps, Unpacked, WordPrime};
use crate::arch::{HALF_RESIDUE_BITS, LaneModulus, MAX_LANES, Simd, on_backend};

/// Below 2 to this power, a sum can be made of products of half words.
const SPLIT_BITS: u32 = 61;
const RADIX_BITS: u32 = 31;
/// A sum of many rows is made this many words at a time.
const STRIP: usize = 4 * MAX_LANES;

/// Replaces `target` by the weighted sum of itself and the sources, divided by a power of two.
#[inline]
pub fn combine(field: &WordPrime, target: &mut [u64], sources: [&[u64]; 2], weights: &[u64; 3]) {
    match field.modulus {
        Some(p) if p.value >> HALF_RESIDUE_BITS == 0 => {
            on_backend!(field.isa, simd => by_halves(simd, &{ p }, target, sources, weights))
        }
        Some(p) => on_backend!(field.isa, simd => by_residues(simd, &{ p }, target, sources, weights)),
        None if field.has_vector_sums() => {
            on_backend!(field.isa, simd => by_limbs(simd, field, target, sources, weights))
        }
        None => by_scalars(field.clone(), target, sources, weights),
    }
}

/// What [`combine`] divides by, for a prime past the vector residues.
pub fn wide_divisor(field: &WordPrime) -> u64 {
    field.reduce(1 << if field.has_vector_sums() { RADIX_BITS } else { 64 })
}

impl WordPrime {
    /// Whether [`combine`] uses vectors for this prime.
    pub fn has_vector_sums(&self) -> bool {
        self.p >> SPLIT_BITS == 0 && self.isa.tuning().has_vector_multiplier
    }
}

#[inline(always)]
fn rows<'a, S: Simd>(
    target: &'a mut [u64],
    sources: [&'a [u64]; 2],
) -> impl Iterator<Item = (&'a mut [u64], (&'a [u64], &'a [u64]))> {
    target.chunks_exact_mut(S::LANES).zip(sources[0].chunks_exact(S::LANES).zip(sources[1].chunks_exact(S::LANES)))
}

#[inline(always)]
fn splats<S: Simd>(simd: S, words: [u64; 3]) -> [S::Vector; 3] {
    [simd.splat(words[0]), simd.splat(words[1]), simd.splat(words[2])]
}

/// The sum of the products of the lower halves.
#[inline(always)]
fn dot<S: Simd>(simd: S, a: [S::Vector; 3], b: [S::Vector; 3]) -> S::Vector {
    simd.add(simd.add(simd.mul_lower(a[0], b[0]), simd.mul_lower(a[1], b[1])), simd.mul_lower(a[2], b[2]))
}

#[inline(always)]
fn by_halves<S: Simd>(simd: S, p: &LaneModulus, target: &mut [u64], sources: [&[u64]; 2], weights: &[u64; 3]) {
    let weights = splats(simd, *weights);
    for (target, (first, second)) in rows::<S>(target, sources) {
        // The sum is below 3p^2, so its upper half is below p.
        let sum = simd.reduce_to_upper(p, dot(simd, weights, [simd.load(target), simd.load(first), simd.load(second)]));
        simd.store(target, simd.reduce_halves(simd.shift_right(sum, 32), simd.splat(p.value)));
    }
}

#[inline(always)]
fn by_residues<S: Simd>(simd: S, p: &LaneModulus, target: &mut [u64], sources: [&[u64]; 2], weights: &[u64; 3]) {
    let [a, b, c] = splats(simd, *weights);
    let weights = [simd.to_residue(a), simd.to_residue(b), simd.to_residue(c)];
    for (target, (first, second)) in rows::<S>(target, sources) {
        let x = simd.load(target);
        let y = simd.load(first);
        let z = simd.load(second);
        let sum = simd.dot_residues(p, weights, [simd.to_residue(x), simd.to_residue(y), simd.to_residue(z)]);
        simd.store(target, simd.to_integer(p, sum));
    }
}

/// Values are cut at 2^30, and each limb has its own weight, cut at 2^31. One step of Montgomery's reduction by 2^31 then
/// leaves less than 5.5p.
#[inline(always)]
fn by_limbs<S: Simd>(simd: S, field: &WordPrime, target: &mut [u64], sources: [&[u64]; 2], weights: &[u64; 3]) {
    const LOW: u64 = (1 << RADIX_BITS) - 1;
    let p = field.p;
    let raised = weights.map(|weight| field.reduce(u128::from(weight) << 30));
    let low_parts = [splats(simd, weights.map(|weight| weight & LOW)), splats(simd, raised.map(|weight| weight & LOW))];
    let high_parts = [
        splats(simd, weights.map(|weight| weight >> RADIX_BITS)),
        splats(simd, raised.map(|weight| weight >> RADIX_BITS)),
    ];
    let limb = simd.splat((1 << 30) - 1);
    let low = simd.splat(LOW);
    let inverse = simd.splat(field.inverse.wrapping_neg());
    for (target, (first, second)) in rows::<S>(target, sources) {
        let x = simd.load(target);
        let y = simd.load(first);
        let z = simd.load(second);
        let lower = [simd.and(x, limb), simd.and(y, limb), simd.and(z, limb)];
        let upper = [simd.shift_right(x, 30), simd.shift_right(y, 30), simd.shift_right(z, 30)];
        // This sum may reach 3 2^62, so only its low bits join the other.
        let large = dot(simd, upper, low_parts[1]);
        let units = simd.add(dot(simd, lower, low_parts[0]), simd.and(large, low));
        let multiple = simd.and(simd.mul_lower(units, inverse), low);
        let units = simd.add(units, simd.mul_lower(multiple, simd.splat(p & LOW)));
        let carries = simd.add(simd.shift_right(units, RADIX_BITS), simd.shift_right(large, RADIX_BITS));
        let rest = simd.add(dot(simd, lower, high_parts[0]), dot(simd, upper, high_parts[1]));
        let sum = simd.add(simd.add(rest, carries), simd.mul_lower(multiple, simd.splat(p >> RADIX_BITS)));
        simd.store(target, simd.reduce_once(simd.reduce_once(simd.reduce_once(sum, 4 * p), 2 * p), p));
    }
}

fn by_scalars(field: WordPrime, target: &mut [u64], [first, second]: [&[u64]; 2], weights: &[u64; 3]) {
    let [a, b, c] = weights.map(u128::from);
    let rows = target.iter_mut().zip(first.iter().zip(second));
    let products = rows.map(|(x, (&y, &z))| ([a * u128::from(*x), b * u128::from(y), c * u128::from(z)], x));
    // Three products stay below p 2^64 if p is below 2^62.
    if field.p >> 62 == 0 {
        return products.for_each(|([x, y, z], target)| *target = field.reduce_scaled(x + y + z));
    }
    for (products, target) in products {
        *target = products.into_iter().fold(0, |sum, product| field.add(&sum, &field.reduce_scaled(product)));
    }
}

impl Unpacked for WordPrime {
    const GRAIN: usize = MAX_LANES;

    fn add_multiple(&self, target: &mut [u64], source: &[u64], factor: &u64) {
        let whole = if self.modulus.is_some() { target.len() / MAX_LANES * MAX_LANES } else { 0 };
        if let Some(p) = self.modulus.as_ref().filter(|_| whole > 0) {
            let target = &mut target[..whole];
            if p.value >> HALF_RESIDUE_BITS == 0 {
                let raised = self.reduce(u128::from(*factor) << 32);
                on_backend!(self.isa, simd => add_multiple_by_halves(simd, &{ *p }, target, source, raised));
            } else {
                on_backend!(self.isa, simd => add_multiple(simd, &{ *p }, target, source, *factor));
            }
        }
        for (target, source) in target[whole..].iter_mut().zip(&source[whole..]) {
            *target = self.reduce(u128::from(*factor) * u128::from(*source) + u128::from(*target));
        }
    }

    fn add_multiples(&self, target: &mut [u64], sources: &[&[u64]], factors: &[u64]) {
        let done = match self.modulus {
            _ if sources.len() == 1 => return self.add_multiple(target, &sources[0][..target.len()], &factors[0]),
            Some(p) if p.value >> HALF_RESIDUE_BITS == 0 => {
                let whole = target.len() / STRIP * STRIP;
                let raised: Vec<_> = factors.iter().map(|&factor| self.reduce(u128::from(factor) << 32)).collect();
                on_backend!(self.isa, simd => add_multiples_by_halves(simd, &{ p }, &mut target[..whole], sources, &raised));
                whole
            }
            Some(_) => {
                let len = target.len();
                return sources
                    .iter()
                    .zip(factors)
                    .for_each(|(source, factor)| self.add_multiple(target, &source[..len], factor));
            }
            None => 0,
        };
        for (place, target) in target.iter_mut().enumerate().skip(done) {
            *target = self.sum_of_products(*target, sources.iter().map(|source| &source[place]).zip(factors));
        }
    }

    #[inline]
    fn combine(&self, target: &mut [u64], sources: [&[u64]; 2], weights: &[u64; 3]) {
        combine(self, target, sources, weights)
    }

    fn inner_product(&self, a: &[u64], b: &[u64]) -> u64 {
        self.sum_of_products(0, a.iter().zip(b))
    }
}

impl WordPrime {
    #[inline(always)]
    fn sum_of_products<'a>(&self, start: u64, pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        let mut sum = u128::from(start);
        let mut carries = 0u64;
        for (a, b) in pairs {
            let (next, carried) = sum.overflowing_add(u128::from(*a) * u128::from(*b));
            sum = next;
            carries += u64::from(carried);
        }
        self.reduce_words(&[sum as u64, (sum >> 64) as u64, carries])
    }
}

/// The length is a multiple of the strip, and each factor is `raised` by 2^32. Eight products fit below 2^63, so a sum is
/// brought back below that after each eight, and is reduced only at the end.
#[inline(always)]
fn add_multiples_by_halves<S: Simd>(simd: S, p: &LaneModulus, target: &mut [u64], sources: &[&[u64]], raised: &[u64]) {
    const VECTORS: usize = STRIP / MAX_LANES;
    let len = VECTORS * S::LANES;
    for (number, target) in target.chunks_exact_mut(len).enumerate() {
        let mut sums = [simd.zero(); VECTORS];
        for (sources, raised) in sources.chunks(8).zip(raised.chunks(8)) {
            for (source, &factor) in sources.iter().zip(raised) {
                for (sum, words) in sums.iter_mut().zip(source[number * len..][..len].chunks_exact(S::LANES)) {
                    *sum = simd.add(*sum, simd.mul_lower(simd.load(words), simd.splat(factor)));
                }
            }
            for sum in &mut sums {
                *sum = simd.reduce_once(*sum, 8 * p.value * p.value);
            }
        }
        for (sum, target) in sums.into_iter().zip(target.chunks_exact_mut(S::LANES)) {
            // The reduced sum is below 3p, and so the total is below 4p.
            let total = simd.add(simd.shift_right(simd.reduce_to_upper(p, sum), 32), simd.load(target));
            simd.store(
                target,
                simd.reduce_halves(simd.reduce_halves(total, simd.splat(2 * p.value)), simd.splat(p.value)),
            );
        }
    }
}

#[inline(always)]
fn add_multiple<S: Simd>(simd: S, p: &LaneModulus, target: &mut [u64], source: &[u64], factor: u64) {
    let factor = simd.splat_factor(simd.factor(p, factor));
    for (target, source) in target.chunks_exact_mut(S::LANES).zip(source.chunks_exact(S::LANES)) {
        let product = simd.mul_factor(p, simd.to_residue(simd.load(source)), factor);
        let sum = simd.add_residues(simd.to_residue(simd.load(target)), product);
        simd.store(target, simd.to_integer(p, simd.narrow(p, sum)));
    }
}

/// `raised` is the factor times 2^32, which Montgomery's reduction divides by.
#[inline(always)]
fn add_multiple_by_halves<S: Simd>(simd: S, p: &LaneModulus, target: &mut [u64], source: &[u64], raised: u64) {
    let bound = simd.splat(p.value);
    for (target, source) in target.chunks_exact_mut(S::LANES).zip(source.chunks_exact(S::LANES)) {
        let product = simd.reduce_to_upper(p, simd.mul_lower(simd.load(source), simd.splat(raised)));
        // The product is below 2p, so the sum is below 3p.
        let sum = simd.add(simd.shift_right(product, 32), simd.load(target));
        simd.store(target, simd.reduce_halves(simd.reduce_halves(sum, bound), bound));
    }
}
