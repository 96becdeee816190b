//! What the steps of the construction carry from one to the next, besides the polynomials.

use crate::field::Vectors;

pub struct Walk<F: Vectors> {
    /// The index of the next term.
    pub position: usize,
    /// The paper's d = |g| - |f|. Since |f| + |g| = position + 1, it also gives the complexity |f|.
    pub gap: i64,
    /// Bit k is set when term k raises the complexity.
    pub jumps: Vec<u64>,
    /// The q of each step, if they are wanted.
    pub ratios: Option<Vec<F::Word>>,
}

impl<F: Vectors> Walk<F> {
    pub fn complexity(&self) -> usize {
        let twice = self.position as i64 + 1 - self.gap;
        debug_assert!(twice >= 0 && twice % 2 == 0, "the degrees of f and g add up to position + 1");
        twice as usize / 2
    }

    /// Makes room to note the jumps of this many more steps. The leaf over GF(2) writes a word beyond them.
    pub fn make_room(&mut self, steps: usize) {
        self.jumps.resize((self.position + steps) / 64 + 2, 0);
    }

    /// Passes over terms. Each multiplies g by z.
    pub fn idle(&mut self, steps: usize) {
        self.position += steps;
        self.gap += steps as i64;
    }

    /// Notes that the next term raises the complexity: f and g change degrees.
    pub fn jump(&mut self) {
        debug_assert!(self.gap > 0, "the complexity rises only when g has the higher degree");
        self.jumps[self.position / 64] |= 1 << (self.position % 64);
        self.gap = -self.gap;
    }

    /// Notes the q of the next step, if those are wanted.
    pub fn record(&mut self, field: &F, q: F::Scalar) {
        if let Some(ratios) = &mut self.ratios {
            field.set(ratios, self.position, q);
        }
    }
}
