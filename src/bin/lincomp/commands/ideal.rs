use crate::failure::{Failure, Outcome};
use crate::host;
use crate::printing::{self, Printing};
use crate::source::Source;
use lincomp::input::Input;
use lincomp::report::{IdealOptions, Report};
use lincomp::{Element, Field, InverseForm, System, parse_count};

/// Compute the annihilator ideal of a sequence, and its two generators
#[derive(clap::Args)]
#[command(after_help = "\
Keys: inverse_form, f, g, complexity, codimension, free_parameters; steps, groebner, minimal_forms, nonzero_form.

Example:
  lincomp ideal --terms 1,0,0,0,-1,1,0,0,1,-2 --trace")]
pub struct Ideal {
    /// The sequence as an inverse form, such as "x^-6 + x^-4*z^-2 + z^-6"; over Q unless --field is given
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with_all = ["file", "terms", "format", "word", "width", "sheet", "baud", "bit", "column", "skip", "step", "take"])]
    form: Option<String>,
    /// Add each step of the construction
    #[arg(long)]
    trace: bool,
    /// Add the reduced Groebner basis
    #[arg(long)]
    groebner: bool,
    /// Add every minimal leading form
    #[arg(long)]
    all: bool,
    /// The most forms that --all may give [default: 4096]
    #[arg(long, value_name = "N", value_parser = parse_count, requires = "all", allow_hyphen_values = true)]
    limit: Option<u64>,
    /// The most coefficients that --trace, --groebner or --all may give [default: 1e7]
    #[arg(long, value_name = "N", value_parser = parse_count, allow_hyphen_values = true)]
    max_size: Option<u64>,
    /// Add a leading form of the ideal that is not zero at (x, z) = (A, B)
    #[arg(long, value_name = "A,B", value_parser = parse_point, allow_hyphen_values = true)]
    nonzero_at: Option<(Element, Element)>,
    /// Print the ring and ideal for singular, macaulay2, sage or latex, in place of the report
    #[arg(long, value_name = "SYSTEM", conflicts_with_all = ["json", "only", "trace", "groebner", "all", "nonzero_at"])]
    emit: Option<System>,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    printing: Printing,
}

fn parse_point(text: &str) -> Result<(Element, Element), String> {
    let (x, z) = text
        .trim_matches(['(', ')'])
        .split_once(',')
        .ok_or("a point is two numbers with a comma between them, such as 0,1")?;
    x.parse::<Element>().and_then(|x| Ok((x, z.parse()?))).map_err(|error| error.to_string())
}

impl Ideal {
    pub fn run(&self) -> Outcome<bool> {
        let mut input = self.input()?;
        if self.max_size.is_some() && !(self.trace || self.groebner || self.all) {
            printing::note("--max-size has no effect without --trace, --groebner or --all");
        }
        if let Some(system) = self.emit {
            input.note_unused_index();
            printing::notes(input.remarks());
            let text = lincomp::ideal(&input.terms)?.export(system)?;
            return host::write(None, |out| Ok(out.write_all(text.as_bytes()).map(|()| true)?));
        }
        let mut options = IdealOptions::default();
        options.trace = self.trace;
        options.groebner = self.groebner;
        options.all = self.all;
        options.nonzero_at = self.nonzero_at.clone();
        options.limit = self.limit.unwrap_or(options.limit);
        options.max_size = self.max_size.unwrap_or(options.max_size);
        self.printing.print(&Report::ideal(input, &options)?)
    }

    fn input(&self) -> Outcome<Input> {
        let Some(text) = &self.form else { return self.source.read() };
        let options = self.source.options()?;
        if self.source.bit_order.is_some()
            || options.decimal.is_some()
            || options.exact
            || options.first_index.is_some()
        {
            printing::note("--bit-order, --decimal, --exact and --first-index have no effect on --form");
        }
        let field = self.source.field.get()?.unwrap_or_else(Field::rationals);
        let mut input = Input::from(
            InverseForm::parse(&field, text).map_err(|error| Failure::from(error).at("--form"))?.terms().clone(),
        );
        input.reading = "an inverse form".into();
        Ok(input)
    }
}
