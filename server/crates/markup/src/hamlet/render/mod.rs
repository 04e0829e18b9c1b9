//! Renders a template with JSON data to the page that Hamlet would produce, byte for byte.

mod data;
mod error;
mod evaluate;
mod functions;
mod interpolate;

use std::collections::HashSet;
use std::ops::Range;

use serde_json::Value;

use super::lines::lines_of;
use super::{Code, Line, LineKind, Newlines, expand_doctype};
use crate::dialect::Dialect;
use crate::kind::{
    Attribute, AttributeForm, Clause, Control, Element, Keyword, Kind, Part, PartKind, Verbatim,
};
use crate::rendered::Rendered;
use crate::tree::At;
use error::{EvalError, EvalErrorKind};
use evaluate::{EvalResult, Evaluator};

/// The limit that rendering exceeded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overrun {
    Size,
    Nesting,
}

/// Returns the page for `data`. `budget` limits both its size in bytes and the work.
///
/// If a value is missing, an interpolation is printed as written, a branch takes its first arm, and
/// a loop runs once. [`Rendered::unfilled`] lists what was missing.
pub fn render(
    root: At,
    dialect: Dialect,
    data: &Value,
    budget: usize,
) -> Result<Rendered, Overrun> {
    render_part(root, root, usize::MAX, dialect, data, budget)
}

/// Like [`render`], for the first `tokens` tokens of the node `at` in the template `root`.
pub fn render_part(
    root: At,
    at: At,
    tokens: usize,
    dialect: Dialect,
    data: &Value,
    budget: usize,
) -> Result<Rendered, Overrun> {
    let lines = lines_of(at.descendants().take(tokens.saturating_add(1)));
    let mut renderer = Renderer {
        lines: &lines,
        dialect,
        newlines: Newlines::of(root),
        evaluator: Evaluator::new(data, dialect.max_depth, budget),
        out: Rendered::default(),
        reported: HashSet::new(),
    };
    renderer.siblings(0..lines.len())?;
    if renderer.evaluator.is_over_budget() { Err(Overrun::Size) } else { Ok(renderer.out) }
}

struct Renderer<'a> {
    lines: &'a [Line<'a>],
    dialect: Dialect,
    newlines: Newlines,
    evaluator: Evaluator<'a>,
    out: Rendered,
    /// The ranges in `out.unfilled`, so that a loop reports each only once.
    reported: HashSet<Range<usize>>,
}

impl<'a> Renderer<'a> {
    fn push(&mut self, text: &str) {
        self.evaluator.spend(text.len());
        if !self.evaluator.is_over_budget() {
            self.out.text.push_str(text);
        }
    }

    fn report(&mut self, error: &EvalError) {
        if self.reported.insert(error.range.clone()) {
            self.out.unfilled.push(error.to_unfilled());
        }
    }

    /// Renders the lines with the indices in `range`.
    fn siblings(&mut self, range: Range<usize>) -> Result<(), Overrun> {
        // Whether the `$if` or `$maybe` before this line has taken one of its arms.
        let mut is_arm_taken = false;
        let mut index = range.start;
        while index < range.end {
            let line = &self.lines[index];
            self.evaluator.spend(1);
            if line.depth > self.dialect.max_depth {
                return Err(Overrun::Nesting);
            }
            match line.kind() {
                LineKind::Tag(element) => self.element(line, element)?,
                LineKind::Control(control) => {
                    is_arm_taken = self.control(line, control, is_arm_taken)?
                }
                LineKind::Text => self.text_line(line, range.end)?,
            }
            if self.evaluator.is_over_budget() {
                return Err(Overrun::Size);
            }
            index = line.held.end;
        }
        Ok(())
    }

    fn text_line(&mut self, line: &'a Line<'a>, siblings_end: usize) -> Result<(), Overrun> {
        self.tokens(std::iter::once(&line.first).chain(&line.rest));
        let next = self.lines[..siblings_end].get(line.held.end);
        if self.newlines != Newlines::Never
            && line.held.is_empty()
            && next.is_some_and(|next| next.keyword().is_none())
            && !line.adds_no_newline()
        {
            self.push("\n");
        }
        self.siblings(line.held.clone())
    }

    fn tokens(&mut self, tokens: impl Iterator<Item = &'a At<'a>>) {
        for &at in tokens {
            match at.node.kind() {
                Kind::Verbatim(Verbatim::Comment) => {}
                Kind::Verbatim(Verbatim::Doctype) => {
                    self.push(expand_doctype(at.text(), self.dialect.quoter));
                    self.push("\n");
                }
                Kind::Verbatim(_) | Kind::EndTag(_) => self.push(at.text()),
                _ => self.parts(at, at.node.text_parts()),
            }
        }
    }

    fn element(&mut self, line: &'a Line<'a>, element: &'a Element) -> Result<(), Overrun> {
        self.push("<");
        self.push(&element.name);
        self.out.elements.push((self.out.text.len(), line.first.range()));
        let element_count = self.out.elements.len();
        self.attributes(line.first, &element.attributes);
        if element.void && line.rest.is_empty() && line.held.is_empty() {
            self.push(if self.dialect.quoter.is_xhtml() { "/>" } else { ">" });
        } else {
            self.push(">");
            self.tokens(line.rest.iter());
            self.siblings(line.held.clone())?;
            self.push(&format!("</{}>", element.name));
        }
        if element.raw {
            self.out.elements.truncate(element_count);
        }
        if self.newlines == Newlines::Always && !line.adds_no_newline() {
            self.push("\n");
        }
        Ok(())
    }

    fn attributes(&mut self, at: At<'a>, attributes: &'a [Attribute]) {
        let (classes, mut others): (Vec<_>, Vec<_>) =
            attributes.iter().partition(|attribute| attribute.name == "class");
        self.class_attribute(at, classes);
        others.sort_by_key(|other| other.form == AttributeForm::Spread);
        for attribute in others {
            if attribute.form == AttributeForm::Spread {
                self.value_parts(at, attribute);
            } else if self.is_shown(at, attribute) {
                self.push(&format!(" {}", attribute.name));
                if attribute.value.is_some() {
                    self.push("=\"");
                    self.value_parts(at, attribute);
                    self.push("\"");
                }
            }
        }
    }

    /// Merges a tag's classes into one attribute, with the `.name` shortcuts first.
    fn class_attribute(&mut self, at: At<'a>, mut classes: Vec<&'a Attribute>) {
        classes.sort_by_key(|class| class.form != AttributeForm::Shortcut);
        let is_shown: Vec<bool> = classes.iter().map(|class| self.is_shown(at, class)).collect();
        if !is_shown.contains(&true) {
            return;
        }
        self.push(" class=\"");
        for (index, class) in classes.iter().enumerate() {
            if is_shown[index] {
                self.value_parts(at, class);
                // Hamlet writes this space even if the classes after it are hidden.
                if index + 1 < classes.len() {
                    self.push(" ");
                }
            }
        }
        self.push("\"");
    }

    fn value_parts(&mut self, at: At<'a>, attribute: &'a Attribute) {
        if let Some(value) = &attribute.value {
            self.parts(at, &value.parts);
        }
    }

    fn is_shown(&mut self, at: At<'a>, attribute: &'a Attribute) -> bool {
        attribute.condition.as_ref().is_none_or(|part| self.is_true(Code::of_part(at, part)))
    }

    /// Evaluates a condition. One that has no boolean value is reported, and counts as true.
    fn is_true(&mut self, code: Code<'a>) -> bool {
        let result = self.evaluator.evaluate(code).and_then(|value| {
            value.as_bool().ok_or_else(|| EvalError::wrong_type(code, "true or false", &value))
        });
        result.unwrap_or_else(|error| {
            self.report(&error);
            true
        })
    }

    fn parts(&mut self, at: At<'a>, parts: &'a [Part]) {
        for part in parts {
            if part.kind == PartKind::Text {
                self.push(&part.value);
                continue;
            }
            match self.interpolation(at, part) {
                Ok(html) => self.push(&html),
                Err(error) => {
                    self.report(&error);
                    if part.kind != PartKind::Attributes {
                        self.push(&interpolate::escape(at.slice(part.span)));
                    }
                }
            }
        }
    }

    fn interpolation(&mut self, at: At<'a>, part: &'a Part) -> Result<String, EvalError<'a>> {
        let code = Code::of_part(at, part);
        let value = self.evaluator.evaluate(code)?;
        interpolate::to_html(part.kind, &value).ok_or_else(|| {
            EvalError::wrong_type(code, interpolate::expected_type(part.kind), &value)
        })
    }

    /// Evaluates a clause's expression. An error is only reported once the value is used.
    fn lazy_value(&mut self, at: At<'a>, clause: Option<&Clause>) -> EvalResult<'a> {
        match clause.and_then(|clause| clause.expression) {
            Some(span) => self.evaluator.evaluate(Code::expression(at, span)),
            None => Err(EvalError::new(EvalErrorKind::MissingExpression, at.token_range())),
        }
    }

    /// Like [`Self::lazy_value`], but reports an error at once.
    fn required_value(&mut self, at: At<'a>, clause: Option<&Clause>) -> EvalResult<'a> {
        self.lazy_value(at, clause).inspect_err(|error| self.report(error))
    }

    /// Binds a pattern that has no alternative, so that a mismatch is an error.
    fn bind(&mut self, at: At<'a>, clause: Option<&Clause>, value: &EvalResult<'a>) {
        let Some(pattern) = pattern_of(at, clause) else { return };
        if !self.evaluator.try_bind(pattern, value) {
            let kind = EvalErrorKind::PatternMismatch(pattern.text);
            let error = EvalError::new(kind, pattern.range());
            self.report(&error);
            self.evaluator.try_bind(pattern, &Err(error));
        }
    }

    /// Renders a control line, and returns whether its branch has taken an arm by the end of it.
    fn control(
        &mut self,
        line: &'a Line<'a>,
        control: &Control,
        is_arm_taken: bool,
    ) -> Result<bool, Overrun> {
        let at = line.first;
        let clause = control.clauses.first();
        let outer_len = self.evaluator.scope_len();
        let is_shown = match control.keyword {
            Keyword::ElseIf | Keyword::Else | Keyword::Nothing if is_arm_taken => return Ok(true),
            Keyword::If | Keyword::ElseIf => clause
                .and_then(|clause| clause.expression)
                .is_none_or(|span| self.is_true(Code::expression(at, span))),
            Keyword::Maybe => {
                let value = self.required_value(at, clause);
                let is_just = !value.as_ref().is_ok_and(|value| value.is_null());
                if is_just {
                    self.bind(at, clause, &value);
                }
                is_just
            }
            Keyword::With => {
                for clause in &control.clauses {
                    let value = self.lazy_value(at, Some(clause));
                    self.bind(at, Some(clause), &value);
                }
                true
            }
            Keyword::Forall => return self.forall(line, clause).map(|()| true),
            Keyword::Case => return self.case(line, clause).map(|()| true),
            Keyword::Else
            | Keyword::Nothing
            | Keyword::Of
            | Keyword::Newline
            | Keyword::Unknown => true,
        };
        if is_shown {
            self.siblings(line.held.clone())?;
        }
        self.evaluator.truncate_scope(outer_len);
        Ok(is_shown)
    }

    fn forall(&mut self, line: &'a Line<'a>, clause: Option<&Clause>) -> Result<(), Overrun> {
        let items = match self.required_value(line.first, clause) {
            Ok(list) => data::items(&list).into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error)],
        };
        let outer_len = self.evaluator.scope_len();
        for item in items {
            self.bind(line.first, clause, &item);
            self.siblings(line.held.clone())?;
            self.evaluator.truncate_scope(outer_len);
        }
        Ok(())
    }

    fn case(&mut self, line: &'a Line<'a>, clause: Option<&Clause>) -> Result<(), Overrun> {
        let value = self.required_value(line.first, clause);
        let outer_len = self.evaluator.scope_len();
        let mut index = line.held.start;
        while let Some(arm) = self.lines[..line.held.end].get(index) {
            let clause = arm.first.node.control().and_then(|control| control.clauses.first());
            let pattern = pattern_of(arm.first, clause);
            if pattern.is_none_or(|pattern| self.evaluator.try_bind(pattern, &value)) {
                self.siblings(arm.held.clone())?;
                self.evaluator.truncate_scope(outer_len);
                return Ok(());
            }
            index = arm.held.end;
        }
        self.report(&EvalError::new(EvalErrorKind::NoMatchingArm, line.first.token_range()));
        Ok(())
    }
}

fn pattern_of<'a>(at: At<'a>, clause: Option<&Clause>) -> Option<Code<'a>> {
    Some(Code::pattern(at, clause?.pattern?))
}
