use crate::arguments::as_size;
use crate::failure::Outcome;
use crate::printing::Printing;
use crate::source::{RangeArg, Source};
use lincomp::report::Report;
use lincomp::stats::{self, DEFAULT_ALPHA, NistOptions, NistStream};
use lincomp::{input, parse_count};
use std::path::PathBuf;

/// Test a random generator for linear structure, with every test that suits or with one
#[derive(clap::Args)]
#[command(
    args_conflicts_with_subcommands = true,
    after_help = "Keys: passed, tests, share_of_ones.\n\nExample:\n  lincomp test /dev/urandom --take 1e6 --alpha 1e-9"
)]
pub struct Test {
    #[command(subcommand)]
    kind: Option<Kind>,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Subcommand)]
enum Kind {
    Nist(Nist),
    /// TestU01's statistics on the jumps in the profile of the whole input
    #[command(after_help = "\
Keys: passed, jumps, z, p_value, size_chi_square, size_p_value.

Example:
  lincomp test jumps /dev/urandom --take 1e6 --alpha 1e-9")]
    Jumps(Common),
    /// The complexity of each bit position of a generator's words
    #[command(
        after_help = "Keys: passed, planes.\n\nExample:\n  lincomp test planes /dev/urandom --word u32le --take 1e5 --alpha 1e-9"
    )]
    Planes {
        /// Draw the complexity of each bit
        #[arg(long, value_name = "FILE.svg")]
        plot: Option<PathBuf>,
        #[command(flatten)]
        common: Common,
    },
}

#[derive(clap::Args)]
struct Common {
    /// The level: the share of random inputs that may fail
    #[arg(long, value_name = "A", default_value_t = DEFAULT_ALPHA, allow_negative_numbers = true)]
    alpha: f64,
    #[command(flatten)]
    range: RangeArg,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    printing: Printing,
}

impl Common {
    fn options(&self) -> Outcome<input::Options> {
        self.range.applied(self.source.options()?)
    }
}

/// The linear complexity test of NIST SP 800-22, streaming
#[derive(clap::Args)]
#[command(after_help = "\
Keys: passed, blocks, discarded, counts, chi_square, p_value; with streams, p_values, proportion,
uniformity_p_value.

Example:
  lincomp test nist /dev/urandom --take 1e6 --alpha 1e-9")]
struct Nist {
    /// The bits in a block
    #[arg(long, value_name = "M", default_value = "500", value_parser = parse_count, allow_hyphen_values = true)]
    block: u64,
    /// Use the constants of NIST's program, to match its p-values
    #[arg(long)]
    sts: bool,
    /// Cut the input into streams of this many bits, and test each
    #[arg(long, value_name = "N", value_parser = parse_count, allow_hyphen_values = true)]
    stream_length: Option<u64>,
    /// Take this many streams; alone, it splits a file evenly
    #[arg(long, value_name = "m", value_parser = parse_count, allow_hyphen_values = true)]
    streams: Option<u64>,
    /// Draw the observed and expected counts
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

impl Nist {
    fn report(&self) -> Outcome<Report> {
        let source = &self.common.source;
        let options = self.common.options()?;
        let mut settings = NistOptions::default();
        settings.block = as_size(self.block);
        settings.sts = self.sts;
        settings.alpha = self.common.alpha;
        settings.stream_length = self.stream_length;
        settings.streams = self.streams;
        if settings.needs_length() && source.can_be_read_twice() {
            settings = source.open(|bytes| settings.measured(bytes, &options))?;
        }
        // A fault in the settings is none of the input's.
        NistStream::new(&settings)?;
        source.open(|bytes| Report::nist_of_source(bytes, &options, &settings))
    }
}

impl Test {
    pub fn run(&self) -> Outcome<bool> {
        let (report, common, plot) = match &self.kind {
            None => {
                let options = self.common.options()?;
                let (words, input) = self.common.source.open(|bytes| input::read_for_tests(bytes, &options))?;
                (Report::test(&words, &input, self.common.alpha)?, &self.common, None)
            }
            Some(Kind::Nist(nist)) => (nist.report()?, &nist.common, nist.plot.as_deref()),
            Some(Kind::Jumps(common)) => {
                let options = common.options()?;
                let input = common.source.open(|bytes| input::read_bits(bytes, &options))?;
                (Report::jumps(stats::jump_test(&input.terms, common.alpha)?, &input), common, None)
            }
            Some(Kind::Planes { plot, common }) => {
                let options = common.options()?;
                let (words, input) = common.source.open(|bytes| input::read_words(bytes, &options))?;
                let test = stats::plane_test(
                    &words,
                    input.word_width().expect("words were read, so their width is known"),
                    common.alpha,
                )?;
                (Report::planes(test, &input), common, plot.as_deref())
            }
        };
        crate::plot::write(&report, plot, &common.source)?;
        common.printing.print(&report)
    }
}
