//! The quadratic base of the recursion.

use crate::field::{
    BigPrime, ByteField, Extension, Rationals, TableField, Unpacked, Value, Vectors, WideBinary, WordPrime, trimmed,
};
use crate::poly::Products;

/// Of a matrix, row by row, each trimmed.
pub type Entries<F> = Vec<Vec<<F as Vectors>::Word>>;

/// What the steps carry from one to the next.
pub struct Walk<F: Vectors> {
    /// The index of the next term.
    pub position: usize,
    /// |g| - |f|.
    pub gap: i64,
    /// Bit k is set when term k raises the complexity. There is room for every step that may.
    pub jumps: Vec<u64>,
    /// The q of each step, if they are wanted.
    pub ratios: Option<Vec<F::Word>>,
}

impl<F: Vectors> Walk<F> {
    pub fn complexity(&self) -> usize {
        (self.position as i64 + 1 - self.gap) as usize / 2
    }

    /// Steps that keep the complexity.
    pub fn idle(&mut self, steps: usize) {
        self.position += steps;
        self.gap += steps as i64;
    }

    /// Makes the next step one that raises the complexity.
    pub fn jump(&mut self) {
        self.jumps[self.position / 64] |= 1 << (self.position % 64);
        self.gap = -self.gap;
    }
}

pub trait Leaf: Products + Sized {
    /// The most steps in a leaf: a whole number of words.
    fn leaf_steps(&self) -> usize;
    fn leaf(&self, u: &[Self::Word], v: &[Self::Word], steps: usize, walk: &mut Walk<Self>) -> Entries<Self>;
}

macro_rules! unpacked_leaves {
    ($($(<$base:ident>)? for $field:ty: |$name:pat_param| $steps:expr;)*) => {$(
        impl$(<$base: Products>)? Leaf for $field {
            fn leaf_steps(&self) -> usize {
                let $name = self;
                $steps
            }

            fn leaf(&self, u: &[Self::Word], v: &[Self::Word], steps: usize, walk: &mut Walk<Self>) -> Entries<Self> {
                unpacked_leaf(self, u, v, steps, walk)
            }
        }
    )*};
}

unpacked_leaves! {
    for WordPrime: |field| if field.has_vector_sums() { 252 } else { 124 };
    for BigPrime: |_| 14;
    for ByteField: |_| 1000;
    for WideBinary: |field| filling(2 * field.degree, 32);
    for TableField: |field| filling(2 * field.degree - 1, 24);
    <B> for Extension<B>: |field| filling(2 * field.degree - 1, 10);
    for Rationals: |_| 64;
}

/// A leaf of between `least` steps and twice that, whose slots of this size just fit a power of two.
fn filling(slot: usize, least: usize) -> usize {
    (slot * least).next_power_of_two() / slot - 2
}

/// One of f and g, laid out so that multiplying by z, and passing to the next term, move no data.
struct Row<S> {
    residual: Vec<S>,
    /// Where the current discrepancy is.
    head: usize,
    /// The two entries of the row, interleaved, in `entries[origin..][..len]`.
    entries: Vec<S>,
    origin: usize,
    len: usize,
}

fn unpacked_leaf<F: Unpacked>(
    field: &F,
    u: &[F::Scalar],
    v: &[F::Scalar],
    steps: usize,
    walk: &mut Walk<F>,
) -> Entries<F> {
    let row = |given: &[F::Scalar], column: usize| {
        let head = F::GRAIN;
        let origin = F::GRAIN + 2 * steps;
        let known = given.len().min(steps);
        let mut residual = field.zeros(head + steps + F::GRAIN);
        let mut entries = field.zeros(origin + 2 * steps + 2 + F::GRAIN);
        residual[head..][..known].clone_from_slice(&given[..known]);
        entries[origin + column] = field.one();
        Row { residual, head, entries, origin, len: 2 }
    };
    let mut f = &mut row(u, 0);
    let mut g = &mut row(v, 1);
    let mut remaining = steps;
    while remaining > 0 {
        let mut taken = 1;
        if !f.residual[f.head].is_zero() {
            // The new f is D' f - D g, up to sign. It replaces whichever row is not to be the new g.
            if walk.gap > 0 {
                walk.jump();
                std::mem::swap(&mut f, &mut g);
            }
            let a = &g.residual[g.head];
            let b = field.neg(&f.residual[f.head]);
            // If the next step cannot raise the complexity, it only adds a multiple of z g, and one pass serves for both.
            let weights = if walk.gap < 0 && remaining > 1 {
                taken = 2;
                let next = field.add(&field.mul(a, &f.residual[f.head + 1]), &field.mul(&b, &g.residual[g.head + 1]));
                [field.mul(a, a), field.mul(a, &b), field.neg(&next)]
            } else {
                [a.clone(), b, F::Scalar::default()]
            };
            let starts = [f.head + taken, g.head + taken, g.head + 1];
            combine_aligned(field, &mut f.residual, &g.residual, starts, remaining - taken, &weights);
            f.len = f.len.max(g.len + 2 * (taken - 1));
            combine_aligned(field, &mut f.entries, &g.entries, [f.origin, g.origin, g.origin - 2], f.len, &weights);
        }
        walk.idle(taken);
        remaining = remaining - taken;
        f.head = f.head + taken;
        g.origin = g.origin - 2 * taken;
        g.len = g.len + 2 * taken;
    }
    let entry = |row: &mut Row<F::Scalar>, column: usize| {
        trimmed(
            row.entries[row.origin..][..row.len]
                .chunks_exact_mut(2)
                .map(|pair| std::mem::take(&mut pair[column]))
                .collect(),
        )
    };
    vec![entry(f, 0), entry(f, 1), entry(g, 0), entry(g, 1)]
}

/// Combines `len` scalars from a start in `target` and two in `source`, and up to a grain on each side of them, so that
/// no store straddles two cache lines. What lies there in a [`Row`] is zero, or is no longer needed.
#[inline(always)]
fn combine_aligned<F: Unpacked>(
    field: &F,
    target: &mut [F::Scalar],
    source: &[F::Scalar],
    [own, first, second]: [usize; 3],
    len: usize,
    weights: &[F::Scalar; 3],
) {
    let skew = (target.as_ptr().addr() / size_of::<F::Scalar>() + own) % F::GRAIN;
    let len = (skew + len).next_multiple_of(F::GRAIN);
    let sources = [first, second].map(|start| &source[start - skew..][..len]);
    field.combine(&mut target[own - skew..][..len], sources, weights);
}

/// A slower leaf, for any field, that scales no row and so can record each q.
pub fn recording_leaf<F: Vectors>(
    field: &F,
    u: &[F::Word],
    v: &[F::Word],
    steps: usize,
    walk: &mut Walk<F>,
) -> Entries<F> {
    let one = field.extract(&field.pack([field.one()].into_iter()), 0, steps + 1);
    let mut f = [u.to_vec(), one.clone(), field.zeros(steps + 1)];
    let mut g = [v.to_vec(), field.zeros(steps + 1), one];
    // The stored g is as it was at step `since`.
    let mut since = 0;
    let mut scale = field.inv(&field.get(v, 0));
    for step in 0..steps {
        let discrepancy = field.get(&f[0], step);
        if !discrepancy.is_zero() {
            let q = field.mul(&discrepancy, &scale);
            let old = (walk.gap > 0).then(|| f.clone());
            f.iter_mut().zip(&g).for_each(|(f, g)| field.add_scaled(f, step - since, g, &field.neg(&q)));
            walk.ratios.iter_mut().for_each(|ratios| field.set(ratios, walk.position, q.clone()));
            if let Some(old) = old {
                walk.jump();
                g = old;
                since = step;
                scale = field.inv(&discrepancy);
            }
        }
        walk.idle(1);
    }
    let shifted = g[1..].iter().map(|entry| field.scaled(entry, steps - since, &field.one()));
    f.into_iter().skip(1).chain(shifted).map(trimmed).collect()
}
