//! Short and close vectors of a lattice, by the reduction of Lenstra, Lenstra and Lovász.
//!
//! The reduction is exact. It keeps the Gram-Schmidt coefficients as integers, as in algorithm 2.6.7 of H. Cohen's *A Course in
//! Computational Algebraic Number Theory*. A pass in floating point, in `rough`, does most of the work beforehand.

mod enumeration;
mod rough;

pub use enumeration::Enumeration;

use crate::Result;
use crate::runtime::Task;
use dashu_base::{Abs, DivEuclid};
use dashu_int::IBig;

/// Lovász's constant, in hundredths.
pub const QUALITY: u32 = 98;
/// The exact pass gives up after this many swaps.
const MOST_SWAPS: usize = 20_000;

/// A reduced basis.
pub struct Lattice {
    pub basis: Vec<Vec<IBig>>,
    /// Entry i is d_i, the Gram determinant of the first i vectors.
    determinants: Vec<IBig>,
    /// Entry j of row i is d_(j+1) times the Gram-Schmidt coefficient of vector i on vector j.
    coefficients: Vec<Vec<IBig>>,
}

pub fn dot(a: &[IBig], b: &[IBig]) -> IBig {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The integer nearest to a fraction whose denominator is positive.
pub fn nearest(numerator: &IBig, denominator: &IBig) -> IBig {
    (numerator * 2u8 + denominator).div_euclid(denominator * 2u8)
}

fn ratio(numerator: &IBig, denominator: &IBig) -> f64 {
    ((numerator << 64) / denominator).to_f64().value() / 2f64.powi(64)
}

fn subtract(own: &mut [IBig], times: &IBig, other: &[IBig]) {
    own.iter_mut().zip(other).for_each(|(own, other)| *own -= times * other);
}

impl Lattice {
    /// The vectors must be independent. It gives none if the work passes its bound.
    pub fn reduced(mut vectors: Vec<Vec<i128>>) -> Result<Option<Self>> {
        rough::reduce(&mut vectors)?;
        Self::reduced_exactly(vectors)
    }

    pub fn reduced_exactly(vectors: Vec<Vec<i128>>) -> Result<Option<Self>> {
        let mut lattice = Self { basis: Vec::new(), determinants: vec![IBig::ONE], coefficients: Vec::new() };
        let task = Task::begin(0);
        let mut swaps = 0;
        for vector in vectors {
            lattice.push(vector.into_iter().map(IBig::from).collect());
            // The vectors before k are reduced.
            let mut k = lattice.basis.len() - 1;
            while k < lattice.basis.len() {
                let (mut vector, mut own) = (std::mem::take(&mut lattice.basis[k]), lattice.coefficients[k].clone());
                lattice.shorten(&mut vector, &mut own);
                (lattice.basis[k], lattice.coefficients[k]) = (vector, own);
                if k == 0 || !lattice.swaps_down(k) {
                    k += 1;
                    continue;
                }
                k -= 1;
                swaps += 1;
                task.advance(0)?;
                if swaps > MOST_SWAPS {
                    return Ok(None);
                }
            }
        }
        Ok(Some(lattice))
    }

    fn push(&mut self, vector: Vec<IBig>) {
        let own = self.project(&vector);
        let determinant = self.eliminated(dot(&vector, &vector), &own, &own);
        assert!(determinant > IBig::ZERO, "the vectors are independent");
        self.determinants.push(determinant);
        self.coefficients.push(own);
        self.basis.push(vector);
    }

    /// The coefficients of any vector on the basis.
    fn project(&self, vector: &[IBig]) -> Vec<IBig> {
        let mut own = Vec::new();
        for (other, theirs) in self.basis.iter().zip(&self.coefficients) {
            own.push(self.eliminated(dot(vector, other), &own, theirs));
        }
        own
    }

    /// Takes from the product of two vectors their parts along the first vectors of the basis. Each division is exact.
    fn eliminated(&self, product: IBig, a: &[IBig], b: &[IBig]) -> IBig {
        let steps = a.iter().zip(b).zip(self.determinants.windows(2));
        steps.fold(product, |product, ((a, b), d)| (&d[1] * product - a * b) / &d[0])
    }

    /// Subtracts vectors of the basis until each of the vector's `own` coefficients is at most a half.
    fn shorten(&self, vector: &mut [IBig], own: &mut [IBig]) {
        for j in (0..own.len()).rev() {
            let determinant = &self.determinants[j + 1];
            if (&own[j] * 2u8).abs() > *determinant {
                let times = nearest(&own[j], determinant);
                subtract(vector, &times, &self.basis[j]);
                subtract(own, &times, &self.coefficients[j]);
                own[j] -= times * determinant;
            }
        }
    }

    /// Swaps vector k with the one before it, if Lovász's condition fails there.
    fn swaps_down(&mut self, k: usize) -> bool {
        let (d, shared) = (&self.determinants, self.coefficients[k][k - 1].clone());
        let swapped = &d[k + 1] * &d[k - 1] + &shared * &shared;
        if &swapped * 100u8 >= &d[k] * &d[k] * QUALITY {
            return false;
        }
        let swapped = swapped / &d[k];
        for later in &mut self.coefficients[k + 1..] {
            let old = later[k].clone();
            later[k] = (&d[k + 1] * &later[k - 1] - &shared * &old) / &d[k];
            later[k - 1] = (&swapped * old + &shared * &later[k]) / &d[k + 1];
        }
        self.determinants[k] = swapped;
        self.basis.swap(k - 1, k);
        self.coefficients.swap(k - 1, k);
        self.coefficients[k - 1].pop();
        self.coefficients[k].push(shared);
        true
    }

    /// From coefficients as they are held, to the fractions that they stand for.
    fn fractions(&self, own: &[IBig]) -> Vec<f64> {
        own.iter().zip(&self.determinants[1..]).map(|(a, d)| ratio(a, d)).collect()
    }

    /// The target less each vector of the lattice that is within this squared distance of it, until `is_enough` says so of
    /// one. The lattice spans the whole space. It says whether it ended within so many steps.
    pub fn offsets(
        &self,
        target: &[IBig],
        squared: f64,
        most_steps: u64,
        is_enough: &mut dyn FnMut(&[IBig]) -> bool,
    ) -> bool {
        let (mut offset, mut own) = (target.to_vec(), self.project(target));
        self.shorten(&mut offset, &mut own);
        Enumeration::of(self).near_projected(self.fractions(&own), squared, most_steps, &mut |times| {
            let mut offset = offset.clone();
            self.basis.iter().zip(times).for_each(|(vector, &times)| subtract(&mut offset, &times.into(), vector));
            is_enough(&offset)
        })
    }
}
