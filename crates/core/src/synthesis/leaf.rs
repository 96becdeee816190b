//! The leaf for fields with one scalar in a word: a few hundred steps, taken directly, in O(h^2) products.
//!
//! It keeps a *row* for each of f and g: its residual, and its two entries of the matrix so far. The invariant is that each
//! row's residual is its entries applied to the leaf's (u, v), up to a constant. A step with D not zero is
//!
//! ```text
//! new f = D' f - D g          the paper's f - q g, times D', so that nothing is inverted
//! new g = z g, or z f if the complexity rises
//! ```
//!
//! On random terms, a step that raises the complexity is followed by one that cannot. That second step adds a multiple of
//! z g to f, and its discrepancy can be worked out from two coefficients. So one pass over the rows does both:
//!
//! ```text
//! new f = a^2 f + a b g + c z g       where a = D', b = -D, and c = -(a u_1 + b v_1)
//! ```
//!
//! Source: the inversionless Berlekamp-Massey algorithm of H. O. Burton (IEEE Trans. Inform. Theory 17, 1971).

use super::walk::Walk;
use crate::field::{
    BigPrime, BigResidues, ByteField, Extension, FieldOps, FlatPrime, Rationals, TableField, Unpacked, Vectors,
    WideBinary, WordPrime, Zeroable, trimmed,
};
use crate::poly::Products;

/// Of a 2 by 2 matrix, row by row, each trimmed.
pub type Entries<F> = [Vec<<F as Vectors>::Word>; 4];

/// A field that the engine can work over.
pub trait Leaf: Products + FieldOps + Sized {
    /// The most steps in a leaf: a whole number of words.
    fn leaf_steps(&self) -> usize;
    /// The matrix of `steps` steps on the residuals u and v.
    fn leaf(&self, u: &[Self::Word], v: &[Self::Word], steps: usize, walk: &mut Walk<Self>) -> Entries<Self>;

    /// Takes the same steps, when their matrix is not wanted.
    fn leaf_without_matrix(&self, u: &[Self::Word], v: &[Self::Word], steps: usize, walk: &mut Walk<Self>) {
        self.leaf(u, v, steps, walk);
    }
}

/// Below this, the products of GF(p^m) are mostly made plane by plane, and need no slots.
const PLANE_PRIMES: u64 = 12;
/// A leaf for a prime whose products are scalar ones.
const SCALAR_LEAF_STEPS: usize = 124;

macro_rules! unpacked_leaves {
    ($($([$($generics:tt)*])? for $field:ty: |$name:pat_param| $steps:expr;)*) => {$(
        impl$(<$($generics)*>)? Leaf for $field {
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
    for WordPrime: |field| if field.has_vector_sums() { field.isa.tuning().prime_leaf_steps } else { SCALAR_LEAF_STEPS };
    [const N: usize] for FlatPrime<N>: |_| 30;
    for BigPrime: |_| 14;
    for ByteField: |_| 1000;
    for WideBinary: |field| filling(2 * field.degree, 32);
    for TableField: |field| if field.base.p < PLANE_PRIMES { 62 } else { filling(2 * field.degree - 1, 24) };
    [B: Products + FieldOps] for Extension<B>: |field| filling(2 * field.degree - 1, 10);
    for Rationals: |_| 64;
}

/// The plain leaf divides by each pivot, so the ring sees any that is no unit.
impl Leaf for BigResidues {
    fn leaf_steps(&self) -> usize {
        30
    }

    fn leaf(&self, u: &[Self::Word], v: &[Self::Word], steps: usize, walk: &mut Walk<Self>) -> Entries<Self> {
        recording_leaf(self, u, v, steps, walk)
    }
}

/// An element of an extension field takes a `slot` of scalars in a product. This gives a leaf of between `least` steps and
/// twice that, whose slots together just fit a power of two.
fn filling(slot: usize, least: usize) -> usize {
    (slot * least).next_power_of_two() / slot - 2
}

/// One of f and g, laid out so that multiplying by z, and passing to the next term, move no data.
///
/// ```text
/// residual   [ passed ... | head: the discrepancy, then the later ones ... ]
/// entries    [ zeros, for later powers of z ... | origin: a_0 b_0 a_1 b_1 ... | zeros ]     for the entries (a, b)
/// ```
struct Row<S> {
    residual: Vec<S>,
    head: usize,
    entries: Vec<S>,
    origin: usize,
    /// Of the entries, from the origin.
    len: usize,
}

impl<S: Zeroable> Row<S> {
    /// Row number `column` of the identity matrix. Each end of each vector has a grain of room, for [`combine_aligned`].
    fn new<F: Unpacked<Scalar = S>>(field: &F, residual: &[S], steps: usize, column: usize) -> Self {
        let head = F::GRAIN;
        let origin = F::GRAIN + 2 * steps;
        let mut row = Self {
            residual: field.zeros(head + steps + F::GRAIN),
            head,
            entries: field.zeros(origin + 2 * steps + 2 + F::GRAIN),
            origin,
            len: 2,
        };
        row.residual[head..][..steps].clone_from_slice(residual);
        row.entries[origin + column] = field.one();
        row
    }

    /// The residual's coefficient for the term this many after the next.
    fn discrepancy(&self, later: usize) -> &S {
        &self.residual[self.head + later]
    }

    /// Multiplying the residual by z too, and passing to the next term, leaves its head where it is.
    fn multiply_by_z(&mut self, power: usize) {
        self.origin -= 2 * power;
        self.len += 2 * power;
    }

    fn take_entry(&mut self, column: usize) -> Vec<S> {
        let pairs = self.entries[self.origin..][..self.len].chunks_exact_mut(2);
        trimmed(pairs.map(|pair| std::mem::take(&mut pair[column])).collect())
    }
}

fn unpacked_leaf<F: Unpacked>(
    field: &F,
    u: &[F::Scalar],
    v: &[F::Scalar],
    steps: usize,
    walk: &mut Walk<F>,
) -> Entries<F> {
    let mut f = &mut Row::new(field, u, steps, 0);
    let mut g = &mut Row::new(field, v, steps, 1);
    let mut remaining = steps;
    while remaining > 0 {
        debug_assert!(!g.discrepancy(0).is_zero(), "the discrepancy of g is not zero");
        let mut taken = 1;
        if !f.discrepancy(0).is_zero() {
            // At a jump the old f becomes g. Swapping them first changes only the sign of the new f.
            if walk.gap > 0 {
                walk.jump();
                std::mem::swap(&mut f, &mut g);
            }
            let a = g.discrepancy(0);
            let b = field.neg(f.discrepancy(0));
            let weights = if walk.gap < 0 && remaining > 1 {
                taken = 2;
                let next_discrepancy = field.add(&field.mul(a, f.discrepancy(1)), &field.mul(&b, g.discrepancy(1)));
                [field.mul(a, a), field.mul(a, &b), field.neg(&next_discrepancy)]
            } else {
                [a.clone(), b, F::Scalar::default()]
            };
            // The places of f, of g and of z g.
            let in_residuals = [f.head + taken, g.head + taken, g.head + 1];
            let in_entries = [f.origin, g.origin, g.origin - 2];
            f.len = f.len.max(g.len + 2 * (taken - 1));
            combine_aligned(field, &mut f.residual, &g.residual, in_residuals, remaining - taken, &weights);
            combine_aligned(field, &mut f.entries, &g.entries, in_entries, f.len, &weights);
        }
        walk.idle(taken);
        remaining -= taken;
        f.head += taken;
        g.multiply_by_z(taken);
    }
    [f.take_entry(0), f.take_entry(1), g.take_entry(0), g.take_entry(1)]
}

/// [`Unpacked::combine`] on `len` scalars, from one start in `target` and two in `source`.
///
/// The range is widened to whole aligned grains, so that no store straddles two cache lines. That is harmless, since what
/// lies beside it in a [`Row`] is zero, or has been passed.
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
pub fn recording_leaf<F: Vectors + FieldOps>(
    field: &F,
    u: &[F::Word],
    v: &[F::Word],
    steps: usize,
    walk: &mut Walk<F>,
) -> Entries<F> {
    let one = field.extract(&field.monomial(0), 0, steps + 1);
    // Each is a residual and two entries.
    let mut f = [u.to_vec(), one.clone(), field.zeros(steps + 1)];
    let mut g = [v.to_vec(), field.zeros(steps + 1), one];
    // g is stored as it was at this step. Each step since has multiplied it by z.
    let mut g_step = 0;
    let mut inverse_of_previous = field.inv(&field.get(v, 0));
    for step in 0..steps {
        let discrepancy = field.get(&f[0], step);
        if !discrepancy.is_zero() {
            let q = field.mul(&discrepancy, &inverse_of_previous);
            let next_g = (walk.gap > 0).then(|| f.clone());
            for (f, g) in f.iter_mut().zip(&g) {
                field.add_scaled(f, step - g_step, g, &field.neg(&q));
            }
            walk.record(field, q);
            if let Some(next_g) = next_g {
                walk.jump();
                g = next_g;
                g_step = step;
                inverse_of_previous = field.inv(&discrepancy);
            }
        }
        walk.idle(1);
    }
    let [_, f_first, f_second] = f;
    let [g_first, g_second] = [&g[1], &g[2]].map(|entry| field.scaled(entry, steps - g_step, &field.one()));
    [f_first, f_second, g_first, g_second].map(trimmed)
}
