//! What one cell of a table, or one item of a list, looks like. Nothing here computes a number.

/// Stands for a narrow or no-break space after a digit, which may mark thousands.
pub const GROUP_SPACE: char = '\u{a0}';

/// Whether `text` is an integer whose digits this mark parts into thousands.
pub fn is_grouped(text: &str, mark: char) -> bool {
    let mut groups = text.trim_start_matches(['-', '+']).split(mark);
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let leads = groups
        .next()
        .is_some_and(|first| (1..=3).contains(&first.len()) && is_digits(first) && !first.starts_with('0'));
    leads && text.contains(mark) && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// Whether it is digits alone. They need none of the rules for marks, which are slow on a long term.
pub fn is_natural(text: &str) -> bool {
    !text.is_empty() && text.bytes().fold(true, |are_digits, byte| are_digits & byte.is_ascii_digit())
}

/// Whether it is written like a number, with either decimal mark. Nothing is computed.
pub fn is_numeric(text: &str) -> bool {
    let text = text.trim().trim_start_matches(['-', '+']);
    if is_natural(text) {
        return true;
    }
    if let Some(digits) = text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        return !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = exponent.trim_start_matches(['-', '+']);
    let parts = |part: &str| {
        let (units, fraction) = part.rsplit_once(['.', ',']).unwrap_or((part, ""));
        let is_digits = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
        let grouped = [',', '.', ' ', '\'', GROUP_SPACE].into_iter().any(|mark| is_grouped(units, mark));
        part.bytes().any(|byte| byte.is_ascii_digit()) && is_digits(fraction) && (grouped || is_digits(units))
    };
    !exponent.is_empty() && exponent.bytes().all(|byte| byte.is_ascii_digit()) && mantissa.splitn(2, '/').all(parts)
}

/// A truth value, as most languages print one.
pub fn truth(text: &str) -> Option<bool> {
    match text {
        "True" | "true" | "TRUE" | "np.True_" => Some(true),
        "False" | "false" | "FALSE" | "np.False_" => Some(false),
        _ => None,
    }
}

/// The level of a logic analyser's channel, if it is known.
pub fn level(text: &str) -> Option<bool> {
    truth(text).or((text == "0" || text == "1").then_some(text == "1"))
}

/// Whether it is written like a term: a number or a truth value.
pub fn is_term(text: &str) -> bool {
    is_numeric(text) || truth(text).is_some()
}

/// Two hex digits, or `0x` and one or two.
pub fn hex_byte(cell: &str) -> Option<u8> {
    let digits = cell.strip_prefix("0x").or(cell.strip_prefix("0X")).or((cell.len() == 2).then_some(cell))?;
    let is_byte = digits.len() <= 2 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    u8::from_str_radix(digits, 16).ok().filter(|_| is_byte)
}

/// Whether it is how a person or a program marks a term as missing.
pub fn is_missing(text: &str) -> bool {
    matches!(text, "?" | "None" | "null" | "NA" | "<NA>" | "NaN" | "nan" | "missing")
}

/// Whether the text starts with a spreadsheet's error, which must not pass for a comment.
///
/// In any language that is `#` and a word in capitals that ends in `!` or `?` (`#DIV/0!`, `#¡VALOR!`, `#NAME?`), or one
/// that fills its cell (`#N/A`, `#NV`, `#GETTING_DATA`), or a cell too narrow for its number (`####`).
pub fn is_spreadsheet_error(text: &str) -> bool {
    const UNMARKED: [&str; 5] = ["NV", "GETTING_DATA", "SAKNAS", "BRAK", "YOK"];
    let Some(rest) = text.strip_prefix('#') else { return false };
    let end = rest.find([',', ';', '\t', '\n', '|', ']', '"']).unwrap_or(rest.len());
    let cell = rest[..end].trim_end();
    let in_name = |c: char| c.is_uppercase() || "/_.0\u{a1}\u{bf}".contains(c);
    let (name, after) = cell.split_at(cell.find(|c| !in_name(c)).unwrap_or(cell.len()));
    let is_word = name.chars().filter(|c| c.is_uppercase()).count() >= 2;
    let is_marked = after.starts_with(['!', '?']) || name.contains('/');
    let fills_cell = after.is_empty() && (rest[end..].starts_with([',', ';', '\t']) || UNMARKED.contains(&name));
    let is_narrow = cell.len() > 1 && cell.bytes().all(|byte| byte == b'#') && rest[end..].starts_with([',', ';']);
    is_narrow
        || (is_word
            && (is_marked
                || (fills_cell && !rest[end..].trim_start_matches([',', ';', '\t']).starts_with(char::is_alphabetic))))
}

/// Whether a cell that is no number still looks more like a faulty term than like the name of a column.
pub fn is_faulty_term(text: &str) -> bool {
    const MISSING: [&str; 14] =
        ["nan", "inf", "infinity", "na", "na>", "n/a", "n.a.", "null", "none", "nil", "missing", "undefined", "", "?"];
    let bare = text.trim_start_matches(['-', '+', '(', '~', '<', '>', '$']).to_lowercase();
    let as_digit = |c: char| c.is_numeric() || "lo.,)".contains(c);
    let is_mistyped = bare.contains(char::is_numeric) && bare.chars().all(as_digit);
    // LibreOffice writes its errors as `Err:502`.
    let is_error = is_spreadsheet_error(text) || bare.starts_with("err:");
    !text.is_empty() && (MISSING.contains(&bare.as_str()) || is_mistyped || is_error)
}
