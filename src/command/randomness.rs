//! The commands that test a random generator: `test`, and its three parts.

use super::{About, Command, Output, Reading, Source, only, with_bytes};
use crate::report::Report;
use crate::stats::{self, DEFAULT_ALPHA, NistOptions, NistStream};
use lincomp_core::{Result, settings};
use lincomp_input::{Input, Options, Purpose};

settings! {
    /// Every test that suits the input.
    pub struct Test {
        /// The level: the share of random inputs that may fail (default: 0.01).
        pub alpha: f64 ["A"] = DEFAULT_ALPHA,
        /// How the generator's output is read.
        pub reading: Options ["Input"],
    }
}

impl Test {
    pub(super) const ABOUT: About = About {
        without: &["alphabet", "radix", "packets"],
        ..About::of::<Self>(
            "test",
            "Test a random generator for linear structure, with every test that suits or with one",
            "\
Keys: passed, tests, share_of_ones.

Example:
  lincomp test /dev/urandom --take 1e6 --alpha 1e-9",
        )
    };
}

impl Command for Test {
    fn reading(&self) -> Result<Option<Reading>> {
        Reading::of(self.reading.clone(), if self.reading.names_words() { Purpose::Words } else { Purpose::Bits })
    }

    fn report(&self, inputs: Vec<Input>) -> Result<Report> {
        Report::test(&only(inputs)?, self.alpha)
    }
}

settings! {
    /// NIST's linear complexity test.
    pub struct TestNist {
        /// The blocks, the streams and the level.
        pub test: NistOptions,
        /// How the generator's output is read.
        pub reading: Options ["Input"],
    }
}

impl TestNist {
    pub(super) const ABOUT: About = About {
        gives: Output::Plot,
        without: &["alphabet", "radix", "packets"],
        ..About::of::<Self>(
            "test nist",
            "The linear complexity test of NIST SP 800-22, streaming",
            "\
Keys: passed, blocks, discarded, counts, chi_square, p_value; with streams, p_values, proportion, uniformity_p_value.

Example:
  lincomp test nist /dev/urandom --take 1e6 --alpha 1e-9",
        )
    };
}

impl Command for TestNist {
    fn reading(&self) -> Result<Option<Reading>> {
        Reading::of(self.reading.clone(), Purpose::Bits)
    }

    fn report(&self, inputs: Vec<Input>) -> Result<Report> {
        let input = only(inputs)?;
        Ok(Report::nist(stats::nist_test(&input.terms, &self.test)?, Some(&input)))
    }

    /// In constant memory.
    fn run(&self, source: &dyn Source) -> Result<Report> {
        let test = match self.test.needs_length() && source.can_reopen() {
            true => with_bytes(source, |bytes| self.test.measured(bytes, &self.reading))?,
            false => self.test.clone(),
        };
        // A fault in the settings is none of the input's.
        NistStream::new(&test)?;
        let (test, input) = with_bytes(source, |bytes| stats::of_source(bytes, &self.reading, &test))?;
        Ok(Report::nist(test, Some(&input)))
    }
}

settings! {
    /// The test of the jumps in the profile.
    pub struct TestJumps {
        /// The level and the reading.
        pub test: Test,
    }
}

impl TestJumps {
    pub(super) const ABOUT: About = About {
        without: &["alphabet", "radix", "packets"],
        ..About::of::<Self>(
            "test jumps",
            "TestU01's statistics on the jumps in the profile of the whole input",
            "\
Keys: passed, jumps, z, p_value, size_chi_square, size_p_value.

Example:
  lincomp test jumps /dev/urandom --take 1e6 --alpha 1e-9",
        )
    };
}

impl Command for TestJumps {
    fn reading(&self) -> Result<Option<Reading>> {
        Reading::of(self.test.reading.clone(), Purpose::Bits)
    }

    fn report(&self, inputs: Vec<Input>) -> Result<Report> {
        let input = only(inputs)?;
        Ok(Report::jumps(stats::jump_test(&input.terms, self.test.alpha)?, &input))
    }
}

settings! {
    /// The test of each bit position of a generator's words.
    pub struct TestPlanes {
        /// The level and the reading.
        pub test: Test,
    }
}

impl TestPlanes {
    pub(super) const ABOUT: About = About {
        gives: Output::Plot,
        without: &["alphabet", "radix", "packets"],
        ..About::of::<Self>(
            "test planes",
            "The complexity of each bit position of a generator's words",
            "\
Keys: passed, planes.

Example:
  lincomp test planes /dev/urandom --word u32le --take 1e5 --alpha 1e-9",
        )
    };
}

impl Command for TestPlanes {
    fn reading(&self) -> Result<Option<Reading>> {
        Reading::of(self.test.reading.clone(), Purpose::Words)
    }

    fn report(&self, inputs: Vec<Input>) -> Result<Report> {
        let input = only(inputs)?;
        Ok(Report::planes(stats::plane_test(&input.words, input.word_width().unwrap_or(0), self.test.alpha)?, &input))
    }
}
