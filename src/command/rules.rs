//! The commands that find a rule: `find`, `predict` and `guess`.

use super::{About, Command, Reading, Sequences, only};
use crate::report::{GuessOptions, Prediction, RecurrenceOptions, Report};
use lincomp_core::{Element, Result, settings};
use lincomp_input::{Input, Options, Purpose};

settings! {
    /// The shortest linear recurrence.
    pub struct Find {
        /// The kind of recurrence.
        pub kind: RecurrenceOptions,
        /// Each line is a sequence of its own, with an optional label: give a report for each.
        pub each: bool,
        /// A table's column, by name or by number from 1; several go with `together` or `shape`.
        pub columns: Vec<String> ["C"] as "column",
        /// How the terms are read.
        pub reading: Options ["Input"],
    } + {
        /// The keys that will be read, if not all.
        pub only: Option<Vec<String>>,
    }
}

impl Find {
    pub(super) const ABOUT: About = About {
        without: &["range", "alphabet", "radix", "packets", "recurrence", "force"],
        conflicts: &[("each", &["together", "column", "sheet"])],
        ..About::of::<Self>(
            "find",
            "Find the shortest linear recurrence of a sequence",
            "\
Keys: field, terms, complexity, first_index, index_step, unique, spare_terms, confirmed, doubts, minimal_polynomial, \
connection_polynomial, recurrence, state, numerator; over GF(2), minimal_hex and connection_hex.
With --shape: shape, degrees and generator, in place of the polynomials.

Example:
  lincomp find 0 1 1 2 3 5 8 13",
        )
    };
}

/// The reading for a kind of recurrence. `one` is for a request that is not on several sequences together.
fn reading_for(
    kind: &RecurrenceOptions,
    columns: &[String],
    options: &Options,
    one: Sequences,
) -> Result<Option<Reading>> {
    let has_several = kind.together || (kind.shape.is_some() && columns.len() > 1);
    if columns.len() > 1 && !has_several {
        return Err(
            lincomp_core::invalid!("`column` is given more than once").advise("several go with `together` or `shape`")
        );
    }
    let column = options.column.as_ref().or(columns.first()).filter(|_| !has_several).cloned();
    let options = kind.reading(&Options { column, ..options.clone() })?;
    let sequences = if has_several { Sequences::Together(columns.to_vec()) } else { one };
    Ok(Some(Reading { options, purpose: Purpose::Terms, sequences }))
}

fn one_or_each(each: bool) -> Sequences {
    if each { Sequences::Each } else { Sequences::One }
}

impl Command for Find {
    fn reading(&self) -> Result<Option<Reading>> {
        reading_for(&self.kind, &self.columns, &self.reading, one_or_each(self.each))
    }

    fn report(&self, inputs: Vec<Input>) -> Result<Report> {
        Report::find(inputs, &self.kind, self.only.as_deref())
    }

    fn want_only(&mut self, keys: &[&str]) {
        self.only = Some(keys.iter().map(|&key| key.into()).collect());
    }
}

settings! {
    /// The next terms by that recurrence, or one far away.
    pub struct Predict {
        /// Give this many terms after the last, or from `at` (default: 1).
        pub count: Option<usize> ["N"] as "n",
        /// Give the term with this index, which may be huge, or before the first.
        pub at: Option<Element> ["K"],
        /// The kind of recurrence.
        pub kind: RecurrenceOptions,
        /// A table's column, by name or by number from 1; several go with `together` or `shape`.
        pub columns: Vec<String> ["C"] as "column",
        /// How the terms are read.
        pub reading: Options ["Input"],
    }
}

impl Predict {
    pub(super) const ABOUT: About = About::of::<Self>(
        "predict",
        "Predict the next terms, or one far away",
        "\
Keys: values, confirmed, doubts, unique, complexity.

Example:
  lincomp predict --terms 0,1,1,2,3,5,8 --at 100",
    );
}

impl Command for Predict {
    fn reading(&self) -> Result<Option<Reading>> {
        reading_for(&self.kind, &self.columns, &self.reading, Sequences::One)
    }

    fn report(&self, inputs: Vec<Input>) -> Result<Report> {
        Report::predict(inputs, &Prediction::new(self.at.clone(), self.count, 1), &self.kind)
    }
}

settings! {
    /// The formula or the generator behind any terms.
    pub struct Guess {
        /// Give this many terms after the last, or from `at` (default: 5, or 1 with that).
        pub count: Option<usize> ["N"] as "n",
        /// Give the term with this index.
        pub at: Option<Element> ["K"],
        /// The rules to look for.
        pub search: GuessOptions,
        /// Each line is a sequence of its own, with an optional label: give a report for each.
        pub each: bool,
        /// How the terms are read.
        pub reading: Options ["Input"],
    }
}

impl Guess {
    pub(super) const ABOUT: About = About {
        without: &["packets"],
        conflicts: &[("each", &["column", "sheet"])],
        ..About::of::<Self>(
            "guess",
            "Guess the formula or generator behind any terms",
            "\
A ? is a missing term.

Keys: found, model, order, spare, saved_bits, doubts, corrections, exceptions, values, shortfall, generators, calls, seed, state, stride, error, \
alternatives, ruled_out, formula, latex, generating_function, asymptotics, and those of the models.

Example:
  lincomp guess 1 1 2 5 14 42 132 429 1430 4862 16796 58786",
        )
    };
}

impl Command for Guess {
    fn reading(&self) -> Result<Option<Reading>> {
        let options = self.search.reading(&self.reading);
        Ok(Some(Reading { options, purpose: Purpose::Terms, sequences: one_or_each(self.each) }))
    }

    fn report(&self, inputs: Vec<Input>) -> Result<Report> {
        let wanted = Prediction::new(self.at.clone(), self.count, GuessOptions::USUAL_COUNT);
        Report::guess(only(inputs)?, &wanted, &self.search)
    }
}
