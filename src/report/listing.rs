//! Predicted terms as text. A long list is laid out a block at a time, so that it streams.

use super::parts::{Part, TextPieces, TextTable};
use super::prose::{self, counted};
use super::terminal::INDENT;
use lincomp_core::{Element, IBig, Numbering, Result, Sequence, Shown};
use lincomp_input::{Decimal, Input, Spelling};
use std::ops::Range;
use std::sync::Arc;

/// A list of more terms than this is no table, and streams.
pub const LONGEST_TABLE: usize = 10_000;
const BLOCK: usize = 1 << 18;
/// A fraction whose denominator has more bits than this is shorter as it is than as a decimal.
const DECIMAL_BITS: usize = 400;

/// How a term is written for people: as the input would have it.
#[derive(Clone)]
pub enum Notation {
    Exact,
    /// With at least so many decimals, if it has an end.
    Decimals(usize, Decimal),
    Output(Shown),
    /// With whether zeros at the start are written, where the input does not show that.
    Spelled(Spelling, bool),
}

impl Notation {
    pub fn of(input: &Input) -> Self {
        let decimals = input.decimals.filter(|_| input.terms.field().is_rational());
        decimals.map_or(Self::Exact, |(places, mark)| Self::Decimals(places, mark))
    }

    pub fn written(&self, term: &Element) -> String {
        match *self {
            Self::Spelled(ref spelling, pads) => spelling.written(term, pads).unwrap_or_else(|| term.to_string()),
            Self::Decimals(places, mark) if dashu_base::BitTest::bit_len(term.0.denominator()) <= DECIMAL_BITS => {
                let size = Shown::Decimals(places).written(&Element(term.0.abs()));
                let size = if mark == Decimal::Comma { size.replace('.', ",") } else { size };
                if term.0.abs() == term.0 { size } else { format!("-{size}") }
            }
            Self::Output(shown) => shown.written(term),
            _ => term.to_string(),
        }
    }
}

type TermsAt<T> = Arc<dyn Fn(Range<usize>) -> Result<T> + Send + Sync>;

/// The terms that were predicted, or a way to compute any run of them.
#[derive(Clone)]
pub struct Predicted {
    pub count: usize,
    /// How many of them it pays to compute at once.
    pub block: usize,
    pub terms: TermsAt<Sequence>,
}

impl Predicted {
    pub fn held(terms: Sequence) -> Self {
        Self { count: terms.len(), block: BLOCK, terms: Arc::new(move |range| Ok(terms.slice(range))) }
    }

    /// By a recurrence of this order, which can start anywhere.
    pub fn computed(
        count: usize,
        order: usize,
        terms: impl Fn(Range<usize>) -> Result<Sequence> + Send + Sync + 'static,
    ) -> Self {
        Self { count, block: BLOCK.max(16 * order), terms: Arc::new(terms) }
    }

    fn pieces(&self, piece: impl Fn(usize, Sequence) -> String + Send + Sync + 'static) -> Part {
        let Self { count, block, terms } = self.clone();
        let piece = move |number: usize| {
            let start = number * block;
            Ok(piece(start, terms(start..count.min(start + block))?))
        };
        Part::Stream(TextPieces { count: count.div_ceil(block), piece: Arc::new(piece) })
    }
}

/// The labels of terms, from the one at a place.
#[derive(Clone)]
pub struct Labels {
    pub name: &'static str,
    pub numbering: Numbering,
    pub place: IBig,
}

impl Labels {
    pub fn at(&self, offset: usize) -> String {
        let mut label = String::new();
        self.write(offset, &mut label);
        label
    }

    /// Puts the label in place of what `label` held.
    fn write(&self, offset: usize, label: &mut String) {
        label.clear();
        match u32::try_from(&self.place).ok().and_then(|place| offset.checked_add(place as usize)) {
            Some(place) => label.extend([self.name, "(", itoa::Buffer::new().format(self.numbering.index(place)), ")"]),
            None => *label = format!("{}({})", self.name, self.numbering.far_index(&(&self.place + offset))),
        }
    }

    /// A row for each `size` of the numbers, with its label and what `cell` makes of them.
    pub fn listing(
        &self,
        caption: String,
        (numbers, size): (&Predicted, usize),
        cell: impl Fn(&Sequence, usize) -> String + Send + Sync + 'static,
    ) -> Result<Part> {
        let count = numbers.count / size;
        if count <= LONGEST_TABLE {
            let numbers = (numbers.terms)(0..numbers.count)?;
            let row = |offset| [self.at(offset), format!("= {}", cell(&numbers, offset * size))];
            return Ok(Part::Table(TextTable::of((0..count).map(row)).under(caption)));
        }
        let (labels, width) = (self.clone(), self.at(0).len().max(self.at(count - 1).len()));
        let numbers = Predicted { block: numbers.block.next_multiple_of(size), ..numbers.clone() };
        Ok(numbers.pieces(move |start, numbers| {
            let mut text = if start == 0 && !caption.is_empty() { format!("{caption}\n") } else { String::new() };
            let mut label = String::new();
            for at in (0..numbers.len()).step_by(size) {
                labels.write((start + at) / size, &mut label);
                text.extend([INDENT, &label]);
                text.extend(std::iter::repeat_n(' ', width.saturating_sub(label.len())));
                text.extend([INDENT, "= ", &cell(&numbers, at), "\n"]);
            }
            text
        }))
    }

    /// The answer that these terms make. They are `the` terms: "The next" or "The".
    pub fn answer(&self, the: &str, terms: &Predicted, notation: Notation) -> Result<Part> {
        let count = terms.count;
        if count == 0 {
            return Ok(Part::Answer("There is no prediction.".into()));
        }
        let first = (terms.terms)(0..1)?;
        if count == 1 {
            return Ok(Part::Formula(vec![format!("{} = {}", self.at(0), notation.written(&first.at(0)))], None));
        }
        if !first.field().is_binary() || matches!(notation, Notation::Spelled(..)) {
            let caption = format!("{the} {} are:", counted(count, "term"));
            return self.listing(caption, (terms, 1), move |terms, at| notation.written(&terms.at(at)));
        }
        let opening = format!("{the} {}, from {}, are", counted(count, "bit"), self.at(0));
        if count <= LONGEST_TABLE {
            return Ok(Part::Answer(format!("{opening} {}", prose::terms(&(terms.terms)(0..count)?, true))));
        }
        Ok(terms.pieces(move |start, bits| {
            let before = if start == 0 { format!("{opening}\n") } else { String::new() };
            before + &prose::terms(&bits, true) + if start + bits.len() == count { "\n" } else { "" }
        }))
    }
}
