//! The sheets of an OpenDocument workbook, from its `content.xml`.
//!
//! A row or cell may say that it is repeated, a million times if it is empty. So this keeps only the filled cells, and
//! checks their number before it makes them.

use super::sheet::{self, Sheet, UNSAVED};
use lincomp_core::{Error, Result, Task};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

/// A cell, which fills `repeats` columns from `column` on.
struct OdsCell {
    column: u64,
    repeats: u64,
    /// What its attributes say, which comes before the text that it shows.
    value: Option<String>,
    shown: String,
    has_formula: bool,
}

#[derive(Default)]
struct CellContent {
    sheets: Vec<Sheet>,
    row: u64,
    row_repeats: u64,
    /// The cells of this row so far.
    cells: Vec<OdsCell>,
    in_paragraph: bool,
    /// A comment on a cell has paragraphs too.
    in_comment: bool,
}

/// `damaged` makes the error for a fault in the file.
pub fn sheets(xml: &str, damaged: fn(String) -> Error) -> Result<Vec<Sheet>> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let mut content = CellContent::default();
    let task = Task::begin(0);
    loop {
        task.advance(0)?;
        match reader.read_event().map_err(|fault| damaged(fault.to_string()))? {
            Event::Start(tag) => content.open(&tag).ok_or_else(|| damaged("an attribute cannot be read".into()))?,
            Event::End(tag) if tag.local_name().as_ref() == "spreadsheet" => return Ok(content.sheets),
            Event::End(tag) => content.close(tag.local_name().as_ref())?,
            Event::Text(text) => content.show(&text.xml10_content()),
            Event::GeneralRef(name) => {
                let name = format!("&{};", name.xml10_content());
                content.show(&quick_xml::escape::unescape(&name).map_err(|fault| damaged(fault.to_string()))?);
            }
            Event::Eof => return Err(damaged("it holds no whole spreadsheet".into())),
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag.attributes().flatten().find(|attribute| attribute.key.local_name().as_ref() == name)?;
    found.normalized_value(XmlVersion::Implicit1_0).ok().map(String::from)
}

/// `None` if the count is not a number.
fn repeats(tag: &BytesStart, name: &str) -> Option<u64> {
    attribute(tag, name).map_or(Some(1), |count| count.parse().ok())
}

impl CellContent {
    /// `None` if the tag is faulty.
    fn open(&mut self, tag: &BytesStart) -> Option<()> {
        match tag.local_name().as_ref() {
            "table" => {
                self.sheets.push(Sheet::new(attribute(tag, "name")?));
                self.row = 0;
            }
            "table-row" => self.row_repeats = repeats(tag, "number-rows-repeated")?,
            "table-cell" | "covered-table-cell" => {
                let value = match attribute(tag, "value-type").as_deref() {
                    Some("float" | "percentage" | "currency") => {
                        Some(sheet::number(attribute(tag, "value")?.parse().ok()?))
                    }
                    Some("boolean") => Some(attribute(tag, "boolean-value")?),
                    Some("date") => Some(format!("date {}", attribute(tag, "date-value")?)),
                    Some("time") => Some(format!("date {}", attribute(tag, "time-value")?)),
                    _ => None,
                };
                self.cells.push(OdsCell {
                    column: self.cells.last().map_or(0, |last| last.column.saturating_add(last.repeats)),
                    repeats: repeats(tag, "number-columns-repeated")?,
                    value,
                    shown: String::new(),
                    has_formula: attribute(tag, "formula").is_some(),
                });
            }
            "p" => {
                self.in_paragraph = true;
                self.show(" ");
            }
            "s" | "tab" | "line-break" => self.show(" "),
            "annotation" => self.in_comment = true,
            _ => {}
        }
        Some(())
    }

    fn show(&mut self, text: &str) {
        if let Some(cell) = self.cells.last_mut().filter(|_| self.in_paragraph && !self.in_comment) {
            cell.shown += text;
        }
    }

    fn close(&mut self, name: &str) -> Result<()> {
        match name {
            "p" => self.in_paragraph = false,
            "annotation" => self.in_comment = false,
            "table-row" => return self.end_row(),
            _ => {}
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        let rows = self.row..self.row.saturating_add(self.row_repeats);
        self.row = rows.end;
        let cells = std::mem::take(&mut self.cells);
        let Some(sheet) = self.sheets.last_mut() else { return Ok(()) };
        for cell in cells {
            let is_unsaved = cell.has_formula && cell.shown.is_empty();
            let text = cell.value.unwrap_or_else(|| if is_unsaved { UNSAVED.into() } else { sheet.text(cell.shown) });
            if text.trim().is_empty() || cell.repeats == 0 {
                continue;
            }
            sheet.expect(self.row_repeats.saturating_mul(cell.repeats))?;
            for row in rows.clone() {
                for column in cell.column..cell.column.saturating_add(cell.repeats) {
                    sheet.set(row, column, &text)?;
                }
            }
        }
        Ok(())
    }
}
