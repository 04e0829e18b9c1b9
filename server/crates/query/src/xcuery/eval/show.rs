//! Curry's `show`.

use super::compare::Class;
use super::{Eval, Machine, ill_typed, unsupported};
use crate::Value;
use crate::xcuery::syntax::ascii_literal;

/// Outside this range, Curry compilers differ in how they print a float.
const PLAIN_FLOATS: std::ops::Range<f64> = 0.1..1e7;

impl Machine<'_> {
    pub(super) fn show(&self, value: &Value) -> Eval<String> {
        self.budget.step()?;
        match value {
            Value::Text(text) => Ok(quoted(text)),
            Value::Char(char) => Ok(ascii_literal(char.encode_utf8(&mut [0; 4]), '\'')),
            Value::List(items) => Ok(format!("[{}]", self.show_items(items)?)),
            Value::Tuple(fields) => Ok(format!("({})", self.show_items(fields)?)),
            Value::Float(number) if *number != 0.0 && !PLAIN_FLOATS.contains(&number.abs()) => {
                unsupported("`show` of a float that compilers print differently")
            }
            Value::Int(_) | Value::Float(_) | Value::Bool(_) => Ok(value.to_string()),
            Value::Constructor(term) => {
                let (name, fields) = &**term;
                self.derived_index(name, Class::Show)?;
                let mut shown = name.to_string();
                for field in fields {
                    shown.push(' ');
                    shown.push_str(&self.show_argument(field)?);
                }
                Ok(shown)
            }
            _ => self.show_xml(value),
        }
    }

    /// Adds parentheses around an application or a negative number.
    fn show_argument(&self, value: &Value) -> Eval<String> {
        let shown = self.show(value)?;
        let is_delimited =
            matches!(value, Value::Text(_) | Value::Char(_) | Value::List(_) | Value::Tuple(_));
        Ok(if !is_delimited && shown.contains([' ', '-']) { format!("({shown})") } else { shown })
    }

    fn show_items(&self, items: &[Value]) -> Eval<String> {
        let shown = items.iter().map(|item| self.show(item)).collect::<Eval<Vec<_>>>()?;
        Ok(shown.join(","))
    }

    fn show_xml(&self, node: &Value) -> Eval<String> {
        if let Some(text) = node.as_text() {
            return Ok(format!("XText {}", quoted(text)));
        }
        let Some(name) = node.name() else { return ill_typed() };
        let attributes: Vec<_> = node
            .attributes()
            .map(|(key, value)| format!("({},{})", quoted(key), quoted(value)))
            .collect();
        let children = self.show_items(&node.children().collect::<Vec<_>>())?;
        Ok(format!("XElem {} [{}] [{children}]", quoted(name), attributes.join(",")))
    }
}

fn quoted(text: &str) -> String {
    ascii_literal(text, '"')
}
