//! Message files, as shakespeare 2.0.30 reads them.

mod error;
mod folder;
mod parser;
#[cfg(test)]
mod tests;

use std::ops::Range;

use offside_markup::hamlet::Expression;
use offside_text::display::capitalized;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

pub use self::error::{MessageError, MessageErrorKind};
pub use self::folder::{USUAL_FOLDER, USUAL_MAIN_LANGUAGE, is_in_usual_folder, language_of};

/// How deeply an interpolated expression may nest.
const MAX_DEPTH: usize = 64;

/// Ranges are byte offsets in the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MessageFile {
    /// In source order.
    pub messages: Vec<Message>,
    /// The lines that start with `#`, trimmed.
    pub comments: Vec<Range<usize>>,
    /// What is wrong whichever language the file is for, in source order.
    pub errors: Vec<MessageError>,
    /// The index of the first message with each name.
    by_name: FxHashMap<SmolStr, usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// As written, so without `Msg`.
    pub name: SmolStr,
    pub name_range: Range<usize>,
    /// The whole line, trimmed.
    pub range: Range<usize>,
    pub parameters: Vec<Parameter>,
    /// What follows the colon, without leading whitespace.
    pub text: Range<usize>,
    pub interpolations: Vec<Interpolation>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub name: SmolStr,
    pub name_range: Range<usize>,
    pub type_name: Option<SmolStr>,
    /// Where the message's interpolations mention it.
    pub uses: Vec<Range<usize>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interpolation {
    /// With `#{` and `}`.
    pub range: Range<usize>,
    /// What is between the braces.
    pub code: Range<usize>,
}

impl MessageFile {
    /// Parses a file. A line with an error still yields a message if it has a name and a colon.
    pub fn parse(text: &str) -> MessageFile {
        parser::parse(text)
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Returns the first message called `name`, which is written without `Msg`.
    pub fn get(&self, name: &str) -> Option<&Message> {
        self.messages.get(*self.by_name.get(name)?)
    }
}

impl Message {
    /// Returns the range of the name and the parameters.
    pub fn head(&self) -> Range<usize> {
        let end = self.parameters.last().map_or(self.name_range.end, |last| last.range().end);
        self.name_range.start..end
    }

    /// Returns the ranges of the text around the interpolations. Some may be empty.
    pub fn literals(&self) -> impl Iterator<Item = Range<usize>> {
        let ranges = self.interpolations.iter().map(|interpolation| &interpolation.range);
        let starts = [self.text.start].into_iter().chain(ranges.clone().map(|range| range.end));
        let ends = ranges.map(|range| range.start).chain([self.text.end]);
        starts.zip(ends).map(|(start, end)| start..end)
    }
}

impl Parameter {
    /// Returns the range of the name, with the `@` and the type if there are any.
    pub fn range(&self) -> Range<usize> {
        self.name_range.start..self.type_range().map_or(self.name_range.end, |range| range.end)
    }

    pub fn type_range(&self) -> Option<Range<usize>> {
        let start = self.name_range.end + 1;
        Some(start..start + self.type_name.as_ref()?.len())
    }

    /// Returns how the name of its record field ends, which is the same for `who` and `Who`.
    pub fn field_suffix(&self) -> String {
        capitalized(&self.name)
    }
}

impl Interpolation {
    /// Parses the code in the file's `text`. The expression's ranges count from `code.start`.
    pub fn expression<'a>(&self, text: &'a str) -> Option<Expression<'a>> {
        Expression::parse(&text[self.code.clone()], MAX_DEPTH)
    }
}
