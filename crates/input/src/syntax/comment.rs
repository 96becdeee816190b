//! Comments, as the usual languages write them.

use super::cell::is_spreadsheet_error;

/// What opens and closes each kind of comment. A Markdown fence counts as one.
pub const COMMENTS: [(&str, &str); 6] =
    [("#", "\n"), ("//", "\n"), ("%", "\n"), ("```", "\n"), ("/*", "*/"), ("(*", "*)")];

/// The length of the comment that starts `text`, without the line end after it.
pub fn comment_len(text: &str) -> Option<usize> {
    let (opening, closing) = COMMENTS.iter().find(|(opening, _)| text.starts_with(opening))?;
    let end = text[opening.len()..].find(closing).map(|end| opening.len() + end + closing.trim_end().len());
    Some(end.unwrap_or(text.len())).filter(|_| !is_spreadsheet_error(text))
}

/// Whether a line is neither empty nor a comment.
pub fn is_content(line: &str) -> bool {
    !line.trim().is_empty() && comment_len(line.trim()) != Some(line.trim().len())
}
