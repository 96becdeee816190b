//! Signed durations: how long a signal was high, and with a minus sign, how long it was low.

use super::form::KnownForm;
use crate::text::Text;
use crate::transitions::Transitions;
use crate::{Collector, Format, Options, Unknowns};
use lincomp_core::{Result, invalid, quoted};

pub const FLIPPER: KnownForm = KnownForm { name: "a Flipper file", format: Format::Auto, start: flipper_start, read };
pub const DURATIONS: KnownForm = KnownForm { name: "signed durations", format: Format::Auto, start: bare_start, read };

const LABEL: &str = "RAW_Data:";
/// The signs of this many soft symbols would not alternate.
const FEWEST_DURATIONS: usize = 24;

fn flipper_start<'a>(head: &'a str, _: &Options) -> Result<Option<&'a str>> {
    if !head.trim_start().starts_with("Filetype: Flipper SubGhz") && !head.trim_start().starts_with(LABEL) {
        return Ok(None);
    }
    let start = head.find(LABEL).ok_or_else(|| {
        invalid!("this Flipper file holds a decoded key, and no signal").advise("record it with Read RAW")
    })?;
    Ok(Some(&head[start..]))
}

/// Only in a capture are integers of alternating sign anything but terms.
fn bare_start<'a>(head: &'a str, options: &Options) -> Result<Option<&'a str>> {
    if options.unknowns != Unknowns::Digits || options.for_numbers().is_none() {
        return Ok(None);
    }
    let whole_words = head.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
    let numbers: Option<Vec<i64>> = items(whole_words).map(|item| item.parse().ok()).collect();
    let are_durations = |numbers: &Vec<i64>| {
        numbers.len() >= FEWEST_DURATIONS
            && numbers.iter().any(|number| number.unsigned_abs() > 1)
            && numbers.windows(2).all(|pair| pair[0].signum() * pair[1].signum() < 0)
    };
    Ok(numbers.filter(are_durations).map(|_| head))
}

fn items(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || ",[]".contains(c)).filter(|item| !item.is_empty() && *item != LABEL)
}

fn read(text: &mut Text, collector: &mut Collector) -> Result<()> {
    let mut transitions = Transitions::default();
    let mut time = 0.0;
    while let Some(word) = text.next_word()?.filter(|_| !collector.is_full()) {
        for item in items(&word) {
            let duration: i64 =
                item.parse().map_err(|_| text.located(invalid!("{} is not a duration", quoted(item))))?;
            transitions.push(time, Some(duration > 0), collector)?;
            time += duration.unsigned_abs() as f64;
        }
    }
    transitions.advance(time)?;
    transitions.finish(collector)
}
