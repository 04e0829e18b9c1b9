//! Turns lines into messages.

use std::ops::Range;

use offside_markup::hamlet::{Form, StandaloneInterpolation, is_name_char, is_space};
use offside_text::spelling::closest;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Interpolation, MAX_DEPTH, Message, MessageError, MessageErrorKind, MessageFile, Parameter,
};
use crate::names::is_qualified_constructor;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// How many unused parameters of a message are compared with its other variables.
const MAX_SPELLING_CANDIDATES: usize = 16;

pub(super) fn parse(text: &str) -> MessageFile {
    let mut parser = Parser { text, file: MessageFile::default() };
    let mut start = 0;
    if text.starts_with(BYTE_ORDER_MARK) {
        start = BYTE_ORDER_MARK.len();
        parser.report(MessageErrorKind::ByteOrderMark, 0..start);
    }
    // A carriage return alone does not end a line.
    for line in text[start..].split('\n') {
        parser.line(parser.trim(start..start + line.len()));
        start += line.len() + 1;
    }
    parser.file.errors.sort_by_key(|error| error.range.start);
    parser.file
}

struct Parser<'a> {
    text: &'a str,
    file: MessageFile,
}

impl Parser<'_> {
    fn report(&mut self, kind: MessageErrorKind, range: Range<usize>) {
        self.file.errors.push(MessageError { kind, range });
    }

    fn trim(&self, range: Range<usize>) -> Range<usize> {
        let rest = self.text[range.clone()].trim_start_matches(is_space);
        let start = range.end - rest.len();
        start..start + rest.trim_end_matches(is_space).len()
    }

    fn words(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let mut words = vec![];
        let mut rest = self.trim(range);
        while !rest.is_empty() {
            let len = self.text[rest.clone()].find(is_space).unwrap_or(rest.len());
            words.push(rest.start..rest.start + len);
            rest = self.trim(rest.start + len..rest.end);
        }
        words
    }

    fn line(&mut self, range: Range<usize>) {
        let line = &self.text[range.clone()];
        if line.is_empty() {
            return;
        }
        if line.starts_with('#') {
            return self.file.comments.push(range);
        }
        if ["--", "//", "{-", "/*", ";"].iter().any(|marker| line.starts_with(marker)) {
            return self.report(MessageErrorKind::ForeignComment, range);
        }
        let Some(colon) = line.find(':').map(|index| range.start + index) else {
            return self.report(MessageErrorKind::MissingColon, range);
        };
        let words = self.words(range.start..colon);
        let Some((name, parameters)) = words.split_first() else {
            return self.report(MessageErrorKind::MissingName, colon..colon + 1);
        };
        let text = self.trim(colon + 1..range.end);
        let mut message = Message {
            name: self.text[name.clone()].into(),
            name_range: name.clone(),
            range,
            parameters: self.parameters(name.end, parameters),
            interpolations: self.interpolations(text.clone()),
            text,
        };
        self.resolve_variables(&mut message);
        self.add(message);
    }

    fn add(&mut self, message: Message) {
        if !message.name.chars().all(is_name_char) {
            self.report(MessageErrorKind::InvalidName, message.name_range.clone());
        }
        if let Some(first) = self.file.get(&message.name) {
            let kind = MessageErrorKind::DuplicateMessage { first: first.name_range.clone() };
            self.report(kind, message.name_range.clone());
        } else {
            self.file.by_name.insert(message.name.clone(), self.file.messages.len());
        }
        self.file.messages.push(message);
    }

    fn parameters(&mut self, name_end: usize, words: &[Range<usize>]) -> Vec<Parameter> {
        let mut parameters = vec![];
        let mut fields = FxHashSet::default();
        let mut previous_end = name_end;
        let mut words = words.iter().cloned().peekable();
        while let Some(word) = words.next() {
            let text = &self.text[word.clone()];
            let (name, type_name) = match text.split_once('@') {
                Some((name, type_name)) => (name, Some(type_name)),
                None => (text, None),
            };
            let at = word.start + name.len();
            let parameter = Parameter {
                name: name.into(),
                name_range: word.start..at,
                type_name: type_name.map(Into::into),
                uses: vec![],
            };
            let blank_before = name.is_empty() && !parameters.is_empty();
            let detached_type = words.next_if(|_| type_name == Some(""));
            if blank_before || detached_type.is_some() {
                let start = if blank_before { previous_end } else { at };
                let end = detached_type.map_or(at + 1, |word| word.start);
                self.report(MessageErrorKind::SpacedAt, start..end);
            } else if name.is_empty() || !name.chars().all(is_name_char) {
                self.report(MessageErrorKind::InvalidParameter, word.clone());
            } else if type_name.is_some_and(|name| name != "()" && !is_qualified_constructor(name))
            {
                self.report(MessageErrorKind::InvalidType, at..word.end);
            } else if !fields.insert(parameter.field_suffix()) {
                self.report(MessageErrorKind::DuplicateParameter, word.start..at);
            }
            previous_end = word.end;
            if !name.is_empty() {
                parameters.push(parameter);
            }
        }
        parameters
    }

    fn interpolations(&mut self, range: Range<usize>) -> Vec<Interpolation> {
        let line = &self.text[..range.end];
        let mut interpolations = vec![];
        let mut offset = range.start;
        while let Some(len) = line[offset..].find("#{") {
            let read = StandaloneInterpolation::read(line, offset + len, MAX_DEPTH);
            offset = read.range.end;
            if let Some((refusal, range)) = read.error {
                self.report(MessageErrorKind::Interpolation(refusal), range);
            }
            interpolations.push(Interpolation { range: read.range, code: read.code });
        }
        interpolations
    }

    /// Records the uses of each parameter, and reports those that cannot work.
    fn resolve_variables(&mut self, message: &mut Message) {
        let by_name: FxHashMap<&str, usize> = (message.parameters.iter().enumerate())
            .map(|(index, parameter)| (&self.text[parameter.name_range.clone()], index))
            .collect();
        let mut free_variables = vec![];
        for interpolation in &message.interpolations {
            let Some(root) = interpolation.expression(self.text) else { continue };
            let base = interpolation.code.start;
            // shakespeare renames parameters in applications only.
            let mut hidden_until = 0;
            for expression in root.walk() {
                let range = base + expression.range.start..base + expression.range.end;
                let name = match expression.form {
                    Form::Name(name) | Form::Enclosed(name) => name,
                    Form::List(_) | Form::Tuple(_) | Form::Fields(..) => {
                        hidden_until = hidden_until.max(range.end);
                        continue;
                    }
                    _ => continue,
                };
                if let Some(&index) = by_name.get(name) {
                    if range.start < hidden_until {
                        self.report(MessageErrorKind::HiddenParameter, range.clone());
                    }
                    message.parameters[index].uses.push(range);
                } else if expression.variable().is_some() {
                    free_variables.push(range);
                }
            }
        }
        self.check_spelling(&message.parameters, free_variables);
    }

    /// Any other variable may be defined in Haskell, so only near misses are errors.
    fn check_spelling(&mut self, parameters: &[Parameter], variables: Vec<Range<usize>>) {
        let unused = parameters.iter().filter(|parameter| parameter.uses.is_empty());
        let unused: Vec<&Parameter> = unused.take(MAX_SPELLING_CANDIDATES).collect();
        for range in variables {
            let names = unused.iter().map(|parameter| parameter.name.as_str());
            let Some(name) = closest(&self.text[range.clone()], names) else { continue };
            if let Some(parameter) = unused.iter().find(|parameter| parameter.name == name) {
                let parameter = parameter.name_range.clone();
                self.report(MessageErrorKind::MisspeltParameter { parameter }, range);
            }
        }
    }
}
