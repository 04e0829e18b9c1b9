//! The page that Hamlet gives, byte for byte.

use std::collections::HashSet;
use std::fmt::Write;
use std::ops::Range;

use serde_json::Value;

use super::evaluate::{Evaluator, Outcome, items, unfilled};
use super::lines::lines_of;
use super::scope::Code;
use super::{Line, LineKind, Newlines, functions};
use crate::{
    At, Attribute, AttributeForm, Clause, Control, Dialect, Element, Keyword, Kind, Part, PartKind,
    Rendered, Unfilled, Verbatim,
};

const HTML5: &str = "<!DOCTYPE html>";
const XHTML_STRICT: &str = "<!DOCTYPE html PUBLIC \"-//W3C//DTD XHTML 1.0 Strict//EN\" \
                            \"http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd\">";
const XHTML_1_1: &str = "<!DOCTYPE html PUBLIC \"-//W3C//DTD XHTML 1.1//EN\" \
                         \"http://www.w3.org/TR/xhtml11/DTD/xhtml11.dtd\">";

/// What may follow `$doctype`, and what it stands for.
pub const DOCTYPES: [(&str, &str); 4] =
    [("5", HTML5), ("html", HTML5), ("1.1", XHTML_1_1), ("strict", XHTML_STRICT)];

/// The limit that rendering passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overrun {
    Size,
    Nesting,
}

/// The page for `data`, where `budget` bounds both its bytes and the work.
///
/// Where a value is missing, an interpolation stands as written, a branch takes its first arm and
/// a loop one round; [`Rendered::unfilled`] says what was missing.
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
    let mut page = Page {
        lines: &lines,
        dialect,
        newlines: Newlines::of(root),
        evaluator: Evaluator::new(data, dialect.max_depth, budget),
        out: Rendered::default(),
        reported: HashSet::new(),
    };
    page.siblings(0..lines.len())?;
    if page.evaluator.budget == 0 { Err(Overrun::Size) } else { Ok(page.out) }
}

/// The doctype that a line of this text stands for.
pub(crate) fn doctype(text: &str, dialect: Dialect) -> &str {
    let name = match text {
        "!!!" if dialect.quoter.is_xhtml() => Some("strict"),
        "!!!" => Some("5"),
        _ => text.strip_prefix("$doctype "),
    };
    DOCTYPES.iter().find(|known| Some(known.0) == name).map_or(text, |known| known.1)
}

type Done = Result<(), Overrun>;

struct Page<'a> {
    lines: &'a [Line<'a>],
    dialect: Dialect,
    newlines: Newlines,
    evaluator: Evaluator<'a>,
    out: Rendered,
    reported: HashSet<Range<usize>>,
}

impl<'a> Page<'a> {
    fn push(&mut self, text: &str) {
        self.evaluator.spend(text.len());
        if self.evaluator.budget > 0 {
            self.out.text.push_str(text);
        }
    }

    fn report(&mut self, why: Unfilled) {
        if self.reported.insert(why.range.clone()) {
            self.out.unfilled.push(why);
        }
    }

    fn siblings(&mut self, range: Range<usize>) -> Done {
        // Whether the `$if` or `$maybe` before this line has shown one of its arms.
        let (mut index, mut is_settled) = (range.start, false);
        while index < range.end {
            let line = &self.lines[index];
            self.evaluator.spend(1);
            if line.depth > self.dialect.max_depth {
                return Err(Overrun::Nesting);
            }
            match line.kind() {
                LineKind::Tag(element) => self.element(line, element)?,
                LineKind::Control(control) => {
                    is_settled = self.control(line, control, is_settled)?
                }
                LineKind::Text => self.text_line(line, range.end)?,
            }
            if self.evaluator.budget == 0 {
                return Err(Overrun::Size);
            }
            index = line.held.end;
        }
        Ok(())
    }

    fn text_line(&mut self, line: &'a Line<'a>, siblings_end: usize) -> Done {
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
                    self.push(doctype(at.text(), self.dialect));
                    self.push("\n");
                }
                Kind::Verbatim(_) | Kind::EndTag(_) => self.push(at.text()),
                _ => self.parts(at, at.node.text_parts()),
            }
        }
    }

    fn element(&mut self, line: &'a Line<'a>, element: &'a Element) -> Done {
        self.push("<");
        self.push(&element.name);
        self.out.elements.push((self.out.text.len(), line.first.range()));
        let known = self.out.elements.len();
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
            self.out.elements.truncate(known);
        }
        if self.newlines == Newlines::Always && !line.adds_no_newline() {
            self.push("\n");
        }
        Ok(())
    }

    fn attributes(&mut self, at: At<'a>, attributes: &'a [Attribute]) {
        let (mut classes, mut others): (Vec<_>, Vec<_>) =
            attributes.iter().partition(|attribute| attribute.name == "class");
        classes.sort_by_key(|class| class.form != AttributeForm::Shortcut);
        others.sort_by_key(|other| other.form == AttributeForm::Spread);
        let shown: Vec<bool> = classes.iter().map(|class| self.is_shown(at, class)).collect();
        if shown.contains(&true) {
            self.push(" class=\"");
            for (index, class) in classes.iter().enumerate().filter(|(index, _)| shown[*index]) {
                self.parts(at, class.value.as_ref().map_or(&[], |value| &value.parts));
                self.push(if index + 1 < classes.len() { " " } else { "" });
            }
            self.push("\"");
        }
        for attribute in others {
            match &attribute.value {
                Some(value) if attribute.form == AttributeForm::Spread => {
                    self.parts(at, &value.parts)
                }
                _ if !self.is_shown(at, attribute) => {}
                Some(value) => {
                    self.push(&format!(" {}=\"", attribute.name));
                    self.parts(at, &value.parts);
                    self.push("\"");
                }
                None => self.push(&format!(" {}", attribute.name)),
            }
        }
    }

    fn is_shown(&mut self, at: At<'a>, attribute: &'a Attribute) -> bool {
        attribute.condition.as_ref().is_none_or(|part| self.holds(Code::of_part(at, part)))
    }

    fn holds(&mut self, code: Code<'a>) -> bool {
        let truth = self.evaluator.evaluate(code).and_then(|value| {
            value.as_bool().ok_or_else(|| wrong_type(code, "true or false", &value))
        });
        truth.map_err(|why| self.report(why)).unwrap_or(true)
    }

    fn parts(&mut self, at: At<'a>, parts: &'a [Part]) {
        for part in parts {
            if part.kind == PartKind::Text {
                self.push(&part.value);
                continue;
            }
            let code = Code::of_part(at, part);
            let filled = self.evaluator.evaluate(code).and_then(|value| {
                interpolated(part.kind, &value).map_err(|wanted| wrong_type(code, wanted, &value))
            });
            match filled {
                Ok(text) => self.push(&text),
                Err(why) => {
                    self.report(why);
                    if part.kind != PartKind::Attributes {
                        self.push(&escaped(at.slice(part.span)));
                    }
                }
            }
        }
    }

    /// The clause's value. With `is_needed`, that it is missing is reported at once.
    fn value_of(&mut self, at: At<'a>, clause: Option<&Clause>, is_needed: bool) -> Outcome<'a> {
        let outcome = match clause.and_then(|clause| clause.expression) {
            Some(span) => self.evaluator.evaluate(Code::of_span(at, span, false)),
            None => {
                Err(Unfilled { range: at.token_range(), reason: "no expression is given".into() })
            }
        };
        if let Some(why) = outcome.as_ref().err().filter(|_| is_needed) {
            self.report(why.clone());
        }
        outcome
    }

    fn fits(&mut self, at: At<'a>, clause: Option<&Clause>, value: &Outcome<'a>) -> bool {
        let pattern = clause.and_then(|clause| clause.pattern);
        pattern.is_none_or(|span| self.evaluator.bind(Code::of_span(at, span, true), value))
    }

    /// Binds a pattern that has no alternative.
    fn bind(&mut self, at: At<'a>, clause: Option<&Clause>, value: &Outcome<'a>) {
        if let Some(span) = clause.and_then(|clause| clause.pattern)
            && !self.fits(at, clause, value)
        {
            let code = Code::of_span(at, span, true);
            let why = unfilled(code, format!("the value does not fit the pattern `{}`", code.text));
            self.report(why.clone());
            self.fits(at, clause, &Err(why));
        }
    }

    /// True if the chain of arms that this line belongs to has now shown one.
    fn control(
        &mut self,
        line: &'a Line<'a>,
        control: &Control,
        is_settled: bool,
    ) -> Result<bool, Overrun> {
        let (at, clause, mark) = (line.first, control.clauses.first(), self.evaluator.mark());
        let is_shown = match control.keyword {
            Keyword::ElseIf | Keyword::Else | Keyword::Nothing if is_settled => return Ok(true),
            Keyword::If | Keyword::ElseIf => clause
                .and_then(|clause| clause.expression)
                .is_none_or(|span| self.holds(Code::of_span(at, span, false))),
            Keyword::Maybe => {
                let value = self.value_of(at, clause, true);
                let is_just = !value.as_ref().is_ok_and(|value| value.is_null());
                if is_just {
                    self.bind(at, clause, &value);
                }
                is_just
            }
            Keyword::With => {
                for clause in &control.clauses {
                    let value = self.value_of(at, Some(clause), false);
                    self.bind(at, Some(clause), &value);
                }
                true
            }
            Keyword::Forall => return self.forall(line, clause).map(|()| true),
            Keyword::Case => return self.case(line, clause).map(|()| true),
            _ => true,
        };
        if is_shown {
            self.siblings(line.held.clone())?;
        }
        self.evaluator.unbind_to(mark);
        Ok(is_shown)
    }

    fn forall(&mut self, line: &'a Line<'a>, clause: Option<&Clause>) -> Done {
        let rounds = match self.value_of(line.first, clause, true) {
            Ok(list) => items(&list).into_iter().map(Ok).collect(),
            Err(why) => vec![Err(why)],
        };
        let mark = self.evaluator.mark();
        for item in rounds {
            self.bind(line.first, clause, &item);
            self.siblings(line.held.clone())?;
            self.evaluator.unbind_to(mark);
        }
        Ok(())
    }

    fn case(&mut self, line: &'a Line<'a>, clause: Option<&Clause>) -> Done {
        let (value, mark) = (self.value_of(line.first, clause, true), self.evaluator.mark());
        let mut index = line.held.start;
        while let Some(arm) = self.lines[..line.held.end].get(index) {
            let clause = arm.first.node.control().and_then(|control| control.clauses.first());
            if self.fits(arm.first, clause, &value) {
                self.siblings(arm.held.clone())?;
                self.evaluator.unbind_to(mark);
                return Ok(());
            }
            index = arm.held.end;
        }
        self.report(Unfilled {
            range: line.first.token_range(),
            reason: "no `$of` fits the value".into(),
        });
        Ok(())
    }
}

fn wrong_type(code: Code, wanted: &str, value: &Value) -> Unfilled {
    let found = match value {
        Value::Null => "null",
        Value::Bool(_) => "a boolean",
        Value::Number(_) => "a number",
        Value::String(_) => "a string",
        Value::Array(_) => "a list",
        Value::Object(_) => "an object",
    };
    unfilled(code, format!("`{}` must be {wanted}, but is {found}", code.text.trim()))
}

fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\'' => out.push_str("&#39;"),
            _ => out.push(c),
        }
    }
    out
}

/// What the interpolation writes, or what its value should have been.
fn interpolated(kind: PartKind, value: &Value) -> Result<String, &'static str> {
    match kind {
        PartKind::Node => value.as_str().map(String::from).ok_or("a string of HTML"),
        PartKind::Attributes => {
            let pairs = pairs(value).ok_or("a pair of strings or a list of such pairs")?;
            Ok(pairs
                .iter()
                .map(|(name, value)| format!(" {name}=\"{}\"", escaped(value)))
                .collect())
        }
        PartKind::UrlWithQuery => {
            url_with_query(value).map(|url| escaped(&url)).ok_or("an address and a list of pairs")
        }
        _ => functions::text(value).map(|text| escaped(&text)).ok_or("text, a number or a boolean"),
    }
}

fn pair(value: &Value) -> Option<(&str, &str)> {
    match value.as_array()?.as_slice() {
        [name, value] => name.as_str().zip(value.as_str()),
        _ => None,
    }
}

fn pairs(value: &Value) -> Option<Vec<(&str, &str)>> {
    pair(value).map(|one| vec![one]).or_else(|| value.as_array()?.iter().map(pair).collect())
}

/// The query is the application's to write; this is how Yesod does.
fn url_with_query(value: &Value) -> Option<String> {
    let [url, query] = value.as_array()?.as_slice() else { return None };
    let mut out = String::from(url.as_str()?);
    let encode = |out: &mut String, text: &str| {
        for byte in text.bytes() {
            if byte.is_ascii_alphanumeric() || b"-_.~".contains(&byte) {
                out.push(byte as char);
            } else {
                let _ = write!(out, "%{byte:02X}");
            }
        }
    };
    for (index, (name, value)) in pairs(query)?.into_iter().enumerate() {
        out.push(if index == 0 { '?' } else { '&' });
        encode(&mut out, name);
        if !value.is_empty() {
            out.push('=');
            encode(&mut out, value);
        }
    }
    Some(out)
}
