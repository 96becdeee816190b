//! The packets on one line of a log, without what rtl_433, URH or a serial terminal wrote around them.

use std::borrow::Cow;

/// Whether this is the start of what rtl_433 prints, in which only some lines hold packets.
pub fn is_of_rtl_433(head: &str) -> bool {
    head.contains("bitbuffer") || head.lines().any(|line| line.contains("codes") && !rows(line).is_empty())
}

/// Each row such as `{25}abcdef8`.
fn rows(line: &str) -> Vec<&str> {
    let row = |(start, _): (usize, &str)| {
        let (count, rest) = line[start + 1..].split_once('}')?;
        let digits = rest.bytes().take_while(u8::is_ascii_hexdigit).count();
        (count.parse::<usize>().is_ok() && digits > 0).then(|| &line[start..start + count.len() + 2 + digits])
    };
    line.match_indices('{').filter_map(row).collect()
}

pub fn packets(line: &str, is_of_rtl_433: bool) -> Vec<Cow<'_, str>> {
    let own = rows(line);
    if own.len() > 1 || (own.len() == 1 && line.contains("codes")) {
        return own.into_iter().map(Cow::Borrowed).collect();
    }
    let is_analysed_row = line.trim_start().starts_with('[') && line.contains('}');
    if is_of_rtl_433 && own.is_empty() && !is_analysed_row {
        return Vec::new();
    }
    let line = after_time(line);
    vec![plain_bytes(line.rfind("[Pause:").map_or(line, |pause| &line[..pause]))]
}

/// Without a date, a time of day, and an arrow or a direction after them.
fn after_time(line: &str) -> &str {
    fn bare(word: &str) -> &str {
        word.trim_matches(['[', ']', '(', ')', '<', '>', ':', ','])
    }
    let has_shape = |word: &str, shape: &str| {
        let fits = |(own, wanted): (u8, u8)| if wanted == b'0' { own.is_ascii_digit() } else { own == wanted };
        word.len() >= shape.len() && word.bytes().zip(shape.bytes()).all(fits)
    };
    // Three bytes with colons look like a time, but have nothing after them, and four have a third colon.
    let is_time = |word: &str| has_shape(bare(word), "00:00:00") && bare(word).matches(':').count() == 2;
    let is_date = |word: &str| has_shape(bare(word), "0000-00-00") && bare(word).matches('-').count() <= 3;
    let is_direction = |word: &str| {
        ["->", "<-", "<", ">", "<<", ">>"].contains(&word) || ["rx", "tx"].contains(&bare(word).to_lowercase().as_str())
    };
    let mut rest = line.trim();
    while let Some((word, later)) = rest.split_once(char::is_whitespace) {
        if !is_time(word) && !is_date(word) && !is_direction(word) {
            break;
        }
        rest = later.trim_start();
    }
    if rest.len() == line.trim().len() { line } else { rest }
}

/// Bytes that are each written as `[AA]`, `<AA>`, `{AA}`, `$AA` or `AAh`, as plain hex.
fn plain_bytes(line: &str) -> Cow<'_, str> {
    let marks = ['[', ']', '<', '>', '{', '}', '$', 'h'];
    let count = line.matches(marks).count();
    let bytes =
        || line.split(|c: char| c.is_whitespace() || c == ',' || marks.contains(&c)).filter(|byte| !byte.is_empty());
    let are_marked = count > 1 && count >= bytes().count();
    match are_marked && bytes().all(|byte| byte.len() == 2 && byte.bytes().all(|digit| digit.is_ascii_hexdigit())) {
        true => bytes().collect::<Vec<_>>().join(" ").into(),
        false => line.into(),
    }
}
