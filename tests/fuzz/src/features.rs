//! Asks every feature about a document, and checks that the answers fit it.

use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, LazyLock};

use offside_ide::settings::Settings;
use offside_ide::{self as ide, Context, Document, FileError, Files, Target, TextEdit};
use offside_query::sample::{self, Loaded, Options};

const SAMPLE: &str = "<contacts><entry id='1'><name>Ada</name><phone>1</phone></entry><entry><name>Bo</name>é</entry></contacts>";

pub(crate) static SETTINGS: LazyLock<Settings> = LazyLock::new(|| {
    let mut settings = Settings::default();
    settings.limits.preview_time = std::time::Duration::from_millis(5);
    settings.limits.preview_matches = 50;
    settings
});

/// Every path holds the same sample.
struct OneSample;

impl Files for OneSample {
    fn sample(&self, path: &Path, options: &Options) -> Result<Arc<Loaded>, FileError> {
        Ok(Arc::new(sample::read(&path.to_string_lossy(), SAMPLE.into(), options).unwrap()))
    }
}

pub(crate) fn context(document: &Document) -> Context<'_> {
    Context { document, settings: &SETTINGS, settings_folder: None, files: &OneSample }
}

pub(crate) fn exercise(document: &Document) {
    let (cx, text) = (context(document), document.text());
    let code = document.source().map(|source| source.code().to_string()).unwrap_or_default();
    for block in document.blocks() {
        for at in block.root().descendants() {
            let attributes = at.element().into_iter().flat_map(|element| &element.attributes);
            let spans = attributes
                .map(|attribute| attribute.span())
                .chain(at.parts().map(|part| part.span));
            spans.for_each(|span| {
                assert!(
                    at.source().get(span.range()).is_some(),
                    "{span:?} is outside {:?}",
                    at.source()
                )
            });
        }
        assert_eq!(
            block.root().descendants().map(|at| at.node.source()).collect::<String>(),
            code[block.body.clone()]
        );
    }
    let found = [ide::diagnostics(cx), ide::slow_diagnostics(cx)].concat();
    let mut ranges: Vec<Range<usize>> = found.iter().map(|found| found.range.clone()).collect();
    ranges.extend(ide::folds(cx).into_iter().map(|fold| fold.range));
    ranges
        .extend(ide::symbols(cx).into_iter().flat_map(|symbol| [symbol.range, symbol.name_range]));
    ranges.extend(ide::links(cx).into_iter().map(|link| link.range));
    ranges.extend(ide::lenses(cx).into_iter().map(|lens| lens.range));
    ranges.extend(ide::semantic_tokens(cx, 0..text.len()).into_iter().map(|token| token.range));
    ranges.extend(
        ide::inlay_hints(cx, 0..text.len()).into_iter().map(|hint| hint.offset..hint.offset),
    );
    // The fuzzer moves the cursor by changing the text's length.
    let cursor = text.floor_char_boundary(text.len() * (text.len() % 7) / 6);
    for selection in found
        .iter()
        .take(2)
        .map(|found| found.range.clone())
        .chain([cursor..cursor, cursor..text.len()])
    {
        ranges.extend(ask_at(cx, selection));
    }
    assert_eq!(ranges.iter().find(|&range| text.get(range.clone()).is_none()), None);

    TextEdit::apply_all(&text, &ide::fix_all(cx));
    let _ = ide::render(cx, None);
    let formatted = TextEdit::apply_all(&text, &ide::format(cx, None).edits);
    let formatted = Document::new(document.path(), document.file_type(), &formatted, &SETTINGS);
    assert_eq!(ide::format(context(&formatted), None).edits, [], "formatting is not stable");
    let pages = |document| ide::render(context(document), None).ok();
    assert!(!document.blocks().is_empty() || formatted.text() == text);
    assert!(
        document.file_type().has_patterns() || pages(document) == pages(&formatted),
        "formatting changed the page"
    );
}

/// The ranges in the answers about one place. Applying edits proves that they do not overlap.
fn ask_at(cx: Context, selection: Range<usize>) -> Vec<Range<usize>> {
    let (text, offset) = (cx.document.text(), selection.start);
    let mut ranges = [ide::selection_ranges(cx, offset), ide::linked_ranges(cx, offset)].concat();
    ranges.extend(ide::hover(cx, offset).map(|hover| hover.range));
    ranges.extend(ide::completions(cx, offset).into_iter().take(1).map(|item| item.range));
    ranges.extend(ide::indent_new_line(cx, offset).map(|edit| edit.range));
    for target in [ide::definitions(cx, offset), ide::references(cx, offset, true)].concat() {
        if let Target::Here(range) = target {
            ranges.push(range);
        }
    }
    ide::preview(cx, offset);
    let actions = ide::actions(cx, selection.clone()).into_iter().map(|action| action.edits);
    for edits in actions
        .chain(ide::rename(cx, offset, "renamed").and_then(Result::ok))
        .chain([ide::format(cx, Some(selection)).edits])
    {
        TextEdit::apply_all(&text, &edits);
    }
    ranges
}
