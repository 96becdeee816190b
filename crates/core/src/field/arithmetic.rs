//! What the algorithms ask of a ring or a field: arithmetic on scalars, and on vectors that may be packed.
//!
//! A value of one of these traits is the ring itself, such as "the integers modulo 7", and its methods are the operations.
//! Products of polynomials need only a ring. The engine and division need a field.

use crate::number::Rational;
use dashu_base::BitTest;
use dashu_int::UBig;
use std::fmt::Debug;

/// A scalar or a word. Its default is zero, and each value has one representation.
pub trait Zeroable: Clone + Default + PartialEq + Debug + Send + Sync + 'static {
    #[inline(always)]
    fn is_zero(&self) -> bool {
        *self == Self::default()
    }
}

impl<T: Clone + Default + PartialEq + Debug + Send + Sync + 'static> Zeroable for T {}

/// A commutative ring.
pub trait RingOps: Send + Sync + 'static {
    type Scalar: Zeroable;

    fn one(&self) -> Self::Scalar;
    fn add(&self, a: &Self::Scalar, b: &Self::Scalar) -> Self::Scalar;
    fn neg(&self, a: &Self::Scalar) -> Self::Scalar;
    fn mul(&self, a: &Self::Scalar, b: &Self::Scalar) -> Self::Scalar;
    /// The element that a number names, if it names one.
    fn scalar(&self, number: &Rational) -> Option<Self::Scalar>;
    fn number(&self, scalar: &Self::Scalar) -> Rational;

    #[inline]
    fn small_scalar(&self, number: u64) -> Option<Self::Scalar> {
        self.scalar(&number.into())
    }

    #[inline]
    fn small_number(&self, scalar: &Self::Scalar) -> Option<u64> {
        let number = self.number(scalar);
        number.is_int().then(|| u64::try_from(number.numerator()).ok())?
    }

    fn sub(&self, a: &Self::Scalar, b: &Self::Scalar) -> Self::Scalar {
        self.add(a, &self.neg(b))
    }

    /// a b + c, which may reuse the memory of a.
    #[inline]
    fn mul_add(&self, a: Self::Scalar, b: &Self::Scalar, c: &Self::Scalar) -> Self::Scalar {
        self.add(&self.mul(&a, b), c)
    }

    /// For a number that is known to name an element.
    fn known_scalar(&self, number: &Rational) -> Self::Scalar {
        self.scalar(number).expect("the number names an element")
    }

    fn pow(&self, base: &Self::Scalar, exponent: &UBig) -> Self::Scalar {
        (0..exponent.bit_len()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.bit(bit) { self.mul(&square, base) } else { square }
        })
    }
}

/// A ring with inverses. In a field only zero has none; a ring that is being tested for being a field may have others.
pub trait FieldOps: RingOps {
    fn inverse(&self, a: &Self::Scalar) -> Option<Self::Scalar>;

    /// For a scalar that is known not to be zero.
    fn inv(&self, a: &Self::Scalar) -> Self::Scalar {
        self.inverse(a).expect("a divisor is not zero")
    }

    fn div(&self, a: &Self::Scalar, b: &Self::Scalar) -> Self::Scalar {
        self.mul(a, &self.inv(b))
    }
}

/// Vectors of scalars, held in words. Indices and lengths count scalars, and a vector is zero past its last word.
pub trait Vectors: RingOps {
    type Word: Zeroable;
    /// Scalars in a word.
    const PACKING: usize;

    fn get(&self, words: &[Self::Word], index: usize) -> Self::Scalar;
    fn set(&self, words: &mut [Self::Word], index: usize, value: Self::Scalar);
    /// Exactly enough words for `len` scalars from `start` on, with zeros after them.
    fn extract(&self, words: &[Self::Word], start: usize, len: usize) -> Vec<Self::Word>;
    /// The first `len` scalars, last first.
    fn reversed(&self, words: &[Self::Word], len: usize) -> Vec<Self::Word>;
    /// `target[offset + i] += factor * source[i]`, as far as the target's words go.
    fn add_scaled(&self, target: &mut [Self::Word], offset: usize, source: &[Self::Word], factor: &Self::Scalar);
    /// The sum of `a[i] * b[offset + i]`.
    fn dot(&self, a: &[Self::Word], b: &[Self::Word], offset: usize) -> Self::Scalar;
    fn first_nonzero(&self, words: &[Self::Word]) -> Option<usize>;
    /// The length without trailing zeros.
    fn significant(&self, words: &[Self::Word]) -> usize;
    /// About how many bytes a word takes, the heap included.
    fn word_bytes(&self) -> usize;

    /// `target += factors[0] * sources[0] + ...`, word for word. No source is shorter than the target.
    fn add_combination(&self, target: &mut [Self::Word], sources: &[&[Self::Word]], factors: &[Self::Scalar]);
    /// The transpose of a matrix. In both, each row fills whole words.
    fn transposed(&self, words: &[Self::Word], rows: usize, columns: usize) -> Vec<Self::Word>;

    /// Fills `target` with the source, moved up by `shift` scalars.
    fn copy_shifted(&self, target: &mut [Self::Word], shift: usize, source: &[Self::Word]) {
        target.fill(Self::Word::default());
        self.add_scaled(target, shift, source, &self.one());
    }

    fn words_for(&self, len: usize) -> usize {
        len.div_ceil(Self::PACKING)
    }

    fn zeros(&self, len: usize) -> Vec<Self::Word> {
        vec![Self::Word::default(); self.words_for(len)]
    }

    fn pack(&self, scalars: impl ExactSizeIterator<Item = Self::Scalar>) -> Vec<Self::Word> {
        let mut words = self.zeros(scalars.len());
        scalars.enumerate().for_each(|(index, scalar)| self.set(&mut words, index, scalar));
        words
    }

    /// The polynomial z^power.
    fn monomial(&self, power: usize) -> Vec<Self::Word> {
        let mut words = self.zeros(power + 1);
        self.set(&mut words, power, self.one());
        words
    }

    /// `factor * z^shift * words`, as a polynomial.
    fn scaled(&self, words: &[Self::Word], shift: usize, factor: &Self::Scalar) -> Vec<Self::Word> {
        let mut result = self.zeros(self.significant(words) + shift);
        self.add_scaled(&mut result, shift, words, factor);
        result
    }
}

/// The words from `start` on, which are none if that is past the end.
#[inline(always)]
pub fn tail<W>(words: &[W], start: usize) -> &[W] {
    &words[start.min(words.len())..]
}

/// Drops trailing zero words.
pub fn trimmed<W: Zeroable>(mut words: Vec<W>) -> Vec<W> {
    words.truncate(words.iter().rposition(|word| !word.is_zero()).map_or(0, |last| last + 1));
    words
}

/// A field with one scalar to a word. The methods are the loops that it may vectorise.
pub trait Unpacked: RingOps {
    /// [`Unpacked::combine`] takes slices whose length is a multiple of this.
    const GRAIN: usize = 1;

    fn heap_bytes(&self) -> usize {
        0
    }

    /// `target += factor * source`, over slices of one length.
    fn add_multiple(&self, target: &mut [Self::Scalar], source: &[Self::Scalar], factor: &Self::Scalar) {
        for (target, source) in target.iter_mut().zip(source).filter(|pair| !pair.1.is_zero()) {
            *target = self.add(target, &self.mul(factor, source));
        }
    }

    /// [`Vectors::add_combination`], which a field may do with one reduction for each sum.
    fn add_multiples(&self, target: &mut [Self::Scalar], sources: &[&[Self::Scalar]], factors: &[Self::Scalar]) {
        for (source, factor) in sources.iter().zip(factors).filter(|pair| !pair.1.is_zero()) {
            self.add_multiple(target, &source[..target.len()], factor);
        }
    }

    /// Replaces `target` by the weighted sum of itself and the sources, times a non-zero constant that the field chooses
    /// from the weights. The first weight is not zero.
    fn combine(&self, target: &mut [Self::Scalar], sources: [&[Self::Scalar]; 2], weights: &[Self::Scalar; 3]) {
        target.iter_mut().for_each(|target| *target = self.mul(&weights[0], target));
        sources.iter().zip(&weights[1..]).for_each(|(source, weight)| self.add_multiple(target, source, weight));
    }

    fn inner_product(&self, a: &[Self::Scalar], b: &[Self::Scalar]) -> Self::Scalar {
        let terms = a.iter().zip(b).filter(|(a, b)| !a.is_zero() && !b.is_zero());
        terms.fold(Self::Scalar::default(), |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
    }
}

impl<F: Unpacked> Vectors for F {
    type Word = F::Scalar;
    const PACKING: usize = 1;

    #[inline]
    fn get(&self, words: &[F::Scalar], index: usize) -> F::Scalar {
        // A vector is zero past its last word.
        words.get(index).cloned().unwrap_or_default()
    }

    #[inline]
    fn set(&self, words: &mut [F::Scalar], index: usize, value: F::Scalar) {
        words[index] = value;
    }

    fn extract(&self, words: &[F::Scalar], start: usize, len: usize) -> Vec<F::Scalar> {
        let mut part = Vec::with_capacity(len);
        part.extend_from_slice(&words[start.min(words.len())..(start + len).min(words.len())]);
        part.resize(len, F::Scalar::default());
        part
    }

    fn reversed(&self, words: &[F::Scalar], len: usize) -> Vec<F::Scalar> {
        let mut part = self.extract(words, 0, len);
        part.reverse();
        part
    }

    fn add_scaled(&self, target: &mut [F::Scalar], offset: usize, source: &[F::Scalar], factor: &F::Scalar) {
        let len = source.len().min(target.len().saturating_sub(offset));
        if len > 0 && !factor.is_zero() {
            self.add_multiple(&mut target[offset..][..len], &source[..len], factor);
        }
    }

    #[inline]
    fn add_combination(&self, target: &mut [F::Scalar], sources: &[&[F::Scalar]], factors: &[F::Scalar]) {
        self.add_multiples(target, sources, factors)
    }

    fn copy_shifted(&self, target: &mut [F::Scalar], shift: usize, source: &[F::Scalar]) {
        let (before, rest) = target.split_at_mut(shift.min(target.len()));
        let (copy, after) = rest.split_at_mut(source.len().min(rest.len()));
        before.fill(F::Scalar::default());
        copy.clone_from_slice(&source[..copy.len()]);
        after.fill(F::Scalar::default());
    }

    fn transposed(&self, words: &[F::Scalar], rows: usize, columns: usize) -> Vec<F::Scalar> {
        transposed(words, rows, columns)
    }

    fn dot(&self, a: &[F::Scalar], b: &[F::Scalar], offset: usize) -> F::Scalar {
        self.inner_product(a, tail(b, offset))
    }

    fn first_nonzero(&self, words: &[F::Scalar]) -> Option<usize> {
        words.iter().position(|word| !word.is_zero())
    }

    fn significant(&self, words: &[F::Scalar]) -> usize {
        words.iter().rposition(|word| !word.is_zero()).map_or(0, |last| last + 1)
    }

    fn word_bytes(&self) -> usize {
        size_of::<F::Scalar>() + self.heap_bytes()
    }
}

/// A few rows at a time, so that the lines that it reads stay in the cache.
fn transposed<T: Zeroable>(items: &[T], rows: usize, columns: usize) -> Vec<T> {
    const BAND: usize = 8;
    let mut result = vec![T::default(); rows * columns];
    for first in (0..rows).step_by(BAND) {
        for (column, line) in result.chunks_exact_mut(rows).enumerate() {
            for (row, item) in (first..).zip(&mut line[first..rows.min(first + BAND)]) {
                item.clone_from(&items[row * columns + column]);
            }
        }
    }
    result
}
