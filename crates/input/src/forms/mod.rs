//! Text in a form that says what it is. Each form is a [`KnownForm`] in a file here, and a line in [`FORMS`].

mod dump;
mod durations;
mod form;
mod literal;
mod oeis;
mod records;
mod series;
mod vcd;

pub use form::KnownForm;
pub use vcd::VCD;

/// In the order in which they are tried.
pub const FORMS: [KnownForm; 10] = [
    VCD,
    durations::FLIPPER,
    durations::DURATIONS,
    oeis::ENTRY,
    oeis::JSON,
    series::SERIES,
    literal::BYTES,
    literal::ROW,
    dump::DUMP,
    records::RECORDS,
];
