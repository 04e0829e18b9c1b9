//! Turns lines into routes. A line with an error is read as it was most likely meant.

use std::ops::Range;

use offside_markup::hamlet::{is_space, is_upper};
use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::lines::{Line, Words, lines};
use super::path::{haskell_type, parse_path, type_error, without_braces};
use super::{
    Piece, PieceKind, Route, RouteError, RouteErrorKind, RouteKind, RouteTable, Word,
    is_http_method,
};
use crate::names::is_constructor;

pub(super) fn parse(text: &str, body: Range<usize>) -> RouteTable {
    let mut table = RouteTable::default();
    let mut parents: Vec<usize> = vec![];
    for line in lines(text, body) {
        let indent = line.indent();
        // Even a comment ends a block.
        while parents.last().is_some_and(|&parent| table.routes[parent].indent >= indent) {
            parents.pop();
        }
        let words = line.split();
        if let Some(comment) = &words.comment {
            table.comments.push(line.file_range(comment.clone()));
        }
        let mut parser = LineParser { line: &line, errors: vec![] };
        let route = parser.route(&words, parents.last().copied());
        // After a brace error the words are guesses, so other errors would mislead.
        match words.brace_error {
            Some(error) => table.errors.push(error),
            None => table.errors.append(&mut parser.errors),
        }
        let Some(route) = route else { continue };
        if route.kind == RouteKind::Parent {
            parents.push(table.routes.len());
        }
        table.routes.push(route);
    }
    check_names_and_parents(&mut table);
    table.errors.sort_by_key(|error| error.range.start);
    table
}

fn check_names_and_parents(table: &mut RouteTable) {
    let mut first_by_name = FxHashMap::default();
    for (index, route) in table.routes.iter().enumerate() {
        let mut report =
            |kind| table.errors.push(RouteError { kind, range: route.name_range.clone() });
        let first = *first_by_name.entry(&route.name).or_insert(index);
        if first != index {
            report(RouteErrorKind::DuplicateName { first });
        }
        let has_child = table.routes.get(index + 1).is_some_and(|next| next.parent == Some(index));
        // A line with methods was not meant as a parent, and has its own error.
        if route.kind == RouteKind::Parent && !has_child && route.dispatch.is_empty() {
            report(RouteErrorKind::EmptyParent);
        }
    }
}

/// Ranges in its methods' parameters are in the line.
struct LineParser<'a> {
    line: &'a Line,
    errors: Vec<RouteError>,
}

impl<'a> LineParser<'a> {
    fn text(&self, range: &Range<usize>) -> &'a str {
        &self.line.text[range.clone()]
    }

    fn report(&mut self, kind: RouteErrorKind, range: Range<usize>) {
        self.errors.push(self.line.error(kind, range));
    }

    fn route(&mut self, words: &Words, parent: Option<usize>) -> Option<Route> {
        let line = self.line;
        let Some((path_word, rest)) = words.words.split_first() else {
            if words.comment.is_none() {
                self.report(RouteErrorKind::BlankLine, 0..line.text.len());
            }
            return None;
        };
        let range = path_word.start..rest.last().unwrap_or(path_word).end;
        let mut rest = rest.to_vec();
        let is_parent = self.remove_colon(&mut rest, words.empty_word.is_some());
        let Some((name, rest)) = rest.split_first() else {
            self.errors.clear();
            self.report(RouteErrorKind::MissingName, path_word.clone());
            self.reject_foreign_comment(range);
            return None;
        };
        let path = parse_path(line, path_word.clone(), &mut self.errors);
        if !is_constructor(self.text(name)) {
            self.report(RouteErrorKind::InvalidName, name.clone());
        }
        let (attributes, dispatch): (Vec<_>, Vec<_>) =
            rest.iter().cloned().partition(|word| self.text(word).starts_with('!'));
        let kind = if is_parent {
            self.parent(&dispatch, words.empty_word.clone())
        } else {
            self.leaf(&dispatch, words.empty_word.clone())
        };
        self.check_multi_piece(&path.pieces, &kind);
        if !self.errors.is_empty() && self.reject_foreign_comment(range.clone()) {
            return None;
        }
        let mut dispatch: Vec<Word> = dispatch.into_iter().map(|word| line.word(word)).collect();
        if let Some(blanks) = words.empty_word.clone() {
            dispatch.push(Word { text: SmolStr::default(), range: line.file_range(blanks) });
        }
        Some(Route {
            name: self.text(name).into(),
            name_range: line.file_range(name.clone()),
            range: line.file_range(range),
            parent,
            arguments: arguments(&path.pieces, self.text(name), &kind),
            kind,
            path_range: line.file_range(path_word.clone()),
            pieces: path.pieces,
            may_overlap: path.may_overlap,
            dispatch,
            attributes: attributes.into_iter().map(|word| self.attribute(word)).collect(),
            indent: line.indent(),
        })
    }

    fn attribute(&self, word: Range<usize>) -> Word {
        Word { text: self.text(&word)[1..].into(), range: self.line.file_range(word) }
    }

    /// Replaces the line's errors with one, and returns true, if it looks like a comment.
    fn reject_foreign_comment(&mut self, range: Range<usize>) -> bool {
        let text = self.text(&range);
        if !["#", "//", "{-", "/*", ";"].iter().any(|marker| text.starts_with(marker)) {
            return false;
        }
        let first_word = text.split(is_space).next().unwrap_or_default();
        if first_word.strip_prefix("/*").is_some_and(|rest| !text.ends_with("*/") && rest != "*") {
            return false;
        }
        self.errors.clear();
        self.report(RouteErrorKind::ForeignComment, range);
        true
    }

    /// Removes a parent's colon from the words after the path, and returns whether there was one.
    fn remove_colon(&mut self, words: &mut Vec<Range<usize>>, has_empty_word: bool) -> bool {
        let has_colon = |word: &Range<usize>| self.text(word).ends_with(':');
        let Some(last) = words.last() else { return false };
        let last_is_attribute = self.text(last).starts_with('!');
        // Unless it makes the line a parent, a colon at the end of an attribute is part of it.
        let colon_is_text = last_is_attribute
            && (has_empty_word || !words[1..].iter().all(|word| self.text(word).starts_with('!')));
        let index = if has_colon(last) && !colon_is_text {
            words.len() - 1
        } else if has_colon(&words[0]) {
            0
        } else {
            return false;
        };
        words[index].end -= 1;
        let word = words[index].clone();
        if word.is_empty() || (index + 1 < words.len() && last_is_attribute) {
            self.report(RouteErrorKind::MisplacedColon, word.end..word.end + 1);
        }
        words.retain(|word| !word.is_empty());
        true
    }

    fn parent(&mut self, dispatch: &[Range<usize>], empty_word: Option<Range<usize>>) -> RouteKind {
        if let (Some(first), Some(last)) = (dispatch.first(), dispatch.last()) {
            self.report(RouteErrorKind::MethodsOnParent, first.start..last.end);
        }
        if let Some(blanks) = empty_word {
            self.report(RouteErrorKind::TrailingBlanks, blanks);
        }
        RouteKind::Parent
    }

    fn leaf(&mut self, dispatch: &[Range<usize>], empty_word: Option<Range<usize>>) -> RouteKind {
        let is_method = |text: &str| text.chars().all(is_upper);
        if !dispatch.iter().all(|word| is_method(self.text(word)))
            && !self.is_meant_as_methods(dispatch)
        {
            return self.subsite(dispatch, empty_word);
        }
        let mut methods = vec![];
        for word in dispatch {
            let text = self.text(word);
            if is_method(text) {
                methods.push(text.into());
                continue;
            }
            self.report(RouteErrorKind::InvalidMethod, word.clone());
            let names = text.split(|c: char| !c.is_alphabetic());
            methods.extend(
                names.filter(|name| is_http_method(name)).map(|name| name.to_uppercase().into()),
            );
        }
        if empty_word.is_some() {
            methods.push(SmolStr::default());
        }
        RouteKind::Handlers { methods }
    }

    /// Whether the first word contains a standard method. Yesod reads `GET post` as a subsite of
    /// the type `GET`, which no program defines, while `Options getOptions` may well be one.
    fn is_meant_as_methods(&self, dispatch: &[Range<usize>]) -> bool {
        let first = self.text(&dispatch[0]);
        if let [_, getter] = dispatch
            && is_constructor(first)
            && !first.chars().all(is_upper)
        {
            return is_http_method(first) && is_http_method(self.text(getter));
        }
        first.split(|c: char| !c.is_alphanumeric() && c != '.').any(is_http_method)
            || !first.contains(char::is_alphabetic)
    }

    fn subsite(
        &mut self,
        dispatch: &[Range<usize>],
        empty_word: Option<Range<usize>>,
    ) -> RouteKind {
        let site = self.text(&dispatch[0]);
        match (dispatch, empty_word) {
            ([site], None) => self.report(RouteErrorKind::MissingGetter, site.clone()),
            ([_, _], Some(blanks)) => self.report(RouteErrorKind::TrailingBlanks, blanks),
            ([_, _, third, ..], _) => {
                let end = dispatch[dispatch.len() - 1].end;
                self.report(RouteErrorKind::TextAfterSubsite, third.start..end);
            }
            _ => self.errors.extend(type_error(self.line, dispatch[0].clone(), site)),
        }
        RouteKind::Subsite { site: haskell_type(without_braces(site)) }
    }

    fn check_multi_piece(&mut self, pieces: &[Piece], kind: &RouteKind) {
        let Some(piece) = pieces.last().filter(|piece| piece.kind == PieceKind::Multi) else {
            return;
        };
        let kind = match kind {
            RouteKind::Handlers { .. } => return,
            RouteKind::Subsite { .. } => RouteErrorKind::MultiPieceInSubsite,
            RouteKind::Parent => RouteErrorKind::MultiPieceInParent,
        };
        self.errors.push(RouteError { kind, range: piece.range.clone() });
    }
}

fn arguments(pieces: &[Piece], name: &str, kind: &RouteKind) -> Vec<SmolStr> {
    let typed = pieces.iter().filter(|piece| piece.kind != PieceKind::Literal);
    let mut arguments: Vec<SmolStr> = typed.map(|piece| haskell_type(&piece.text)).collect();
    match kind {
        RouteKind::Handlers { .. } => {}
        RouteKind::Subsite { site } if site.contains(' ') && !site.starts_with('(') => {
            arguments.push(format_smolstr!("Route ({site})"));
        }
        RouteKind::Subsite { site } => arguments.push(format_smolstr!("Route {site}")),
        RouteKind::Parent => arguments.push(name.into()),
    }
    arguments
}
