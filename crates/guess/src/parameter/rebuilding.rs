//! From a relation at points modulo primes to one over Q(x). Each entry is interpolated as a rational function, and their
//! coefficients are lifted. A point or a prime at which the relation has another shape is unlucky, and is passed over.

use lincomp_core::poly::RationalFunction;
use lincomp_core::synthesis::lifting::{lift, primes_for_system};
use lincomp_core::synthesis::modular::{image_modulo, primes};
use lincomp_core::synthesis::{Image, interpolation};
use lincomp_core::{Element, IBig, Polynomial, Rational, Result, Sequence, Task};

/// A function is believed if it fits this many points beyond those that fix it.
const SPARE_POINTS: usize = 2;
const MOST_POINTS: usize = 1 << 11;

/// The numerator and the denominator of each term, modulo one prime.
pub struct Images(Vec<[Polynomial; 2]>);

impl Images {
    fn modulo(terms: &[RationalFunction], p: u64) -> Option<Self> {
        let image = |own: &Polynomial| image_modulo(own.coefficients().rationals(), p).map(Polynomial::new);
        terms.iter().map(|term| Some([image(term.top())?, image(term.bottom())?])).collect::<Option<_>>().map(Self)
    }

    pub fn first(terms: &[RationalFunction]) -> Self {
        primes().find_map(|p| Self::modulo(terms, p)).expect("some prime divides no denominator")
    }

    /// Points that follow no simple rule, with the terms at each. A pole is passed over.
    pub fn points(&self) -> impl Iterator<Item = (Element, Sequence)> {
        let field = self.0[0][0].field();
        (1..).filter_map(move |number: u64| {
            let point = field.element(number.wrapping_mul(0x9e37_79b9_7f4a_7c15)).ok()?;
            let value = |[top, bottom]: &[Polynomial; 2]| match bottom.len() {
                1 => top.evaluate(&point).ok(),
                _ => field.quotient(top.evaluate(&point).ok()?, bottom.evaluate(&point).ok()?).ok(),
            };
            let values = Sequence::new(field, self.0.iter().map(value).collect::<Option<Vec<_>>>()?).ok()?;
            Some((point, values))
        })
    }

    /// The numerator and the monic denominator of each entry of the relation. It takes at least `count` points, and leaves
    /// there the number that would have been enough.
    fn relation(&self, solve: &Solver, count: &mut usize) -> Result<Option<Vec<Polynomial>>> {
        let field = self.0[0][0].field();
        let (mut points, mut nodes, mut values) =
            (self.points().take(2 * MOST_POINTS), Vec::new(), Vec::<Sequence>::new());
        let task = Task::begin(0);
        while *count <= MOST_POINTS {
            while nodes.len() < *count {
                let Some((point, image)) = points.next() else { return Ok(None) };
                if let Some(relation) = solve(&image)? {
                    nodes.push(point);
                    values.push(relation);
                }
                task.advance(0)?;
            }
            let (at, minus_one) = (Sequence::new(field, &nodes)?, Sequence::new(field, vec![-1; nodes.len()])?);
            let (mut all, mut needed) = (Vec::new(), 0);
            for entry in 0..values[0].len() {
                let own = Sequence::new(field, values.iter().map(|relation| relation.at(entry)))?;
                let least = interpolation::stepwise(&[minus_one.clone(), own], &at, true)?.1;
                needed = needed.max(2 * least.degree + 1 + SPARE_POINTS);
                if needed > nodes.len() {
                    break;
                }
                let [top, bottom] = [0, 1].map(|which| Polynomial::new(least.rows[0][which].reversed()));
                if bottom.is_zero() {
                    return Ok(None);
                }
                all.extend([top.scaled(&field.inv(&bottom.leading()), 0), bottom.monic()]);
            }
            *count = if needed > nodes.len() { nodes.len() * 3 / 2 + 1 } else { needed };
            if needed <= nodes.len() {
                return Ok(Some(all));
            }
        }
        Ok(None)
    }
}

/// The relation of the terms at a point, scaled in a way that does not depend on the point.
type Solver<'a> = dyn Fn(&Sequence) -> Result<Option<Sequence>> + 'a;

/// The relation over Q(x) that `holds` accepts. `first` is the terms' images modulo the first prime that suits them.
pub fn relation(
    terms: &[RationalFunction],
    first: &Images,
    solve: &Solver,
    holds: &dyn Fn(&[RationalFunction]) -> Result<bool>,
) -> Result<Option<Vec<RationalFunction>>> {
    let mut count = 4 + SPARE_POINTS;
    let Some(sample) = first.relation(solve, &mut count)? else { return Ok(None) };
    let lens: Vec<_> = sample.iter().map(Polynomial::len).collect();
    let mut image = |p: u64| -> Result<Option<Image>> {
        let own = match *sample[0].field().p() == p.into() {
            true => Some(sample.clone()),
            false => Images::modulo(terms, p).map_or(Ok(None), |images| images.relation(solve, &mut count))?,
        };
        let own = own.filter(|own| own.iter().map(Polynomial::len).eq(lens.iter().copied()));
        Ok(own.map(|own| {
            Image::new(
                p,
                &Vec::from_iter(own.iter().flat_map(|own| &own.coefficients().residues()[..own.len()]).copied()),
            )
        }))
    };
    let functions = |integers: &[IBig]| {
        let mut rest = integers.iter().cloned().map(Rational::from);
        let mut next = |len: usize| Polynomial::new(Sequence::of_rationals(rest.by_ref().take(len).collect()));
        let pairs = lens.chunks(2).map(|pair| (next(pair[0]), next(pair[1]))).filter(|pair| !pair.1.is_zero());
        pairs.map(|(top, bottom)| RationalFunction::new(top, bottom)).collect::<Result<Vec<_>>>()
    };
    // A wrong candidate is far quicker to tell at one more prime than exactly.
    let is_proved = |integers: &[IBig], _: &_| {
        let relation = functions(integers)?;
        let other = primes().skip(1 << 9).find_map(|p| Images::modulo(terms, p).zip(Images::modulo(&relation, p)));
        let (of_terms, of_relation) = other.expect("some prime divides no denominator");
        let ((_, image), (_, own)) = of_terms.points().zip(of_relation.points()).next().expect("there are points");
        Ok(2 * relation.len() == lens.len() && solve(&image)?.is_none_or(|wanted| wanted == own) && holds(&relation)?)
    };
    let bits = terms.iter().map(|term| term.size()[0] + term.size()[1]).max().unwrap_or(0);
    let images = |batch: &[u64]| batch.iter().filter_map(|&p| image(p).transpose()).collect();
    let lifted = lift(lens.iter().sum(), primes_for_system(lens.len(), bits), images, is_proved)?;
    lifted.map(|integers| functions(&integers)).transpose()
}
