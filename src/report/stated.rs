//! The report of `predict`, where the recurrence is stated as an equation.

use super::listing::{Notation, Predicted};
use super::prose::grouped;
use super::{Part, Prediction, RecurrenceOptions, Report, verdict};
use lincomp_core::settings::Operand;
use lincomp_core::{Result, Sequence, invalid, message};
use lincomp_guess::Stated;
use lincomp_input::Input;

/// The equation that the setting `recurrence` holds, if it is no list of numbers.
pub fn equation(options: &RecurrenceOptions, inputs: &[Input]) -> Result<Option<Stated>> {
    let is_equation =
        |text: &str| text.contains(['(', '[', '_']) && text.contains(|c: char| c.is_alphabetic() && c != 'e');
    match (&options.recurrence, inputs.first()) {
        (Some(Operand::Text(text)), Some(input)) if is_equation(text) && !text.contains("Mod(") => {
            Stated::parse(text, input.numbering()).map(Some).map_err(|error| error.at("`recurrence`"))
        }
        _ => Ok(None),
    }
}

/// For an equation that is more than a list of constant coefficients.
pub fn predict(
    stated: &Stated,
    mut inputs: Vec<Input>,
    wanted: &Prediction,
    options: &RecurrenceOptions,
) -> Result<Report> {
    super::fitted::into_one_field(&mut inputs, options)?;
    let is_one = inputs.len() == 1 && !options.together && options.planes.is_none() && options.shape.is_none();
    let input = inputs.pop().filter(|input| is_one && input.terms.field().degree() == 1);
    let input = input.ok_or_else(|| invalid!("this `recurrence` takes one sequence, over Q or a prime field"))?;
    let wanted = wanted.as_asked_by(&input);
    let labels = wanted.labels(&input, input.terms.len())?;
    let modulus = options.modulo.as_ref().filter(|_| input.terms.field().is_rational());
    let values = stated.after(&input.terms)?.terms(&labels.place, wanted.count(), modulus)?;
    let values = Sequence::new(input.terms.field(), &values)?;
    let order = format!("The recurrence was given, and has order {}.", grouped(stated.order()));
    let mut parts = vec![
        labels.answer(wanted.article(), &Predicted::held(values.clone()), Notation::of(&input))?,
        Part::Certainty("The terms obey it.".into()).after(&order),
    ];
    let is_whole = values.len() == wanted.count();
    let shortfall =
        message!("it does not give {}: on the way, the coefficient of a(n) is zero", labels.at(values.len()));
    parts.extend((!is_whole).then(|| Part::paragraph(format!("But {}.", shortfall.markup()))));
    let mut report = Report::new(move |_| Ok(parts.clone())).with_input(&input);
    report.positive = is_whole;
    if !is_whole {
        report.repeat(shortfall);
    }
    Ok(report
        .with("values", values)
        .with("confirmed", true)
        .with("doubts", verdict::names(&[]))
        .with("unique", true)
        .with("complexity", stated.order()))
}
