//! What the reader needs to know of a form.

use crate::text::Text;
use crate::{Collector, Format, Options};
use lincomp_core::Result;

#[derive(Clone, Copy)]
pub struct KnownForm {
    /// The format's name in reports, after "read as".
    pub name: &'static str,
    /// The form is tried if the options name this format, or none. Only a table is tried if they name a column.
    pub format: Format,
    /// Gets the first 64 KiB. If they are in this form, it gives the end of them at which reading starts.
    pub start: for<'a> fn(&'a str, &Options) -> Result<Option<&'a str>>,
    pub read: fn(&mut Text, &mut Collector) -> Result<()>,
}

impl KnownForm {
    pub fn is_allowed(&self, options: &Options) -> bool {
        match self.format {
            Format::Table => !matches!(options.format, Format::List | Format::Bfile) || options.column.is_some(),
            format => options.column.is_none() && [Format::Auto, format].contains(&options.format),
        }
    }
}
