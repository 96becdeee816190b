//! The terms to explain, and how far to search.

use super::generators::Generator;
use crate::draws::DrawForm;
use crate::{Model, Seeds, Symbols};
use dashu_base::EstimatedLog2;
use lincomp_core::synthesis::modular::image_of;
use lincomp_core::{Field, Modulus, Numbering, Rational, Result, Sequence, Shown, Span, UBig, invalid};

/// On up to this many terms no model takes long.
pub const FEW_TERMS: usize = 320;
/// Unless the bounds ask for more, an equation is sought among the first so many terms, and checked on the rest.
const SEARCHED_TERMS: usize = 10_000;
/// In a field of fewer elements than that the indices repeat, and the search is quadratic. It then takes at least this many.
const REPEATING_TERMS: usize = 1200;
/// Integers that do not grow exponentially have such an equation only if they have a recurrence with constant coefficients
/// (Pólya and Carlson). So with no bounds, only this many of them are searched.
const SLOWLY_GROWING_TERMS: usize = 320;
/// The same goes for fractions of up to this many bits. A rational function of n may give those, but only one of low degree.
const SHORT_FRACTION_BITS: usize = 128;
/// Where only one bound is given, the other is taken to be at least this.
const USUAL_BOUND: usize = 32;
const FIRST_PREFIX: usize = 80;
/// Smaller integers are taken for a generator's outputs only if the user says so.
const LEAST_RANGE: u128 = 16;

#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    pub order: Option<usize>,
    pub degree: Option<usize>,
    /// Whether a model may give a rule that has constant coefficients. It leaves those to `constant`, unless it was asked for alone.
    pub allows_constant: bool,
    /// Whether a rule is wanted on any evidence, if it has one equation to spare.
    pub is_lenient: bool,
}

impl Bounds {
    pub fn allows_order(&self, order: usize) -> bool {
        self.order.is_none_or(|most| order <= most)
    }

    pub fn allows_degree(&self, degree: usize) -> bool {
        self.degree.is_none_or(|most| degree <= most)
    }
}

/// What the user has said of the terms.
#[derive(Clone, Default)]
pub struct Hints {
    pub range: Option<Span>,
    pub symbols: Option<Symbols>,
    pub seeds: Option<Seeds>,
    pub model: Option<Model>,
    pub generator: Option<&'static Generator>,
    pub modulus: Option<Modulus>,
    /// The lengths of the rows that the terms were written in.
    pub rows: Vec<usize>,
}

impl Hints {
    pub fn has_range(&self) -> bool {
        self.range.is_some() || self.symbols.is_some_and(Symbols::are_draws)
    }

    /// Whether they say that the terms are draws, so that a search may take seconds.
    pub fn are_draws(&self) -> bool {
        self.has_range() || self.generator.is_some() || self.seeds.is_some()
    }
}

pub struct Problem {
    /// A missing one is zero.
    pub terms: Sequence,
    /// Over Q, the terms modulo a prime. Otherwise the terms themselves.
    pub image: Sequence,
    /// The places of the missing terms, ascending.
    pub gaps: Vec<usize>,
    pub numbering: Numbering,
    pub bounds: Bounds,
    pub hints: Hints,
    /// Each way in which draws may have become the terms.
    pub forms: Vec<DrawForm>,
    /// How the terms are shown, if they can be a generator's outputs as it made them.
    pub shown: Option<Shown>,
    /// Whether they are spread as such outputs are, or are said to be some.
    pub looks_random: bool,
    /// Whether they are half of some terms in which short windows have been searched already.
    pub is_half: bool,
    /// Whether they are any window of some terms, which gets only the quick searches.
    pub is_window: bool,
}

impl Problem {
    pub fn new(terms: &Sequence, missing: &[usize], numbering: Numbering, bounds: Bounds) -> Result<Self> {
        let mut gaps = missing.to_vec();
        gaps.sort_unstable();
        gaps.dedup();
        if gaps.last().is_some_and(|&last| last >= terms.len()) {
            return Err(invalid!("a missing term lies past the last of the {}", terms.len()));
        }
        let stand_ins: Vec<_> = gaps.iter().map(|&gap| (gap, terms.at(gap))).collect();
        let stand_ins = Sequence::sparse(terms.field(), gaps.last().map_or(0, |last| last + 1), &stand_ins)?;
        let terms = if gaps.is_empty() { terms.clone() } else { terms.plus_multiple(&(-1).into(), &stand_ins, 0) };
        let image = if terms.field().is_rational() { image_of(&terms) } else { terms.clone() };
        Ok(Self {
            terms,
            image,
            gaps,
            numbering,
            bounds,
            hints: Hints::default(),
            forms: Vec::new(),
            shown: None,
            looks_random: false,
            is_half: false,
            is_window: false,
        })
    }

    /// Sees whether the terms may be a generator's outputs. It is an error if the hints say so, and they cannot be.
    pub fn with_hints(self, hints: Hints) -> Result<Self> {
        let is_known = |term: &(usize, &Rational)| self.gaps.binary_search(&term.0).is_err();
        let known: Vec<_> = match self.field().is_rational() {
            true => self.terms.rationals().iter().enumerate().filter(is_known).map(|term| term.1.clone()).collect(),
            false => Vec::new(),
        };
        let forms =
            if known.is_empty() { Vec::new() } else { DrawForm::all(&known, hints.range.as_ref(), hints.symbols) };
        if let Some(range) = hints.range.as_ref().filter(|range| !known.iter().all(|term| range.contains(term))) {
            return Err(invalid!("these terms are not all within `range={range}`"));
        }
        if hints.are_draws() && forms.is_empty() {
            return Err(invalid!(
                "a generator's outputs are integers of up to 64 bits, or decimals from 0 to 1 or within `range`"
            ));
        }
        let shown = forms.first().and_then(|form| form.plain());
        let looks_random = hints.are_draws()
            || shown.is_some_and(|shown| shown.resolution() >= LEAST_RANGE && shown.look_random(&known));
        Ok(Self { hints, forms, shown, looks_random, ..self })
    }

    /// The obstacle to a model of a generator's outputs.
    pub fn unless_outputs(&self) -> Option<&'static str> {
        self.shown.is_none().then_some("integers of up to 64 bits or decimals from 0 to 1, read over Q")
    }

    /// The obstacle to a known generator, which may also have shifted, stretched or joined its draws.
    pub fn unless_draws(&self) -> Option<&'static str> {
        self.unless_outputs().filter(|_| self.forms.is_empty())
    }

    /// The obstacle to a model that needs every term, over Q or a prime field.
    pub fn unless_in_prime_field(&self) -> Option<&'static str> {
        match self.gaps.is_empty() {
            true => (self.field().degree() > 1).then_some("Q or a prime field"),
            false => Some("every term"),
        }
    }

    /// The obstacle to a model whose coefficients are polynomials in the index.
    pub fn unless_index_varies(&self) -> Option<&'static str> {
        let field = self.field();
        match field.degree() {
            1 if field.element(self.numbering.step).is_ok_and(|step| step.is_zero()) => {
                Some("an index that is not constant in the field")
            }
            1 => None,
            _ => Some("Q or a prime field"),
        }
    }

    /// The obstacle to a model that needs every term, over Q.
    pub fn unless_rational(&self) -> Option<&'static str> {
        self.unless_in_prime_field().or((!self.field().is_rational()).then_some("terms over Q"))
    }

    /// The obstacle to a model that needs integers.
    pub fn unless_integers(&self) -> Option<&'static str> {
        (!self.has_integers()).then_some("integers, read over Q")
    }

    pub fn first_ordinal(&self) -> i64 {
        self.numbering.first_ordinal()
    }

    pub fn field(&self) -> &Field {
        self.terms.field()
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn has_integers(&self) -> bool {
        self.field().is_rational() && self.terms.rationals().iter().all(|term| term.is_int())
    }

    /// Whether the terms could be a generator's outputs, though few terms can hardly fail to look random. Those of a formula
    /// keep rising or falling, or most are far smaller than the largest.
    pub fn may_be_outputs(&self) -> bool {
        if !self.looks_random || self.hints.are_draws() {
            return self.looks_random;
        }
        let sizes: Vec<_> = self.terms.rationals().iter().map(|term| term.abs().to_f64()).collect();
        let largest = sizes.iter().copied().fold(0.0, f64::max);
        let small = sizes.iter().filter(|&&size| 16.0 * size < largest).count();
        let is_monotone = sizes.len() > 4 && (sizes.is_sorted() || sizes.iter().rev().is_sorted());
        !is_monotone && 2 * small < sizes.len()
    }

    /// Whether the later half of the terms are equal, as padding is.
    pub fn has_constant_tail(&self) -> bool {
        let tail = self.terms.part(self.len() / 2, self.len() - self.len() / 2);
        tail.differences(1).first_nonzero().is_none()
    }

    /// Whether the terms are integers, or short fractions, whose length hardly grows in their later half. Exponential growth
    /// would double it.
    fn grows_slowly(&self) -> bool {
        let longest = |terms: &[Rational]| terms.iter().map(Rational::height_bits).max().unwrap_or(0);
        self.field().is_rational() && {
            let (earlier, later) = self.terms.rationals().split_at(self.len() / 2);
            4 * longest(later) <= 5 * longest(earlier) + 4
                && (longest(later) <= SHORT_FRACTION_BITS || self.has_integers())
        }
    }

    /// By how many bits the largest term so far grows at each step: in the second quarter of the terms, and in the later half.
    pub fn growth_bits(&self) -> [f64; 2] {
        let (terms, len) = (self.terms.rationals(), self.len());
        let size = |end: usize| {
            terms[..end].iter().map(|term| f64::from(term.numerator().log2_est()).max(0.0)).fold(0.0, f64::max)
        };
        [[len / 4, len / 2], [len / 2, len]].map(|[from, to]| (size(to) - size(from)) / (to - from).max(1) as f64)
    }

    /// How many terms the search for an equation may use.
    pub fn searched(&self) -> usize {
        if self.bounds.order.is_none() && self.bounds.degree.is_none() && self.grows_slowly() {
            return self.len().min(SLOWLY_GROWING_TERMS);
        }
        let [order, degree] = [self.bounds.order, self.bounds.degree].map(|bound| bound.unwrap_or(USUAL_BOUND));
        let unknowns = order.saturating_add(1).saturating_mul(degree.saturating_add(2));
        let p = usize::try_from(self.image.field().p()).unwrap_or(usize::MAX);
        // Over GF(2) there are no polynomials in the index to look for.
        let usual = if p == 2 { SEARCHED_TERMS } else { p.clamp(REPEATING_TERMS, SEARCHED_TERMS) };
        self.len().min(usual.max(unknowns.saturating_add(USUAL_BOUND)))
    }
}

/// Growing lengths that end with `longest`, so that a small rule is found at once.
pub fn prefixes(longest: usize) -> impl Iterator<Item = usize> {
    let shorter = std::iter::successors(Some(FIRST_PREFIX), |len| len.checked_mul(4));
    shorter.take_while(move |len| 2 * len <= longest).chain([longest])
}

/// Whether some numbers jump about in their range from start to end, as a generator's output does. Terms that grow are no
/// evidence of wrapping round.
pub fn look_scattered(numbers: &[UBig]) -> bool {
    let Some(largest) = numbers.iter().max() else { return false };
    let is_large = |number: &UBig| number * 4u8 > *largest;
    let descents = numbers.windows(2).filter(|pair| pair[1] < pair[0]).count();
    let stretch = (numbers.len() / 4).max(8);
    8 * descents >= numbers.len() && numbers.chunks_exact(stretch).all(|stretch| stretch.iter().any(is_large))
}
