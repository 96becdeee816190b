//! The text before and after the terms, which is passed over only if it holds none.

use super::Collector;
use super::source::HEAD_BYTES;
use super::text::Text;
use crate::syntax::frame;
use lincomp_core::{Result, invalid, quoted};

pub fn note_passed_over(part: &str, collector: &mut Collector) {
    if frame::may_matter(part) {
        collector.note(format!("the text {} beside the terms was passed over", quoted(part.trim())));
    }
}

/// Consumes what follows the terms, which must hold no more numbers.
pub fn read_trailer(text: &mut Text, collector: &mut Collector) -> Result<()> {
    if collector.is_full() {
        return Ok(());
    }
    let trailer = text.ahead(HEAD_BYTES)?;
    if let Some(start) = frame::first_number(&trailer) {
        text.at += start;
        return Err(text.located(invalid!("the list has ended, but more terms follow").advise("give one flat list")));
    }
    if text.peek(HEAD_BYTES)?.is_some() {
        return Err(text.located(invalid!("the list ends here, but much more follows").advise("give one flat list")));
    }
    if frame::names_field(&trailer) && collector.may_choose_field() {
        return Err(text.located(invalid!("the end of the list names a field").advise("give it as `field`")));
    }
    note_passed_over(&trailer, collector);
    text.at += text.rest().len();
    Ok(())
}
