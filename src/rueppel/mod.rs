//! Rueppel's sequence 1101000100000001..., and the proof that its profile is perfect, as computations.

mod checks;
#[cfg(test)]
mod tests;

pub use checks::{Statement, check};

use lincomp_core::{Blocks, Field, Form, Polynomial, Result, Sequence, invalid, memory};

/// The first `len` terms, a block at a time. Term i is 1 when i + 1 is a power of two.
pub fn generate(len: u64) -> Blocks {
    let mut start = 0;
    Blocks::new(&Field::binary(), len, move |len| {
        let mut words = vec![0; len.div_ceil(64)];
        let ones =
            (0..64).filter_map(|power| ((1u64 << power) - 1).checked_sub(start)).filter(|&index| index < len as u64);
        ones.for_each(|index| words[index as usize / 64] |= 1 << (index % 64));
        start += len as u64;
        Ok(Sequence::of_bits(words, len))
    })
}

/// The first `len` terms.
///
/// ```
/// assert_eq!(lincomp::rueppel::sequence(8)?.to_string(), "1,1,0,1,0,0,0,1");
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn sequence(len: u64) -> Result<Sequence> {
    generate(len).into_sequence()
}

/// The pair (f, g) of the first `len` terms, in linear time.
///
/// For one term it is (x + z, z), where the general construction has (x, z). After that they agree.
///
/// ```
/// let (f, g) = lincomp::rueppel::pair(4)?;
/// assert_eq!((f.to_string().as_str(), g.to_string().as_str()), ("x^2 + x*z + z^2", "x*z^2 + z^3"));
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn pair(len: usize) -> Result<(Form, Form)> {
    if len == 0 {
        return Err(invalid!("Rueppel's pair needs at least one term"));
    }
    memory::ensure(len / 2, "this many terms")?;
    // Each odd step is that of Fibonacci's polynomials, and the first pair is (F_2 + F_1, F_1 + F_0).
    let sum = |n: usize| fibonacci(n + 1).plus(&fibonacci(n));
    let steps = (len - 1) / 2;
    Ok(Pair { k: len - 1, f: sum(steps + 1), g: sum(steps) }.forms())
}

/// F_n over GF(2). The coefficient of x^i is the binomial of i + j over j, for i + 2j = n - 1, and Lucas's theorem says when
/// that is odd.
fn fibonacci(n: usize) -> Polynomial {
    Polynomial::new((0..n).map(|i| (n - 1 - i).is_multiple_of(2) && i & ((n - 1 - i) / 2) == 0).collect())
}

/// f(x, 1) and g(x, 1), for the terms up to index k.
struct Pair {
    k: usize,
    f: Polynomial,
    g: Polynomial,
}

impl Pair {
    fn first() -> Self {
        let polynomial = |bits| Polynomial::new(Sequence::of_bits(vec![bits], 2));
        Self { k: 0, f: polynomial(0b11), g: polynomial(0b01) }
    }

    /// (f, z g) for even k, and (x f + g, z f) for odd k.
    fn step(&mut self) {
        if self.k % 2 == 1 {
            let next = Polynomial::new(self.g.coefficients().plus_multiple(&1.into(), self.f.coefficients(), 1));
            self.g = std::mem::replace(&mut self.f, next);
        }
        self.k += 1;
    }

    fn forms(&self) -> (Form, Form) {
        (Form::homogenize(&self.f), Form::padded(self.g.clone(), self.k + 3 - self.f.len()))
    }
}
