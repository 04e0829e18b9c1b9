use offside_base::Document;
use offside_markup::{Block, HostFault, HostFaultKind, PROSE_MASK};
use offside_text::edit::TextEdit;
use offside_text::lines::{column_after, lines};

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A line of a block starts left of the block's first character.
    ///
    /// ## Why
    ///
    /// That character fixes the block's left edge, even where it stands beside the language tag.
    /// The preprocessor refuses text left of it.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html <p>Rye
    ///   <p>Spelt''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <p>Rye
    ///   <p>Spelt''
    /// ```
    pub(crate) static RULE = "left-of-block", Error;
}

/// `faults` are all of one block. Its tree is not the author's until they are mended, so they share a fix.
fn report(document: &Document, faults: &[&HostFault], edge: u32, report: &mut Report) {
    let Some(first) = faults.first() else { return };
    let message = match faults.len() - 1 {
        0 => format!("this line starts left of the block's edge, which is column {}", edge + 1),
        more => format!(
            "this line and {more} more start left of the block's edge, which is column {}",
            edge + 1
        ),
    };
    report.add(&RULE, first.range.clone(), message).document_fix(|| {
        let block = document.block_at(first.range.start)?;
        Fix::guess("Indent the lines to the block's edge", indent(document, block, faults, edge))
    });
}

/// Reports each block once.
pub(crate) fn check(document: &Document, faults: &[HostFault], report: &mut Report) {
    let mut lines = Vec::new();
    for fault in faults {
        if let HostFaultKind::LineLeftOfBlock { edge } = fault.kind {
            let block_start = document.block_at(fault.range.start).map(|block| block.range.start);
            lines.push((block_start, edge, fault));
        }
    }
    for in_one_block in lines.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        let faults: Vec<&HostFault> = in_one_block.iter().map(|line| line.2).collect();
        self::report(document, &faults, in_one_block[0].1, report);
    }
}

/// Moves the first line at fault and all after it together, so that their nesting stays.
fn indent(document: &Document, block: &Block, faults: &[&HostFault], edge: u32) -> Vec<TextEdit> {
    let column =
        |offset| column_after(0, &document.slice(document.line_range(offset).start..offset));
    let leftmost = faults.iter().map(|fault| column(fault.range.start)).min().unwrap_or(edge);
    let start = document.line_range(faults[0].range.start).start;
    let Some(code) =
        document.source().map(|source| source.code().byte_slice(start..block.body.end).to_string())
    else {
        return Vec::new();
    };
    let edit = |line: std::ops::Range<usize>| {
        let words = code[line.clone()].trim_start_matches([' ', '\t', PROSE_MASK]);
        let spaces = " ".repeat(edge.saturating_sub(leftmost) as usize);
        (!words.is_empty()).then(|| TextEdit::insert(start + line.end - words.len(), spaces))
    };
    lines(&code).filter_map(edit).collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn the_lines_keep_their_nesting() {
        check(
            "curry",
            &["v = ``html <p>a\n  <ul>\n    <li>b\n\n  <p>c''\n"],
            expect![[r#"
            error left-of-block "<ul>": this line and 2 more start left of the block's edge, which is column 12
              guess Indent the lines to the block's edge: "v = ``html <p>a\n           <ul>\n             <li>b\n\n           <p>c''\n"
        "#]],
        );
        check(
            "lcurry",
            &["> v = ``xml <a/>\n\nProse\n\n>   <b/>''\n"],
            expect![[r#"
            error left-of-block "<b/>": this line starts left of the block's edge, which is column 13
              guess Indent the lines to the block's edge: "> v = ``xml <a/>\n\nProse\n\n>           <b/>''\n"
        "#]],
        );
    }
}
