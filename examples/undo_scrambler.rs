//! Scrambles a message, finds the scrambler from the result alone, and removes it.

use lincomp::lfsr::{Descrambler, Standard, identify_capture};
use lincomp::{BitOrder, Sequence};

fn main() -> lincomp::Result<()> {
    let message = b"The wind is from the north, and the battery of the station is at half its level.";
    let mut scrambler = Descrambler::additive(&Standard::named("ccsds")?.into())?;
    let capture = scrambler.apply(&Sequence::from_bytes(message, BitOrder::Msb))?;

    let Some(found) = identify_capture(&capture.clone().into())?.best else { panic!("no register was found") };
    let plain = Descrambler::additive(&found.register()?)?.apply(&capture)?.to_bytes(BitOrder::Msb).unwrap_or_default();
    assert_eq!(plain, message);
    println!("{}: {}", found.connection, String::from_utf8_lossy(&plain));
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
