//! Checked fixes, choosing a sample, and writing a pattern for a node of one.

use std::ops::Range;
use std::path::{Component, Path, PathBuf};

use offside_lint::query_diagnostic;
use offside_query::{Language, printable, write};

use super::{Report, Session};
use crate::{Action, ActionKind, Context, Document, FileType, Points, TextEdit};

/// The nearest files are offered as samples, and no more than this.
const MOST_CHOICES: usize = 12;

pub(super) fn in_program(session: &Session, range: Range<usize>) -> Vec<Action> {
    let touches = |other: &Range<usize>| other.start <= range.end && range.start <= other.end;
    let comment = session
        .sample_comments()
        .iter()
        .find(|it| touches(&session.cx().document.line_range(it.value.start)));
    let below =
        |value: &Range<usize>| session.queries().iter().position(|it| it.head.start > value.end);
    let query = comment
        .and_then(|it| below(&it.value))
        .or(session.query_at(range.start))
        .or(session.query_at(range.end));
    let Some(query) = query.filter(|_| session.cx().document.block_at(range.start).is_none())
    else {
        return Vec::new();
    };
    let report = session.report(query);

    let mut actions = Vec::new();
    if let Some(why_not) = &report.why_not
        && let Some(fix) = &why_not.fix
        && let Some(diagnostic) = query_diagnostic(session, &report)
    {
        let kind = ActionKind::QuickFix { diagnostic, is_preferred: true };
        let title = fix.title[..1].to_uppercase() + &fix.title[1..];
        actions.push(Action::new(
            printable(&title),
            kind,
            vec![TextEdit::replace(fix.range.clone(), &fix.text)],
        ));
    }
    let is_asked = comment.is_some() || touches(&report.query.head) || report.problem().is_some();
    if is_asked && !report.outcome.is_constant {
        actions.extend(choices(session, &report, comment.map(|it| it.value.clone())));
    }
    actions
}

/// One action for each file nearby, which names it in `comment` or in a comment for the rule.
fn choices(session: &Session, report: &Report, comment: Option<Range<usize>>) -> Vec<Action> {
    let (cx, folder) = (session.cx(), session.cx().resolve(""));
    let mut files = cx.files.glob(&folder, "**/*.{xml,oxml}");
    if files.is_empty() {
        files = cx.files.glob(cx.settings_folder.unwrap_or(&folder.join("..")), "**/*.{xml,oxml}");
    }
    files.retain(|path| {
        !report.samples().iter().any(|it| Path::new(it.loaded.sample.name()) == path)
    });
    files.sort_by_key(|path| path.components().count());

    let mut comments = session.sample_comments().iter();
    let own = comment.or_else(|| {
        Some(comments.find(|it| it.rule.as_ref() == Some(&report.query.range))?.value.clone())
    });
    let diagnostic = report.problem().and_then(|_| query_diagnostic(session, report));
    let kind = diagnostic.map_or(ActionKind::Rewrite, |diagnostic| ActionKind::QuickFix {
        diagnostic,
        is_preferred: false,
    });
    let choice = |path: &PathBuf| {
        let name = relative(&folder, path)?;
        let edit = match &own {
            Some(value) => TextEdit::replace(value.clone(), quoted(&name)),
            None => comment_above(session, report.query.range.start, &quoted(&name)),
        };
        Some(Action::new(format!("Use {name} as the sample"), kind.clone(), vec![edit]))
    };
    files.iter().filter_map(choice).take(MOST_CHOICES).collect()
}

fn quoted(name: &str) -> String {
    if name.contains([' ', ',']) { format!("\"{name}\"") } else { name.to_owned() }
}

fn comment_above(session: &Session, offset: usize, sample: &str) -> TextEdit {
    let document = session.cx().document;
    let line = document.line_range(offset);
    let written = session.text()[line.clone()].trim_start_matches('\u{feff}');
    let margin = &written[..written.len() - written.trim_start_matches([' ', '\t', '>']).len()];
    let marker = session.language().comment_marker();
    TextEdit::insert(
        line.end - written.len(),
        format!("{margin}{marker} sample: {sample}{}", document.line_break()),
    )
}

/// The path from `folder` to `file`, unless it could not be written on one line of a program.
fn relative(folder: &Path, file: &Path) -> Option<String> {
    let shared = folder
        .components()
        .zip(file.components())
        .take_while(|(left, right)| left == right)
        .count();
    let up =
        folder.components().skip(shared).filter(|it| *it != Component::CurDir).map(|_| Some(".."));
    let down = file.components().skip(shared).map(|it| it.as_os_str().to_str());
    let path = up.chain(down).collect::<Option<Vec<_>>>()?.join("/");
    (printable(&path) == path && !path.contains('"')).then_some(path)
}

/// For each language, an action that adds a query to an open program that uses the sample, or else
/// to a new file beside the sample.
pub(super) fn in_sample(cx: Context, offset: usize) -> Vec<Action> {
    let path = cx.document.path();
    let is_xml = matches!(cx.document.file_type(), FileType::Xml | FileType::LayoutXml);
    let mut users = if is_xml { cx.files.users_of_sample(path) } else { Vec::new() };
    users.sort_by(|left, right| left.path().cmp(right.path()));
    if users.is_empty() {
        return Vec::new();
    }
    let action = |(language, extension): (Language, &str)| {
        let speaks = |user: &Document| {
            user.file_type().pattern_language().filter(|it| it.name() == language.name())
        };
        let user = users.iter().find_map(|user| Some((user, speaks(user)?)));
        let node =
            offside_runner::read_sample(cx, path, language.is_curry()).ok()?.sample.node_at(offset);
        let file = user
            .map_or_else(|| unused_name(cx, extension), |(user, _)| Some(user.path().to_owned()))?;
        let sample = relative(file.parent()?, path)?;
        let sample = if language.is_curry() { quoted(&sample) } else { sample };
        let title = format!(
            "Write {} pattern for this in {}",
            with_article(language),
            printable(&file.file_name()?.to_string_lossy())
        );
        let mut action = Action::new(title, ActionKind::Rewrite, Vec::new());
        match user {
            Some((user, language)) => {
                let text = user.text();
                let gap =
                    if text.is_empty() || text.ends_with(['\n', '\r']) { "\n" } else { "\n\n" };
                let query = format!("{gap}{}", write::query_for(language, &node, &sample, &text));
                let end = Points::new(&text).location(file, text.len()..text.len());
                action.other_edits.push((end, query.replace('\n', user.line_break())));
            }
            None => {
                let imports =
                    if language.is_curry() { "import XML\nimport XCuery\n\n" } else { "" };
                action.new_file = Some((
                    file,
                    imports.to_owned() + &write::query_for(language, &node, &sample, ""),
                ));
            }
        }
        Some(action)
    };
    let curry = Language::Curry { is_literate: false };
    [(curry, "curry"), (Language::Xcerpt, "xcerpt"), (Language::Clpflex, "clpflex")]
        .into_iter()
        .filter_map(action)
        .collect()
}

fn with_article(language: Language) -> String {
    format!("{} {}", if language == Language::Clpflex { "a" } else { "an" }, language.name())
}

/// A file beside the sample that does not exist yet, named as a Curry module must be.
fn unused_name(cx: Context, extension: &str) -> Option<PathBuf> {
    let stem = if extension == "curry" { "Query" } else { "query" };
    let numbers =
        std::iter::once(String::new()).chain((2..100).map(|number: u8| number.to_string()));
    numbers
        .map(|number| cx.resolve(&format!("{stem}{number}.{extension}")))
        .find(|path| !cx.files.exists(path))
}
