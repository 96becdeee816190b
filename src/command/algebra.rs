//! The commands for the paper's algebra: `profile`, `ideal` and `rueppel`.

use super::{About, Command, Output, Reading, only};
use crate::report::{IdealOptions, Report};
use lincomp_core::{Field, InverseForm, Result, System, invalid, message, settings};
use lincomp_input::{Input, Options, Purpose};

settings! {
    /// The linear complexity of every prefix.
    pub struct Profile {
        /// Add the partial quotients of the continued fraction that the terms determine.
        pub quotients: bool,
        /// Give length,complexity for every prefix, in place of the report's text.
        pub csv: bool,
        /// How the terms are read.
        pub reading: Options ["Input"],
    }
}

impl Profile {
    pub(super) const ABOUT: About = About {
        gives: Output::Plot,
        conflicts: &[("csv", &["json", "only", "quotients"])],
        ..About::of::<Self>(
            "profile",
            "Show the linear complexity of every prefix",
            "\
Keys: terms, complexity, perfect, first_imperfection, jumps, quotients.

Example:
  lincomp profile --terms 1101000100000001 --quotients",
        )
    };
}

impl Command for Profile {
    fn reading(&self) -> Result<Option<Reading>> {
        Reading::of(self.reading.clone(), Purpose::Terms)
    }

    fn report(&self, inputs: Vec<Input>) -> Result<Report> {
        let report = Report::profile(only(inputs)?, self.quotients)?;
        if self.csv { report.with_profile_as_csv() } else { Ok(report) }
    }
}

settings! {
    /// The annihilator ideal.
    pub struct Ideal {
        /// The sequence as an inverse form, such as "x^-6 + x^-4*z^-2 + z^-6"; over Q unless `field` is given.
        pub form: Option<String> ["TEXT"],
        /// What to add to the report.
        pub extras: IdealOptions,
        /// Give the ring and the ideal for this system, in place of the report.
        pub emit: Option<System> ["SYSTEM"],
        /// How the terms are read.
        pub reading: Options ["Input"],
    }
}

impl Ideal {
    pub(super) const ABOUT: About = About {
        conflicts: &[
            ("form", &["terms", "format", "word", "width", "sheet", "baud", "bit", "column", "skip", "step", "take"]),
            ("emit", &["json", "only", "trace", "groebner", "all", "nonzero_at"]),
        ],
        ..About::of::<Self>(
            "ideal",
            "Compute the annihilator ideal of a sequence, and its two generators",
            "\
Keys: inverse_form, f, g, complexity, codimension, free_parameters; steps, groebner, minimal_forms, nonzero_form.

Example:
  lincomp ideal --terms 1,0,0,0,-1,1,0,0,1,-2 --trace",
        )
    };

    fn input_of(&self, form: &str) -> Result<Input> {
        let field = self.reading.field.clone().unwrap_or_else(Field::rationals);
        let form = InverseForm::parse(&field, form).map_err(|error| error.at("`form`"))?;
        let mut input = Input::from(form.terms().clone());
        input.reading = "an inverse form".into();
        for (name, _) in self.reading.given().into_iter().filter(|setting| setting.0 != "field") {
            input.note(message!("`{name}` has no effect on `form`"));
        }
        Ok(input)
    }
}

impl Command for Ideal {
    fn reading(&self) -> Result<Option<Reading>> {
        if self.form.is_some() { Ok(None) } else { Reading::of(self.reading.clone(), Purpose::Terms) }
    }

    fn report(&self, inputs: Vec<Input>) -> Result<Report> {
        let mut input = self.form.as_deref().map_or_else(|| only(inputs), |form| self.input_of(form))?;
        self.extras.idle_settings().into_iter().for_each(|remark| input.note(remark));
        let Some(system) = self.emit else { return Report::ideal(input, &self.extras) };
        input.note_unused_index();
        Ok(Report::program(lincomp_core::ideal(&input.terms)?.export(system)?).with_remarks(input.remarks()))
    }
}

settings! {
    /// The paper's statements about Rueppel's sequence.
    pub struct Rueppel {
        /// The number of terms.
        pub count: Option<usize> ["N"] as "n",
        /// Give the pair (f, g) of the multiplication-free algorithm, in place of the checks.
        pub pair: bool,
        /// Give that pair after each term, as Example 4.3 of the paper does.
        pub trace: bool,
    }
}

impl Rueppel {
    pub(super) const ABOUT: About = About::of::<Self>(
        "rueppel",
        "Check Rueppel's conjecture, and the paper's other statements about his sequence",
        "\
Keys: terms, holds, checks; with --pair, f and g; with --trace, steps too.

Example:
  lincomp rueppel -n 2^16",
    );
}

/// The setting `n` of a command that has no input to count.
pub(super) fn required<T>(count: Option<T>) -> Result<T> {
    count.ok_or_else(|| invalid!("the number of terms is required").advise("give it as `n`"))
}

impl Command for Rueppel {
    fn report(&self, _: Vec<Input>) -> Result<Report> {
        match required(self.count)? {
            count if self.trace => Report::rueppel_trace(count),
            count if self.pair => Report::rueppel_pair(count),
            count => Report::rueppel(count as u64),
        }
    }
}
