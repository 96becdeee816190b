//! How often `identify` gives the exact register, state and errors, on seeded captures.

use crate::Fallible;
use lincomp::lfsr::{Register, Standard, identify};
use lincomp::{BitOrder, Field, Polynomial, Sequence};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

struct TrialRandom(ChaCha8Rng);

impl TrialRandom {
    fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.0.next_u64() as usize % (most + 1 - least)
    }

    fn bits(&mut self, len: usize, percent: usize) -> Vec<bool> {
        (0..len).map(|_| self.between(0, 99) < percent).collect()
    }

    fn irreducible(&mut self, degree: usize) -> Polynomial {
        loop {
            let candidate =
                Polynomial::new(Sequence::from_bits([vec![true], self.bits(degree - 1, 50), vec![true]].concat()));
            let has_small_factor = (2..64.min(1 << (degree / 2).min(6))).any(|mask| {
                let divisor = Polynomial::new(Sequence::from_bytes(&[mask], BitOrder::Lsb));
                candidate.div_rem(&divisor).is_ok_and(|division| division.1.is_zero())
            });
            if !has_small_factor && Field::with_modulus(&format!("2^{degree}"), &candidate.to_string()).is_ok() {
                return candidate;
            }
        }
    }

    fn succeeds(&mut self, connection: Polynomial, len: usize, percent: usize) -> Fallible<bool> {
        let degree = connection.degree().unwrap_or(0);
        let state =
            std::iter::repeat_with(|| self.bits(degree, 50)).find(|state| state.contains(&true)).unwrap_or_default();
        let register =
            Register::new(connection, Some(Sequence::from_bits(state)))?.with_inversion(self.between(0, 1) == 1)?;
        let clean = register.generate(len as u64)?.into_sequence()?;
        let errors = self.bits(len, percent);
        let order = [BitOrder::Msb, BitOrder::Lsb][self.between(0, 1)];
        let capture = Sequence::from_bits(clean.iter().zip(&errors).map(|(bit, wrong)| bit.is_zero() == *wrong));
        let bytes = capture.to_bytes(order).unwrap_or_default();
        let Some(best) = identify(&Sequence::from_bytes(&bytes, BitOrder::Msb), Some(BitOrder::Msb))?.best else {
            return Ok(false);
        };
        let positions: Vec<_> = (0..len).filter(|&place| errors[place]).collect();
        let exact = best.register()? == register && best.bit_order == Some(order) && best.error_positions == positions;
        if !exact {
            eprintln!("{register:?} in {order} was taken for {:?} in {:?}", best.register()?, best.bit_order);
        }
        Ok(exact)
    }
}

/// Prints the successes in 100 trials of each of three kinds, then the finds in 1,000 random inputs.
pub fn run() -> Fallible {
    let mut random = TrialRandom(ChaCha8Rng::seed_from_u64(1));
    let mut counts = [0; 4];
    for _ in 0..100 {
        let degree = random.between(8, 64);
        let unknown = random.irreducible(degree);
        counts[0] += usize::from(random.succeeds(unknown, 100_000, 2)?);
        // The output of x^43 + 1 alone merely repeats.
        let standards: Vec<_> = Standard::all().iter().filter(|standard| standard.name != "x43").collect();
        let standard = standards[random.between(0, standards.len() - 1)].connection.clone();
        counts[1] += usize::from(random.succeeds(standard, 100_000, 10)?);
        let degree = random.between(2, 1000);
        let long = random.irreducible(degree);
        counts[2] += usize::from(random.succeeds(long, (2 * degree + 64).next_multiple_of(8), 0)?);
    }
    for trial in 0..1000 {
        let most = 100_000 >> random.between(0, 10);
        let len = random.between(64, most) / 8 * 8;
        counts[3] += usize::from(
            identify(&Sequence::from_bits(random.bits(len, [50, 60][trial % 2])), Some(BitOrder::Msb))?.best.is_some(),
        );
    }
    counts.iter().for_each(|count| println!("{count}"));
    Ok(())
}
