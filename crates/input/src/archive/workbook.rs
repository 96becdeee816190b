//! A workbook is a zip archive. This checks the archive, chooses a sheet, and reads that as a table.

use super::sheet::Sheet;
use super::{ensure_room, ods, xlsx};
use crate::Collector;
use crate::marks::ambiguous;
use crate::source::whole;
use lincomp_core::error::quoted_name;
use lincomp_core::{Error, Result, invalid, quoted};
use std::io::{self, Cursor, Read};
use zip::ZipArchive;

/// Cells take about this many times the memory of their XML, with the copies that reading makes.
const GROWTH: u64 = 4;

fn damaged(fault: String) -> Error {
    invalid!("this workbook or zip archive is damaged or cut short ({})", quoted(&fault)).advise("get a fresh copy")
}

pub fn read(source: &mut dyn Read, collector: &mut Collector) -> Result<()> {
    let mut sheet = choose(sheets(&whole(source)?)?, collector.options().sheet.as_deref())?;
    if let Some(example) = sheet.unclear.as_ref().filter(|_| collector.options().decimal.is_none()) {
        return Err(ambiguous(example.trim()));
    }
    collector.used("sheet");
    let is_across = collector.options().column.is_none() && sheet.turn_if_across();
    let name = format!("sheet {}{}", quoted(&sheet.name), if is_across { " (with its rows as columns)" } else { "" });
    collector.push_table(&sheet.table()?).map_err(|error| match error.place() {
        Some(place) if sheet.has_unsaved_formula(place.line) => {
            error.at(&name).advise("the formula was saved without its value: open the workbook and save it again")
        }
        _ => error.at(&name),
    })?;
    collector.describe_more(&format!(" in {name}"));
    Ok(())
}

fn sheets(file: &[u8]) -> Result<Vec<Sheet>> {
    let mut archive = ZipArchive::new(Cursor::new(file)).map_err(|fault| damaged(fault.to_string()))?;
    let content = archive.index_for_name("content.xml");
    let mut size = 0u64;
    for index in 0..archive.len() {
        size = size.saturating_add(archive.by_index_raw(index).map_err(|fault| damaged(fault.to_string()))?.size());
    }
    ensure_room(size.saturating_mul(GROWTH))?;
    // A parser stops at the last cell, before the checksum, and would not see damage that leaves the XML well formed.
    let mut is_xlsx = false;
    let mut is_uncalculated = false;
    for index in 0..archive.len() {
        let mut part = Vec::new();
        unpack(&mut archive, index, &mut part)?;
        // The part that lists the sheets may have any path.
        let part = String::from_utf8_lossy(&part);
        if part.contains("workbook") && part.contains("sheetId=") {
            is_xlsx = true;
            is_uncalculated |= part.contains("fullCalcOnLoad=\"1") || part.contains("fullCalcOnLoad=\"true");
        }
    }
    if is_xlsx {
        return xlsx::sheets(file, is_uncalculated, damaged);
    }
    let content = content.ok_or_else(|| {
        invalid!("this is a zip archive, and no xlsx or ods workbook")
            .advise("extract it first, or read the file's own bits with `format=bytes`")
    })?;
    let mut xml = Vec::new();
    unpack(&mut archive, content, &mut xml)?;
    ods::sheets(&String::from_utf8_lossy(&xml), damaged)
}

/// Checks that a member has the size and the checksum that the archive gives for it.
fn unpack(archive: &mut ZipArchive<Cursor<&[u8]>>, index: usize, sink: &mut impl io::Write) -> Result<()> {
    let member = archive.by_index(index).map_err(|fault| damaged(fault.to_string()))?;
    let size = member.size();
    let copied =
        io::copy(&mut member.take(size.saturating_add(1)), sink).map_err(|fault| damaged(fault.to_string()))?;
    if copied == size { Ok(()) } else { Err(damaged("a part has the wrong size".into())) }
}

/// By name, or else by number. With none `wanted`, the one that holds data.
fn choose(mut sheets: Vec<Sheet>, wanted: Option<&str>) -> Result<Sheet> {
    let names =
        |sheets: &[Sheet]| sheets.iter().take(8).map(|sheet| quoted_name(&sheet.name)).collect::<Vec<_>>().join(", ");
    let Some(wanted) = wanted else {
        sheets.retain(Sheet::has_data);
        if sheets.len() > 1 {
            return Err(invalid!("several sheets hold data ({})", names(&sheets)).advise("choose one with `sheet`"));
        }
        return sheets.pop().ok_or_else(|| invalid!("no sheet of this workbook holds numbers"));
    };
    let place = (sheets.iter().position(|sheet| sheet.name == wanted))
        .or_else(|| sheets.iter().position(|sheet| sheet.name.to_lowercase() == wanted.trim().to_lowercase()))
        .or_else(|| wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&place| place < sheets.len()));
    match place {
        Some(place) => Ok(sheets.swap_remove(place)),
        None => {
            Err(invalid!("there is no sheet {}", quoted(wanted))
                .advise(format!("give `sheet` one of {}", names(&sheets))))
        }
    }
}
