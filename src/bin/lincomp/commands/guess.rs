use crate::arguments::as_size;
use crate::each;
use crate::failure::Outcome;
use crate::printing::Printing;
use crate::source::{self, RangeArg, Source};
use lincomp::report::{GuessOptions, Language, Model, Prediction, Report};
use lincomp::{Element, input, parse_count};

/// Guess the formula or generator behind any terms
#[derive(clap::Args)]
#[command(
    mut_arg("mod", source::shown),
    after_help = "\
A ? is a missing term.

Keys: found, model, order, spare, saved_bits, doubts, corrections, values, generators, error, alternatives, \
ruled_out, formula, latex, and those of the model.

Example:
  lincomp guess 1 1 2 5 14 42 132 429 1430 4862 16796 58786"
)]
pub struct Guess {
    /// Give this many terms after the last [default: 5], or from --at [default: 1]
    #[arg(short = 'n', value_name = "N", value_parser = parse_count, allow_hyphen_values = true)]
    count: Option<u64>,
    /// Give the term with this index
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    at: Option<Element>,
    /// Try only this: constant, polynomial, algebraic, product, divisors, regular, triangle, modular, xor, mt19937 or truncated
    #[arg(long, value_name = "MODEL")]
    model: Option<Model>,
    /// The highest order; a high one widens the search
    #[arg(long, value_name = "R", value_parser = parse_count, allow_hyphen_values = true)]
    order: Option<u64>,
    /// The highest degree of the polynomials; a high one widens the search
    #[arg(long, value_name = "D", value_parser = parse_count, allow_hyphen_values = true)]
    degree: Option<u64>,
    /// The terms are outputs of this known generator, such as java or mt19937; lincomp describe NAME says more
    #[arg(long, value_name = "NAME")]
    generator: Option<String>,
    /// Print the rule for pari, sympy, mathematica or latex, in place of the report
    #[arg(long, value_name = "SYSTEM", conflicts_with_all = ["each", "count", "at"])]
    emit: Option<Language>,
    /// Each line is a sequence of its own, with an optional label: print a report for each
    #[arg(long, conflicts_with_all = ["column", "sheet"])]
    each: bool,
    #[command(flatten)]
    range: RangeArg,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    printing: Printing,
}

impl Guess {
    pub fn run(&self) -> Outcome<bool> {
        let wanted = Prediction::new(self.at.clone(), self.count.map(as_size), GuessOptions::USUAL_COUNT);
        let mut options = GuessOptions::default();
        options.model = self.model;
        options.order = self.order.map(as_size);
        options.degree = self.degree.map(as_size);
        options.emit = self.emit;
        options.generator = self.generator.clone();
        options.modulo = self.source.field.modulus()?;
        let reading = options
            .reading(&self.range.applied(self.source.options_over(self.source.field.beside_modulus()?, false)?)?);
        let guess = |input| Report::guess(input, &wanted, &options);
        if self.each {
            return each::print(&self.source, &reading, &self.printing, guess);
        }
        self.printing.print(&guess(self.source.open(|bytes| input::read(bytes, &reading))?)?)
    }
}
