//! Elimination modulo a prime that fits a word, a vector at a time.

use super::{Field, FieldKind, FieldOps, RingOps, Vectors, WordPrime, Zeroable};

/// Independent vectors in echelon form.
#[derive(Clone)]
pub struct Echelon<'a> {
    field: &'a WordPrime,
    /// Each vector's first place that is not zero, minus the inverse of its entry there, and the vector.
    pivots: Vec<(usize, u64, Vec<u64>)>,
}

impl<'a> Echelon<'a> {
    /// With no vectors yet. There is none unless the field is an odd prime's that fits a word.
    pub fn over(field: &'a Field) -> Option<Self> {
        let FieldKind::WordPrime(field) = field.kind() else { return None };
        Some(Self { field, pivots: Vec::new() })
    }

    /// The number of vectors.
    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// Takes from a vector its parts along the pivots, from the one with this number on.
    pub fn reduce(&self, vector: &mut [u64], first: usize) {
        for (place, scale, pivot) in &self.pivots[first..] {
            if !Zeroable::is_zero(&vector[*place]) {
                self.field.add_scaled(vector, 0, pivot, &self.field.mul(&vector[*place], scale));
            }
        }
    }

    /// Says whether the vector is independent of the others.
    pub fn insert(&mut self, mut vector: Vec<u64>) -> bool {
        self.reduce(&mut vector, 0);
        let place = self.field.first_nonzero(&vector);
        self.pivots.extend(place.map(|place| (place, self.field.neg(&self.field.inv(&vector[place])), vector)));
        place.is_some()
    }
}
