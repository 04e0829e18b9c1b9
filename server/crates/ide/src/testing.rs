//! Helpers for the tests of actions.

use offside_fixture::Fixture;

/// Returns the text after the action whose title starts with `title`, if it is offered at the marks.
pub(crate) fn rewritten(name: &str, marked: &str, title: &str) -> Option<String> {
    let fixture = Fixture::new(name, marked);
    let actions = crate::actions(fixture.cx(), fixture.range.clone());
    let action = actions.iter().find(|action| action.title.starts_with(title))?;
    Some(fixture.after(&action.edits))
}
