//! Tests of the Haskell reader.

mod module;
mod robustness;
mod scope;

use super::{Definition, DefinitionKind};

/// Returns a line for each definition: its kind and name, the text at its range, and its signature.
pub(crate) fn describe_definitions(text: &str, definitions: &[Definition]) -> String {
    let mut lines = String::new();
    for Definition { name, kind, range, signature } in definitions {
        lines += &match kind {
            DefinitionKind::Value => format!("value {name}"),
            DefinitionKind::Constructor => format!("constructor {name}"),
            DefinitionKind::Field { constructor } => format!("field {constructor}.{name}"),
        };
        if text[range.clone()] != **name {
            lines += &format!(" at `{}`", &text[range.clone()]);
        }
        if let Some(signature) = signature {
            lines += &format!(": `{}`", &text[signature.clone()]);
        }
        lines.push('\n');
    }
    lines
}
