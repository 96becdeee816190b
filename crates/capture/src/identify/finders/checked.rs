//! A standard's whitening over packets, shown by a check that holds under it. The data may look as random as it likes.

use crate::checksum::{self, Position, find_checks};
use crate::identify::layouts::{CaptureLayout, Packets};
use crate::identify::model::Model;
use crate::identify::readings::Reading;
use crate::identify::scoring::checks::{self, DataCheck};
use lincomp_core::{Doubt, ErrorKind, Result};
use lincomp_input::Input;

pub struct Checked {
    found: checksum::Check,
    /// Where the keystream starts in each packet.
    header: usize,
    pub check: DataCheck,
    pub saved_bits: f64,
    pub is_sure: bool,
}

pub fn whitening(input: &Input) -> Result<Option<Checked>> {
    let all = match find_checks(&input.each_packet()) {
        Err(error) if error.kind() != ErrorKind::Cancelled => return Ok(None),
        all => all?,
    };
    let good = input.packets.len() - all.outliers.len() - all.unchecked.len();
    let checked = |found: checksum::Check| {
        let header = found
            .whitening_start(found.example().len())
            .filter(|_| matches!(found.layout.covers[0], Position::Start(_)))?;
        let (check, is_sure) =
            (DataCheck::Crc(checks::name_of(found.polynomial()?), good), !found.doubts.contains(&Doubt::FewTerms));
        Some(Checked { header, check, saved_bits: found.saved_bits, is_sure, found })
    };
    Ok(all.checks.into_iter().find_map(checked))
}

impl Checked {
    /// The model in a reading that has the input's bits, or its bytes in the other order. A keystream that is turned in the
    /// first is plain in the second.
    pub fn model(&self, reading: &Reading, input: &Input) -> Option<Model> {
        let whitening = self.found.whitening()?;
        let is_other_order = reading.bits != input.terms;
        let is_whole = self.header.is_multiple_of(8) && reading.packets.iter().all(|len| len.is_multiple_of(8));
        if is_other_order && !(is_whole && reading.bits == input.terms.in_other_bit_order()) {
            return None;
        }
        let layout =
            CaptureLayout::Packets(Packets { header: self.header, turns_key: whitening.is_turned != is_other_order });
        Some(Model::new(&whitening.standard.connection, whitening.standard.state.clone()?, layout))
    }
}
