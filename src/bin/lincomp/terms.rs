//! Writes generated or descrambled terms as they come.

use crate::source::Origin;
use crate::{host, notes};
use lincomp::Result;
use lincomp::command::{Encoding, Producer, Writer};
use lincomp::input::Format;
use lincomp_core::{invalid, settings};
use std::io::{IsTerminal, stdout};
use std::path::Path;

settings! {
    pub struct Destination {
        /// How to write the terms (default: bits, or list outside GF(2)).
        pub to: Option<Encoding> ["FORMAT"],
    }
}

pub fn write(
    producer: &dyn Producer,
    origin: &Origin,
    encoding: Option<Encoding>,
    path: Option<&Path>,
) -> Result<bool> {
    let plan = producer.plan()?;
    notes::all(&plan.remarks);
    let mut writer = Writer::new(&plan, encoding)?;
    if encoding == Some(Encoding::Bytes) && path.is_none() && stdout().is_terminal() {
        return Err(invalid!("raw bytes would garble the terminal").advise("use -o FILE, a pipe, or `to=hex`"));
    }
    host::write(path, |out| {
        let packs_bits = writer.packs_bits();
        let produced =
            producer.produce(origin, packs_bits, &mut |block, order, ends| writer.push(out, block, order, ends))?;
        match produced.whole_input {
            _ if !path.is_some_and(|path| origin.is_replaced_by(path)) => {}
            None => {
                return Err(invalid!("the output would replace the input, and holds only a part of it")
                    .advise("write it to another file"));
            }
            Some(format) if encoding.is_none() && format != Format::Bits => {
                return Err(invalid!("the output would replace the input, which is {format}, with another format")
                    .advise("say which with `to`"));
            }
            Some(_) => {}
        }
        notes::all(&produced.remarks);
        writer.finish(out).map(|()| true)
    })
}
