//! Reads and writes quoted text and numbers.

/// Returns the text between a literal's quotes, with escapes and doubled quotes resolved.
pub(crate) fn unquote(literal: &str) -> String {
    let mut chars = literal.chars();
    let quote = chars.next_back();
    chars.next();
    let mut text = String::with_capacity(literal.len());
    while let Some(char) = chars.next() {
        if char != '\\' && Some(char) != quote {
            text.push(char);
            continue;
        }
        match chars.next() {
            Some('n') => text.push('\n'),
            Some('r') => text.push('\r'),
            Some('t') => text.push('\t'),
            Some(escaped @ ('\\' | '\'' | '"')) => text.push(escaped),
            // An unknown escape stays as written.
            Some(other) => text.extend([char, other]),
            None => text.push(char),
        }
    }
    text
}

/// Returns the literal that [`unquote`] turns into `text`.
pub(crate) fn quote(text: &str, quote: char) -> String {
    let escaped = text
        .replace('\\', "\\\\")
        .replace('\n', "\\n")
        .replace('\r', "\\r")
        .replace(quote, &format!("\\{quote}"));
    format!("{quote}{escaped}{quote}")
}

/// Parses a decimal number. Unlike Rust's own parser, this rejects `inf` and `NaN`.
pub(crate) fn parse_decimal(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}
