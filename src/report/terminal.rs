//! Lays a report's parts out as plain text.

use super::parts::{Part, TextPieces, TextTable};
use super::prose::Word;
use lincomp_core::Result;

/// Where the text does not go to a terminal, sentences are wrapped at this width, and tables not at all.
const USUAL_WIDTH: usize = 100;
/// A column with less room than this is not wrapped.
const LEAST_ROOM: usize = 24;
pub const INDENT: &str = "  ";

/// `width` is the terminal's.
pub fn text(parts: &[Part], width: Option<usize>, word: Word) -> Result<String> {
    laid_out(parts, width, word).iter().map(TextPieces::joined).collect()
}

/// The same text, a piece at a time.
pub fn pieces(parts: &[Part], width: Option<usize>, word: Word) -> impl Iterator<Item = Result<String>> + use<> {
    laid_out(parts, width, word).into_iter().flat_map(|all| (0..all.count).map(move |number| (all.piece)(number)))
}

fn laid_out(parts: &[Part], width: Option<usize>, word: Word) -> Vec<TextPieces> {
    let sentences =
        |text: &str| wrapped(text, 0, width.map_or(USUAL_WIDTH, |width| width.clamp(LEAST_ROOM, USUAL_WIDTH)));
    let mut text = String::new();
    let mut done = Vec::new();
    let mut is_opening = true;
    for part in parts {
        let continues_opening =
            is_opening && matches!(part, Part::Answer(_) | Part::Formula(..) | Part::Certainty(_) | Part::Doubt(_));
        let is_first = text.is_empty() && done.is_empty();
        if !continues_opening && !is_first {
            text.push('\n');
        }
        is_opening = continues_opening;
        text += &match part {
            Part::Answer(sentence) | Part::Certainty(sentence) | Part::Doubt(sentence) | Part::Input(sentence) => {
                sentences(sentence)
            }
            Part::Formula(lines, _) => {
                lines.iter().map(|line| wrapped(line, INDENT.len(), width.unwrap_or(usize::MAX))).collect()
            }
            Part::Paragraph(message) | Part::Referral(message) => sentences(&message.worded(word)),
            Part::Alternative(sentence, model) => sentences(&format!(
                "{sentence} {} shows it.",
                word(lincomp_core::Setting { name: "model", value: Some(&model.to_string()) })
            )),
            Part::Table(table) => {
                let legend = if table.legend.is_empty() { String::new() } else { format!("({})", table.legend) };
                sentences(&table.caption) + &columns(table, width) + &sentences(&legend)
            }
            Part::Commands(caption, lines) => {
                sentences(caption) + &lines.iter().map(|line| format!("{INDENT}{line}\n")).collect::<String>()
            }
            Part::Chart(lines) | Part::Verbatim(lines) => lines.clone(),
            Part::Stream(pieces) => {
                done.extend([TextPieces::of(std::mem::take(&mut text)), pieces.clone()]);
                continue;
            }
        };
    }
    done.push(TextPieces::of(text));
    done
}

/// Lines of at most `width` characters, where the spaces allow. Those after the first are indented.
fn wrapped(text: &str, indent: usize, width: usize) -> String {
    if text.len() <= width {
        return if text.is_empty() { String::new() } else { format!("{text}\n") };
    }
    let margin = " ".repeat(indent);
    let options = textwrap::Options::new(width).break_words(false).word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(text, options.subsequent_indent(&margin)) + "\n"
}

/// Indented, with each column as wide as its widest cell. In a terminal, the last column wraps.
fn columns(table: &TextTable, width: Option<usize>) -> String {
    let rows = || [&table.header].into_iter().filter(|header| !header.is_empty()).chain(&table.rows);
    let widest =
        |column: usize| rows().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows().next().map_or(0, Vec::len)).map(widest).collect();
    let last_start = widths.iter().rev().skip(1).map(|width| width + INDENT.len()).sum::<usize>() + INDENT.len();
    let width = width.filter(|&width| width >= last_start + LEAST_ROOM).unwrap_or(usize::MAX);
    let line = |row: &Vec<String>| {
        let padded = |(cell, width): (&String, &usize)| {
            format!("{INDENT}{cell}{}", " ".repeat((width - cell.chars().count()).min(USUAL_WIDTH)))
        };
        wrapped(row.iter().zip(&widths).map(padded).collect::<String>().trim_end(), last_start, width)
    };
    rows().map(line).collect()
}
