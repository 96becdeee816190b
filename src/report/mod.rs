//! The result of each command, as named values and as prose. The program and the Python package both print these.
//!
//! The keys are those of `--json`, and are stable. The prose is for people, and may change.
//!
//! ```
//! use lincomp::report::{Report, Value};
//! let report = Report::find(vec![lincomp::rueppel::sequence(128)?.into()], &Default::default(), None)?;
//! assert!(matches!(report.value("complexity")?, Value::Integer(64)));
//! assert!(report.text(false)?.starts_with("The linear complexity is 64"));
//! # Ok::<(), lincomp::Error>(())
//! ```

mod battery;
mod checksum;
mod command;
mod describe;
mod each;
mod find;
mod fitted;
mod guess;
mod ideal;
mod identify;
mod listing;
mod matrices;
mod parameter;
mod parts;
#[cfg(feature = "plot")]
mod plot;
mod predict;
mod prediction;
mod profile;
mod prose;
mod randomness;
mod rueppel;
mod stated;
mod terminal;
mod verdict;

pub use fitted::RecurrenceOptions;
pub use guess::GuessOptions;
pub use ideal::IdealOptions;
pub use lincomp_core::value::Value;
pub use lincomp_guess::{Language, Model};
pub use prediction::Prediction;

use lincomp_core::{BitOrder, Field, Message, Result, Sequence, Setting, invalid, quoted};
use lincomp_input::Input;
use parts::{Part, Parts};
use std::sync::{Arc, OnceLock};

type Computed<T> = Box<dyn Fn() -> Result<T> + Send + Sync>;
/// Builds the text; `true` means the setting `full`.
type Prose<T> = Box<dyn Fn(bool) -> Result<T> + Send + Sync>;
/// Draws the plot, from the name for its title and whether it must be narrow.
type Picture = Box<dyn Fn(&str, bool) -> Result<String> + Send + Sync>;

/// The terms of a rule: so many from an index.
type TermsFrom = Box<dyn Fn(&lincomp_core::Element, usize) -> Result<Value> + Send + Sync>;

enum KeyEntry {
    Known(Value),
    Computed(Computed<Value>),
}

/// A command's result. Values that are costly are computed when they are asked for.
pub struct Report {
    entries: Vec<(&'static str, KeyEntry)>,
    text: Prose<Parts>,
    /// The text in one line, if there is such a form.
    summary: Option<Prose<String>>,
    picture: Option<Picture>,
    continuation: Option<TermsFrom>,
    positive: bool,
    remarks: Vec<Message>,
    /// The remarks that the text also says.
    repeated: Vec<Message>,
    /// For terms that were made, the order in which they fill bytes.
    bit_order: Option<BitOrder>,
}

impl Report {
    fn new(text: impl Fn(bool) -> Result<Parts> + Send + Sync + 'static) -> Self {
        Self {
            entries: Vec::new(),
            text: Box::new(text),
            summary: None,
            picture: None,
            continuation: None,
            positive: true,
            bit_order: None,
            remarks: Vec::new(),
            repeated: Vec::new(),
        }
    }

    fn with(mut self, key: &'static str, value: impl Into<Value>) -> Self {
        self.entries.push((key, KeyEntry::Known(value.into())));
        self
    }

    fn with_lazy(mut self, key: &'static str, value: impl Fn() -> Result<Value> + Send + Sync + 'static) -> Self {
        self.entries.push((key, KeyEntry::Computed(Box::new(value))));
        self
    }

    fn with_field(self, field: &Field) -> Self {
        field
            .modulus()
            .into_iter()
            .fold(self.with("field", field.to_string()), |report, modulus| report.with("modulus", modulus))
    }

    /// Says how the input was read, in the keys and at the end of the text.
    fn with_input(self, input: &Input) -> Self {
        self.with_input_of(if input.terms.field().is_binary() { "bit" } else { "term" }, input)
    }

    /// The same, where `noun` names what was counted.
    fn with_input_of(self, noun: &'static str, input: &Input) -> Self {
        let field = input.terms.field().clone();
        let of_field = field.clone();
        self.with_reading(input, noun, move || prose::over(&of_field), |report| report.with_field(&field))
    }

    /// The same, where whole words were read.
    fn with_input_of_words(self, input: &Input) -> Self {
        self.with_reading(input, "word", || "each bit over GF(2)".into(), |report| report.with_field(&Field::binary()))
    }

    /// The same, where the work is not in the field that the terms are held in. `phrase` says where it is.
    fn with_input_in(self, input: &Input, name: String, phrase: String) -> Self {
        self.with_reading(input, "term", move || phrase.clone(), |report| report.with("field", name))
    }

    fn with_reading(
        mut self,
        input: &Input,
        noun: &'static str,
        phrase: impl Fn() -> String + Send + Sync + 'static,
        name_field: impl FnOnce(Self) -> Self,
    ) -> Self {
        self.remarks.splice(0..0, input.remarks().iter().cloned());
        let text = self.text;
        let count = input.count;
        let reading = input.reading.clone();
        self.text = Box::new(move |full| {
            let line = format!("Input: {}, read as {reading}, {}.", prose::counted(count, noun), phrase());
            let mut parts = text(full)?;
            // Commands stay last, where they are easy to copy.
            let place = parts.len() - usize::from(matches!(parts.last(), Some(Part::Commands(..))));
            parts.insert(place, Part::Input(line));
            Ok(parts)
        });
        name_field(self.with("terms", input.count))
            .with("format", input.format.to_string())
            .with("input", input.reading.clone())
    }

    /// Terms that were made: joined under the key `values`, and if they are in packets, apart under `packets`.
    pub fn terms(packets: Vec<Sequence>, has_packets: bool, order: BitOrder) -> Result<Self> {
        let mut joined = packets.first().cloned().unwrap_or_else(|| Sequence::from_bits([]));
        packets.iter().skip(1).try_for_each(|packet| joined.append(packet))?;
        let shown = joined.clone();
        let report =
            Self { bit_order: Some(order), ..Self::new(move |_| Ok(vec![Part::Verbatim(format!("{shown}\n"))])) };
        let report = report.with_field(joined.field()).with("values", joined);
        Ok(if has_packets { report.with("packets", Value::from_iter(packets)) } else { report })
    }

    /// For a report of [`terms`](Self::terms), the order in which they fill bytes.
    pub fn bit_order(&self) -> Option<BitOrder> {
        self.bit_order
    }

    /// Text for another program, under the key `program`.
    pub(crate) fn program(text: String) -> Self {
        let shown = text.clone();
        Self::new(move |_| Ok(vec![Part::Verbatim(shown.clone())])).with("program", text)
    }

    pub(crate) fn with_remarks(mut self, remarks: &[Message]) -> Self {
        self.remarks.extend_from_slice(remarks);
        self
    }

    /// The keys, in the order in which they print.
    pub fn keys(&self) -> Vec<&'static str> {
        self.entries.iter().map(|entry| entry.0).collect()
    }

    /// The value of a key. It is an error if there is no such key.
    pub fn value(&self, key: &str) -> Result<Value> {
        match self.entries.iter().find(|entry| entry.0 == key) {
            Some((_, KeyEntry::Known(value))) => Ok(value.clone()),
            Some((_, KeyEntry::Computed(compute))) => compute(),
            None => Err(invalid!("there is no key {} here; the keys are {}", quoted(key), self.keys().join(", "))),
        }
    }

    /// For a guess, `count` terms by its rule from the one with this index, as the key `values` would have them.
    ///
    /// # Errors
    /// If no rule was found, no term has that index, or the terms are past a limit.
    pub fn terms_from(&self, index: &lincomp_core::Element, count: usize) -> Result<Value> {
        self.continuation.as_ref().ok_or_else(|| invalid!("there is no rule to give terms"))?(index, count)
    }

    /// The report for people. Long polynomials and lists are cut short unless it is `full`.
    pub fn text(&self, full: bool) -> Result<String> {
        self.text_within(full, None, &|setting| setting.to_string())
    }

    /// The same for a terminal of some width, with each setting as `word` writes it.
    pub fn text_within(&self, full: bool, width: Option<usize>, word: &dyn Fn(Setting) -> String) -> Result<String> {
        terminal::text(&(self.text)(full)?, width, word)
    }

    /// The same a piece at a time, so that a long text is never held whole.
    pub fn text_in_pieces(&self, full: bool, width: Option<usize>) -> Result<impl Iterator<Item = Result<String>>> {
        Ok(terminal::pieces(&(self.text)(full)?, width, &|setting| setting.to_string()))
    }

    /// The parts of the text, for a front end that lays them out.
    pub fn parts(&self, word: &dyn Fn(Setting) -> String) -> Result<Value> {
        (self.text)(false)?.into_iter().map(|part| part.value(word)).collect()
    }

    /// A plot as SVG, with `name` in its title. Profiles, captures, and the NIST and plane tests have one, with the feature `plot`.
    pub fn svg(&self, name: &str) -> Option<Result<String>> {
        self.picture.as_ref().map(|draw| draw(name, false))
    }

    /// The same for a phone, with no title.
    pub fn narrow_svg(&self) -> Option<Result<String>> {
        self.picture.as_ref().map(|draw| draw("", true))
    }

    /// False for a negative verdict: a test that failed, nothing identified, or an unconfirmed prediction.
    pub fn is_positive(&self) -> bool {
        self.positive
    }

    /// Notes and warnings, which are not part of the result.
    pub fn remarks(&self) -> &[Message] {
        &self.remarks
    }

    /// The [`remarks`](Self::remarks) that the text does not make.
    pub fn remarks_beside_text(&self) -> Vec<Message> {
        self.remarks.iter().filter(|remark| !self.repeated.contains(remark)).cloned().collect()
    }

    /// A note for those who see only the values, since the text says it too.
    fn repeat(&mut self, remark: Message) {
        self.repeated.push(remark.clone());
        self.note(remark);
    }

    fn note(&mut self, remark: Message) {
        self.remarks.push(remark);
    }
}

impl std::fmt::Debug for Report {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_tuple("Report").field(&self.keys()).finish()
    }
}

/// Something that several keys need, computed once. A failure is not kept, since it may be a cancellation.
struct Lazy<T>(OnceLock<T>, Computed<T>);

impl<T> Lazy<T> {
    fn known(value: T) -> Arc<Self> {
        Arc::new(Self(value.into(), Box::new(|| unreachable!("the value is there from the start"))))
    }

    fn new(compute: impl Fn() -> Result<T> + Send + Sync + 'static) -> Arc<Self> {
        Arc::new(Self(OnceLock::new(), Box::new(compute)))
    }

    fn get(&self) -> Result<&T> {
        match self.0.get() {
            Some(value) => Ok(value),
            None => (self.1)().map(|value| self.0.get_or_init(|| value)),
        }
    }
}
