//! Scramblers under data that is only biased.
//!
//! For a capture y of data d, an additive scrambler gives C y = C d, and a self-synchronising one gives C y = d. So if the
//! data has the bias b = 1 - 2 Pr(1), the checks of C have the bias b^w for w terms, or b. That shows the polynomial
//! (M. Cluzeau, *Reconstruction of a linear scrambler*, 2007). The keystream then comes from decoding the capture as a noisy
//! word of the code whose checks are C and its repeated squares (Meier and Staffelbach's fast correlation attack, 1989).

use crate::identify::bits::{share_of_ones, syndrome, window};
use crate::identify::constants::{BIASED_BITS, MOST_TERMS, ROUNDS, SHORT_REGISTER, TRINOMIAL_DEVIATIONS};
use lincomp_core::field::ones_in_sum;
use lincomp_core::{Polynomial, Result, Sequence, Task, set_bits, word_at};

/// The shortest few of those whose checks are most biased. The multiples of a register's polynomial are as biased as it is.
pub fn trinomials(bits: &Sequence) -> Vec<Polynomial> {
    let longest = SHORT_REGISTER.min(bits.len() / 4);
    let count = (bits.len().min(BIASED_BITS) - longest) / 64;
    let delayed = |delay: usize| (0..count).map(|index| word_at(bits.bits(), longest - delay + 64 * index)).collect();
    let rows: Vec<Vec<u64>> = (0..=longest).map(delayed).collect();
    let mut found = Vec::new();
    for (degree, oldest) in rows.iter().enumerate() {
        for (tap, middle) in rows[..degree].iter().enumerate().skip(1) {
            let failures = ones_in_sum([&rows[0], middle, oldest]);
            let deviations = (2.0 * f64::from(failures) - 64.0 * count as f64).abs() / (64.0 * count as f64).sqrt();
            found.extend((deviations > TRINOMIAL_DEVIATIONS).then_some((deviations, tap, degree)));
        }
    }
    let most = found.iter().map(|trinomial| trinomial.0).fold(0.0, f64::max);
    let strong = found.into_iter().filter(|trinomial| trinomial.0 > 0.6 * most).take(3);
    strong
        .map(|(_, tap, degree)| {
            Polynomial::new(Sequence::from_bits((0..=degree).map(|power| [0, tap, degree].contains(&power))))
        })
        .collect()
}

/// Bits that are nearer to an output of this register, if its checks mostly hold.
///
/// A *belief* is Pr(0) - Pr(1). The product of the other beliefs in a check is what that check says of a bit.
pub fn decoded(connection: &Polynomial, bits: &Sequence) -> Result<Option<Sequence>> {
    let delays: Vec<_> = set_bits(connection.coefficients().bits()).collect();
    let length = connection.len() - 1;
    let check_bias = 1.0 - 2.0 * share_of_ones(&syndrome(connection, bits));
    if delays.len() > MOST_TERMS || check_bias * (bits.len() as f64).sqrt() < TRINOMIAL_DEVIATIONS {
        return Ok(None);
    }
    let bias = check_bias.powf(1.0 / delays.len() as f64).min(0.9) as f32;
    let words = bits.bits();
    let priors: Vec<f32> =
        (0..bits.len()).map(|place| if window(words, place, 1) == 1 { -bias } else { bias }).collect();
    let mut beliefs = priors.clone();
    let task = Task::begin(0);
    for _ in 0..ROUNDS {
        task.advance(0)?;
        let mut evidence = priors.clone();
        for spacing in (0..usize::BITS).map(|level| 1 << level).take_while(|spacing| spacing * length < bits.len()) {
            let checks = bits.len() - spacing * length;
            let places = |delay: usize| (length - delay) * spacing..(length - delay) * spacing + checks;
            for &own in &delays {
                let mut said = vec![1.0; checks];
                for &other in delays.iter().filter(|&&other| other != own) {
                    said.iter_mut().zip(&beliefs[places(other)]).for_each(|(said, belief)| *said *= belief);
                }
                evidence[places(own)].iter_mut().zip(said).for_each(|(evidence, said)| *evidence += said);
            }
        }
        // This has the shape of the hyperbolic tangent, which turns evidence into belief.
        beliefs = evidence.into_iter().map(|evidence| evidence / (1.0 + evidence * evidence).sqrt()).collect();
        if beliefs.iter().map(|belief| f64::from(belief.abs())).sum::<f64>() > 0.98 * bits.len() as f64 {
            break;
        }
    }
    Ok(Some(Sequence::from_bits(beliefs.into_iter().map(|belief| belief < 0.0))))
}
