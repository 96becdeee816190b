//! The report of `identify`.

mod data;
mod keys;
mod text;
mod undo;

use super::command::flags;
use super::{Report, Value};
use lincomp_capture::identify::{Look, Numbers, Route, identify_capture};
use lincomp_core::{BitOrder, Field, Result, Sequence, message};
use lincomp_input::{Input, Word};

impl Report {
    /// The register in a capture, and the shape of the capture. The terms are bits, or the numbers that
    /// [`read_capture`](lincomp_input::read_capture) keeps. `docs/captures.md` says what is found.
    pub fn identify(input: Input) -> Result<Self> {
        Self::identify_showing(input, false)
    }

    pub(crate) fn identify_showing(mut input: Input, shows_data: bool) -> Result<Self> {
        let found = identify_capture(&input)?;
        match &found.best {
            Some(best) => follow(&mut input, &best.shape.route),
            None if found.seen.route.numbers.is_some() => follow(&mut input, &found.seen.route),
            None => {}
        }
        let settings = found.best.as_ref().map(|best| undo::settings(best, &input)).transpose()?;
        let undo = settings.clone().map(|settings| [vec!["descramble".into()], flags(settings)].concat());
        let shown = (found.clone(), undo.clone());
        let text = move |full| {
            let (found, undo) = &shown;
            let commands = found.best.as_ref().zip(undo.as_ref()).map(|(best, undo)| undo::commands(best, undo, full));
            let data = found.best.iter().filter(|_| shows_data).flat_map(|best| data::parts(&best.shape.pieces, full));
            Ok(text::of(found, full).into_iter().chain(data).chain(commands.transpose()?).collect())
        };
        let mut report = Self::new(text).with_input(&input);
        report.positive = found.best.is_some();
        #[cfg(feature = "plot")]
        {
            let drawn = found.clone();
            report.picture = Some(Box::new(move |name, is_narrow| super::plot::capture(&drawn, (name, is_narrow))));
        }

        if shows_data {
            let pieces = found.best.iter().flat_map(|best| &best.shape.pieces.bytes);
            report = report.with("pieces", Value::from_iter(pieces.map(|bytes| data::hex(bytes))));
        }
        let own = keys::of(found.best.as_ref(), found.false_alarm_log2, &found.seen);
        let others = found
            .alternatives
            .iter()
            .map(|other| Value::Object(keys::of(Some(other), other.false_alarm_log2, &found.seen)));
        let repeats =
            if let (None, Look::Repeats(period)) = (&found.best, found.seen.look) { Some(period) } else { None };
        Ok(own
            .into_iter()
            .fold(report, |report, (key, value)| report.with(key, value))
            .with("repeats", repeats)
            .with("alternatives", others.collect::<Value>())
            .with("undo", undo.map(Value::from_iter))
            .with("undo_settings", settings.map(Value::Object)))
    }
}

/// Makes the account of the input, and its options, those of the reading that was chosen.
fn follow(input: &mut Input, route: &Route) {
    if let Some(order) = route.order.filter(|_| !input.is_row) {
        input.restate_bit_order(order);
        if order == BitOrder::Msb && input.options.bit_order == BitOrder::Lsb {
            input.note(message!("both bit orders are tried, and the register fits `bit_order=msb`"));
        }
    }
    let Some(numbers) = route.numbers else { return };
    let options = &mut input.options;
    if numbers == Numbers::Levels {
        input.reading += ", of three levels";
        return leave_numbers(input);
    }
    let Some(width) = route.word_bits else {
        input.reading += ", keeping the sign of each (negative is 1)";
        options.word = Some(Word::F32Le);
        return leave_numbers(input);
    };
    // The selection counted numbers or whole words, and will count the bits that are in use.
    let unit = if let Numbers::Narrowed(word) = numbers { word.bits().into() } else { 1 };
    let rescaled = |count: u64| (count / unit).saturating_mul(width as u64);
    options.skip = rescaled(options.skip);
    options.take = options.take.map(rescaled);
    options.width = Some(width as u32);
    input.count = rescaled(input.count);
    if let Numbers::Narrowed(word) = numbers {
        options.word = Some(word);
        input.reading += &format!(", in {word} words, as {width}-bit numbers");
    } else {
        let order = route.order.expect("words have a bit order");
        input.reading += &format!(", as {width}-bit numbers, {}", order.phrase());
        leave_numbers(input);
    }
}

/// Takes back the option that kept the numbers whole.
fn leave_numbers(input: &mut Input) {
    input.options.field = None;
    input.terms = Sequence::zeros(&Field::binary(), 0);
}
