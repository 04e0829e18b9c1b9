//! Curry's `show`.

use super::{Eval, Machine, ill_typed, outside};
use crate::Value;
use crate::xcuery::syntax::CONTROL_NAMES;

/// `text` as a Curry literal between `quote`s, in ASCII.
pub(crate) fn literal(text: &str, quote: char) -> String {
    let mut shown = String::from(quote);
    let mut chars = text.chars().peekable();
    while let Some(char) = chars.next() {
        let code = u32::from(char) as usize;
        match char {
            _ if char == quote || char == '\\' => shown.extend(['\\', char]),
            ' '..='~' => shown.push(char),
            '\x07'..='\r' => shown.extend(['\\', char::from(b"abtnvfr"[code - 7])]),
            '\x7f' => shown.push_str("\\DEL"),
            _ => {
                shown.push('\\');
                shown.push_str(
                    &CONTROL_NAMES.get(code).map_or(code.to_string(), |it| it.to_string()),
                );
                let would_join = |next: &char| match char {
                    '\x0e' => *next == 'H',
                    _ => code > 127 && next.is_ascii_digit(),
                };
                if chars.peek().is_some_and(would_join) {
                    shown.push_str("\\&");
                }
            }
        }
    }
    shown.push(quote);
    shown
}

impl Machine<'_> {
    /// As an argument, what has spaces or a sign stands in parentheses.
    pub(super) fn show(&self, value: &Value, is_argument: bool) -> Eval<String> {
        self.budget.step()?;
        let all = |values: &[Value], is_argument, separator| {
            let shown = values.iter().map(|value| self.show(value, is_argument));
            Ok::<_, super::Halt>(shown.collect::<Eval<Vec<_>>>()?.join(separator))
        };
        let shown = match value {
            Value::Text(text) => return Ok(literal(text, '"')),
            Value::Char(char) => return Ok(literal(char.encode_utf8(&mut [0; 4]), '\'')),
            Value::List(items) => return Ok(format!("[{}]", all(items, false, ",")?)),
            Value::Tuple(fields) => return Ok(format!("({})", all(fields, false, ",")?)),
            Value::Float(number) if *number != 0.0 && !(0.1..1e7).contains(&number.abs()) => {
                return outside("`show` of a float that compilers print differently");
            }
            Value::Int(_) | Value::Float(_) | Value::Bool(_) => value.to_string(),
            Value::Constructor(term) => {
                self.check_derived(&term.0, "Show")?;
                format!("{} {}", term.0, all(&term.1, true, " ")?).trim_end().to_owned()
            }
            _ => match (value.as_text(), value.name()) {
                (Some(text), _) => format!("XText {}", literal(text, '"')),
                (_, Some(name)) => {
                    let pair =
                        |(key, value)| format!("({},{})", literal(key, '"'), literal(value, '"'));
                    let attributes: Vec<_> = value.attributes().map(pair).collect();
                    let children = all(&value.children().collect::<Vec<_>>(), false, ",")?;
                    format!("XElem {} [{}] [{children}]", literal(name, '"'), attributes.join(","))
                }
                _ => return ill_typed(),
            },
        };
        Ok(if is_argument && shown.contains([' ', '-']) { format!("({shown})") } else { shown })
    }
}
