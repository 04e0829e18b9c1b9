//! Names the declaration around an offset.

use super::layout::TopLevel;
use super::tree::{BlockKind, Kind, Siblings};

/// Returns the name of the top-level function or instance method that contains `offset`.
pub fn function_at(text: &str, offset: usize) -> Option<&str> {
    let mut top_level = TopLevel::new(text, 0);
    while let Some(mut items) = top_level.next_items() {
        if let Some(item) = items.find(|item| offset < item.end) {
            let is_instance = item.children.starts_with("instance");
            let function =
                if is_instance { method_at(item.children, offset)? } else { item.children };
            let name = function.first().filter(|it| it.kind == Kind::Variable)?;
            return Some(&text[name.name_range()]);
        }
    }
    None
}

fn method_at(mut instance: Siblings, offset: usize) -> Option<Siblings> {
    let mut methods = instance.find(|it| it.kind == Kind::Block(BlockKind::Declarations))?.children;
    Some(methods.find(|method| offset < method.end)?.children)
}

#[test]
fn an_offset_is_in_a_function_or_a_method() {
    let text = "module A where\nf x = g 1\n  where g = 2\n\
        instance C T where\n  m = [q|\nn = 3|]\n  o = do\n    4\n(a, b) = 5\n";
    let names = ["1", "2", "3", "4", "5"].map(|it| function_at(text, text.find(it).unwrap()));
    assert_eq!(names, [Some("f"), Some("f"), Some("m"), Some("o"), None]);
}
