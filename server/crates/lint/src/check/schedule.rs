//! Runs the checks of one language on a token, and skips those that another one hides.
//!
//! One mistake should get one diagnostic. When a tag is misread, for example, its attributes are not
//! the author's, and reporting them as unknown would be noise. Each [`Group`] declares the groups
//! that hide it, and the order in which they run follows from that alone.

use offside_markup::{Element, EndTag, Kind, Part};

use super::node::NodeContext;
use super::report::Report;

/// An entry point of a rule, by what it looks at.
#[derive(Clone, Copy)]
pub(crate) enum Check {
    /// Every token.
    Token(fn(NodeContext, &mut Report)),
    /// Every token in which the parser found an error.
    Faults(fn(NodeContext, &mut Report)),
    StartTag(fn(NodeContext, &Element, &mut Report)),
    /// Each attribute value of a start tag.
    Values(fn(NodeContext, &[Part], &mut Report)),
    EndTag(fn(NodeContext, &EndTag, &mut Report)),
    Text(fn(NodeContext, &[Part], &mut Report)),
    /// Reports nothing, but where it is true it hides other groups as if it had. This is for a
    /// mistake that is reported elsewhere.
    Condition(fn(NodeContext) -> bool),
}

/// Checks that are hidden together, and that hide others if one of them reports or asks for a
/// revisit.
pub(crate) struct Group {
    checks: &'static [Check],
    only_if: Option<fn(NodeContext) -> bool>,
    hidden_by: &'static [&'static Group],
}

impl Group {
    pub(crate) const fn of(checks: &'static [Check]) -> Group {
        Group { checks, only_if: None, hidden_by: &[] }
    }

    pub(crate) const fn only_if(self, condition: fn(NodeContext) -> bool) -> Group {
        Group { only_if: Some(condition), ..self }
    }

    /// Whatever hides one of `groups` hides this group too.
    pub(crate) const fn hidden_by(self, groups: &'static [&'static Group]) -> Group {
        Group { hidden_by: groups, ..self }
    }
}

/// The groups of one language, prepared so that a token meets only the checks for its kind.
pub(crate) struct Schedule {
    /// Indexed by [`TokenKind`], then by whether the token has faults.
    steps: [[Vec<Step>; 2]; 4],
}

#[derive(Clone, Copy, PartialEq)]
enum TokenKind {
    StartTag,
    EndTag,
    Text,
    Other,
}

/// One bit for each group of a schedule.
type GroupSet = u64;

#[derive(Clone)]
struct Step {
    group: &'static Group,
    checks: Vec<Check>,
    bit: GroupSet,
    hidden_by: GroupSet,
}

impl Schedule {
    /// Includes every group that one of `groups` is hidden by.
    pub(crate) fn new(groups: &[&'static Group]) -> Schedule {
        let mut all = Vec::new();
        for group in groups {
            add_after_its_hiders(group, &mut all);
        }
        let kinds = [TokenKind::StartTag, TokenKind::EndTag, TokenKind::Text, TokenKind::Other];
        let steps =
            kinds.map(|kind| [false, true].map(|has_faults| steps_for(&all, kind, has_faults)));
        Schedule { steps }
    }

    pub(crate) fn run(&self, node: NodeContext, report: &mut Report) {
        let kind = match node.at.kind() {
            Kind::Element(_) => TokenKind::StartTag,
            Kind::EndTag(_) => TokenKind::EndTag,
            Kind::Text(_) => TokenKind::Text,
            Kind::Root | Kind::Verbatim(_) | Kind::Control(_) | Kind::End => TokenKind::Other,
        };
        let has_faults = !node.at.faults().is_empty();
        let mut triggered: GroupSet = 0;
        for step in &self.steps[kind as usize][usize::from(has_faults)] {
            let is_hidden = triggered & step.hidden_by != 0;
            if is_hidden || step.group.only_if.is_some_and(|applies| !applies(node)) {
                continue;
            }
            for check in &step.checks {
                if check.run(node, report) {
                    triggered |= step.bit;
                }
            }
        }
    }
}

/// Returns the group's index in `steps`.
fn add_after_its_hiders(group: &'static Group, steps: &mut Vec<Step>) -> usize {
    if let Some(index) = steps.iter().position(|step| std::ptr::eq(step.group, group)) {
        return index;
    }
    let mut hidden_by = 0;
    for hider in group.hidden_by {
        let index = add_after_its_hiders(hider, steps);
        hidden_by |= steps[index].bit | steps[index].hidden_by;
    }
    assert!(steps.len() < GroupSet::BITS as usize, "a schedule has too many groups");
    steps.push(Step { group, checks: group.checks.to_vec(), bit: 1 << steps.len(), hidden_by });
    steps.len() - 1
}

fn steps_for(all: &[Step], kind: TokenKind, has_faults: bool) -> Vec<Step> {
    let mut steps = all.to_vec();
    for step in &mut steps {
        step.checks.retain(|check| check.looks_at(kind, has_faults));
    }
    steps.retain(|step| !step.checks.is_empty());
    steps
}

impl Check {
    fn looks_at(self, kind: TokenKind, has_faults: bool) -> bool {
        match self {
            Check::Token(_) | Check::Condition(_) => true,
            Check::Faults(_) => has_faults,
            Check::StartTag(_) | Check::Values(_) => kind == TokenKind::StartTag,
            Check::EndTag(_) => kind == TokenKind::EndTag,
            Check::Text(_) => kind == TokenKind::Text,
        }
    }

    /// Returns whether it triggered.
    fn run(self, node: NodeContext, report: &mut Report) -> bool {
        let notes_before = report.notes.len();
        match (self, node.at.node.kind()) {
            (Check::Condition(is_true), _) => return is_true(node),
            (Check::Token(check) | Check::Faults(check), _) => check(node, report),
            (Check::StartTag(check), Kind::Element(element)) => check(node, element, report),
            (Check::Values(check), Kind::Element(element)) => {
                for value in element.attributes.iter().filter_map(|it| it.value.as_ref()) {
                    check(node, &value.parts, report);
                }
            }
            (Check::EndTag(check), Kind::EndTag(tag)) => check(node, tag, report),
            (Check::Text(check), Kind::Text(parts)) => check(node, parts, report),
            _ => {}
        }
        report.notes.len() > notes_before
    }
}

#[cfg(test)]
mod tests {
    use offside_base::settings::OwnNames;
    use offside_base::{Rule, Severity};
    use offside_markup::{Dialect, Language, Reading, Template};

    use super::*;
    use crate::check::Ancestors;

    static RULE: Rule = Rule::new("malformed-tag", Severity::Hint, &[]);

    fn report_if_named<const LETTER: char>(_: NodeContext, element: &Element, report: &mut Report) {
        if element.name.contains(LETTER) {
            report.add(&RULE, 0..0, LETTER);
        }
    }

    static A: Group = Group::of(&[Check::StartTag(report_if_named::<'a'>)]);
    static B: Group = Group::of(&[Check::StartTag(report_if_named::<'b'>)]).hidden_by(&[&A]);
    static C: Group = Group::of(&[Check::StartTag(report_if_named::<'c'>)]).hidden_by(&[&B]);

    fn messages(groups: &[&'static Group], tag: &str) -> String {
        let dialect = Dialect::new(Language::Html, Reading::Standard);
        let template = Template::parse(tag, dialect);
        let node = NodeContext {
            at: template.root_at(0).child(0).unwrap(),
            dialect,
            ancestors: &Ancestors::of_top_level(),
            own_names: &OwnNames::default(),
        };
        let mut report = Report::default();
        Schedule::new(groups).run(node, &mut report);
        report.found().map(|found| found.message.as_str()).collect()
    }

    #[test]
    fn hiding_is_transitive_and_does_not_depend_on_the_listed_order() {
        for groups in [[&A, &B, &C], [&C, &B, &A], [&B, &C, &A]] {
            assert_eq!(messages(&groups, "<c>"), "c");
            assert_eq!(messages(&groups, "<bc>"), "b");
            assert_eq!(messages(&groups, "<ac>"), "a");
        }
    }
}
