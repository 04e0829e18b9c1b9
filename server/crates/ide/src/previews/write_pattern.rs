//! Code actions in a sample, which write a pattern for the node at the cursor.

use std::path::PathBuf;

use offside_base::{Context, Document, FileType};
use offside_query::sample::Node;
use offside_query::{Language, write};
use offside_runner::read_sample;
use offside_text::display::printable;
use offside_text::position::{Location, Points};

use super::sample_path;
use crate::data::{Action, ActionKind};

/// New files are numbered up to this: `query.xcerpt`, `query2.xcerpt`, and so on.
const MAX_FILE_NUMBER: usize = 99;

/// How a program in one language is created.
struct NewProgram {
    language: Language,
    /// The indefinite article for the language's name.
    article: &'static str,
    file_stem: &'static str,
    extension: &'static str,
    preamble: &'static str,
}

const NEW_PROGRAMS: [NewProgram; 3] = [
    NewProgram {
        language: Language::Curry { is_literate: false },
        article: "an",
        // A module's name starts with a capital letter.
        file_stem: "Query",
        extension: "curry",
        preamble: "import XML\nimport XCuery\n\n",
    },
    NewProgram {
        language: Language::Xcerpt,
        article: "an",
        file_stem: "query",
        extension: "xcerpt",
        preamble: "",
    },
    NewProgram {
        language: Language::Clpflex,
        article: "a",
        file_stem: "query",
        extension: "clpflex",
        preamble: "",
    },
];

/// Returns an action for each language. It adds a query to an open program that uses the sample, or
/// else to a new file next to the sample.
pub(super) fn actions(cx: Context, offset: usize) -> Vec<Action> {
    if !can_be_sample(cx.document.file_type()) {
        return Vec::new();
    }
    let mut users = cx.files.users_of_sample(cx.document.path());
    if users.is_empty() {
        return Vec::new();
    }
    users.sort_by(|a, b| a.path().cmp(b.path()));
    NEW_PROGRAMS.iter().filter_map(|program| action(cx, offset, program, &users)).collect()
}

fn can_be_sample(file_type: FileType) -> bool {
    match file_type {
        FileType::Xml | FileType::LayoutXml => true,
        FileType::LayoutHtml
        | FileType::Curry
        | FileType::LiterateCurry
        | FileType::Hamlet
        | FileType::Haskell
        | FileType::Xcerpt
        | FileType::Clpflex
        | FileType::Json
        | FileType::Settings
        | FileType::Routes
        | FileType::Messages => false,
    }
}

fn action(cx: Context, offset: usize, new: &NewProgram, users: &[Document]) -> Option<Action> {
    let language = new.language;
    let node =
        read_sample(cx, cx.document.path(), language.is_curry()).ok()?.sample.node_at(offset);
    // Comparing the names treats literate Curry as Curry.
    let user = users.iter().find(|user| {
        user.file_type().pattern_language().is_some_and(|it| it.name() == language.name())
    });
    let file = match user {
        Some(user) => user.path().to_owned(),
        None => unused_path(cx, new)?,
    };
    let mut sample = sample_path::relative(file.parent()?, cx.document.path())?;
    if language.is_curry() {
        sample = sample_path::for_comment(&sample);
    }

    let file_name = printable(&file.file_name()?.to_string_lossy());
    let title =
        format!("Write {} {} pattern for this in {file_name}", new.article, language.name());
    let mut action = Action::new(title, ActionKind::Rewrite, Vec::new());
    if let Some(user) = user {
        action.other_edits.push(append_query(user, &node, &sample)?);
    } else {
        let query = write::query_for(language, &node, &sample, "");
        action.new_file = Some((file, format!("{}{query}", new.preamble)));
    }
    Some(action)
}

fn append_query(program: &Document, node: &Node, sample: &str) -> Option<(Location, String)> {
    let text = program.text();
    let query = write::query_for(program.file_type().pattern_language()?, node, sample, &text);
    let gap = if text.is_empty() || text.ends_with(['\n', '\r']) { "\n" } else { "\n\n" };
    let end = Points::new(&text).location(program.path(), text.len()..text.len());
    Some((end, format!("{gap}{query}").replace('\n', program.line_break())))
}

/// Returns a path next to the sample at which no file exists.
fn unused_path(cx: Context, new: &NewProgram) -> Option<PathBuf> {
    let NewProgram { file_stem, extension, .. } = new;
    let numbered = (2..=MAX_FILE_NUMBER).map(|number| format!("{file_stem}{number}.{extension}"));
    std::iter::once(format!("{file_stem}.{extension}"))
        .chain(numbered)
        .map(|name| cx.resolve(&name))
        .find(|path| !cx.files.exists(path))
}
