//! Fixtures: text with marks on a line of their own under the line that they mark.
//!
//! A line of only spaces and `|` puts the cursor before the character above the bar. One of only
//! spaces and `^` selects the characters above them; a second such line ends the selection.

use std::ops::Range;
use std::path::Path;

use crate::settings::Settings;
use crate::{Context, Document, FileType, NoFiles, TextEdit};

pub(crate) struct Fixture {
    pub document: Document,
    pub settings: Settings,
    pub range: Range<usize>,
}

impl Fixture {
    /// `name` gives the file type. One line break at the start of `marked` is dropped.
    pub(crate) fn new(name: &str, marked: &str) -> Fixture {
        let (mut text, mut range, mut above) = (String::new(), None::<Range<usize>>, 0);
        for line in marked.strip_prefix('\n').unwrap_or(marked).split_inclusive('\n') {
            let marks = line.trim();
            if marks != "|" && (marks.is_empty() || marks.contains(|c| c != '^')) {
                above = text.len();
                text.push_str(line);
                continue;
            }
            let column = line.len() - line.trim_start().len();
            let offset =
                |n| text[above..].char_indices().nth(n).map_or(text.len(), |(i, _)| above + i);
            let end = offset(column + marks.matches('^').count());
            range = Some(range.map_or(offset(column), |first| first.start)..end);
        }
        let (settings, file_type) =
            (Settings::default(), FileType::of_path(Path::new(name)).unwrap());
        Fixture {
            document: Document::new(name, file_type, &text, &settings),
            settings,
            range: range.unwrap_or(0..0),
        }
    }

    pub(crate) fn cx(&self) -> Context<'_> {
        Context {
            document: &self.document,
            settings: &self.settings,
            settings_folder: None,
            files: &NoFiles,
        }
    }

    pub(crate) fn offset(&self) -> usize {
        self.range.start
    }

    pub(crate) fn after(&self, edits: &[TextEdit]) -> String {
        TextEdit::apply_all(&self.document.text(), edits)
    }
}

/// The text after the action whose title starts with `title`, if it is offered at the marks.
pub(crate) fn rewritten(name: &str, marked: &str, title: &str) -> Option<String> {
    let fixture = Fixture::new(name, marked);
    let actions = crate::actions(fixture.cx(), fixture.range.clone());
    actions
        .iter()
        .find(|action| action.title.starts_with(title))
        .map(|action| fixture.after(&action.edits))
}
