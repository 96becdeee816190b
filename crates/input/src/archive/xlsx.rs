//! The sheets of an Excel workbook.

use super::sheet::{self, Sheet, UNSAVED};
use calamine::{DataRef, Reader, SheetType, Xlsx, XlsxError};
use lincomp_core::{Error, Result, Task};
use std::io::Cursor;

/// A workbook that `is_uncalculated` asks to be calculated when it opens, and has 0 for each value until then.
/// `damaged` makes the error for a fault in the file.
pub fn sheets(file: &[u8], is_uncalculated: bool, damaged: fn(String) -> Error) -> Result<Vec<Sheet>> {
    let damaged = |fault: XlsxError| damaged(fault.to_string());
    let mut workbook = Xlsx::new(Cursor::new(file)).map_err(damaged)?;
    let worksheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let mut sheets: Vec<_> = worksheets.map(|sheet| Sheet::new(sheet.name.clone())).collect();
    let task = Task::begin(0);
    for sheet in &mut sheets {
        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            task.advance(0)?;
            let text = match cell.value {
                DataRef::Empty if cell.formula.is_some() => UNSAVED.into(),
                DataRef::Int(0) | DataRef::Float(0.0) if cell.formula.is_some() && is_uncalculated => UNSAVED.into(),
                DataRef::Empty => continue,
                DataRef::Int(integer) => sheet::number(integer as f64),
                DataRef::Float(float) => sheet::number(float),
                DataRef::Bool(truth) => truth.to_string(),
                DataRef::String(text) => sheet.text(text),
                DataRef::SharedString(text) => sheet.text(text.into()),
                DataRef::DateTime(date) => format!("date {}", date.as_f64().floor()),
                DataRef::DateTimeIso(date) | DataRef::DurationIso(date) => format!("date {date}"),
                DataRef::Error(error) => error.to_string(),
            };
            let (row, column) = cell.pos;
            sheet.set(row.into(), column.into(), &text)?;
        }
    }
    Ok(sheets)
}
