//! Reports lines that are indented less than the start of their block.

use std::ops::Range;

use offside_base::Document;
use offside_markup::{HostFault, HostFaultKind, PROSE_MASK};
use offside_text::edit::TextEdit;
use offside_text::lines::{column_after, lines};

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A line in a block starts to the left of the block's first character.
    ///
    /// ## Why
    ///
    /// The first character sets the block's left edge, even if it is on the same line as the
    /// language tag. The preprocessor rejects any text to the left of that edge.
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

struct OutdentedLine {
    range: Range<usize>,
    block_start: Option<usize>,
    /// The column of the block's left edge.
    edge: u32,
}

/// Reports each block once. Its tree is wrong until all of its lines are fixed, so they share a fix.
pub(crate) fn check(document: &Document, faults: &[HostFault], report: &mut Report) {
    let mut outdented = Vec::new();
    for fault in faults {
        if let HostFaultKind::LineLeftOfBlock { edge } = fault.kind {
            let block_start = document.block_at(fault.range.start).map(|block| block.range.start);
            outdented.push(OutdentedLine { range: fault.range.clone(), block_start, edge });
        }
    }
    for in_block in outdented.chunk_by(|a, b| a.block_start == b.block_start && a.edge == b.edge) {
        report_block(document, in_block, report);
    }
}

fn report_block(document: &Document, outdented: &[OutdentedLine], report: &mut Report) {
    let [first, others @ ..] = outdented else { return };
    let subject = match others.len() {
        0 => "this line is".to_owned(),
        more => format!("this line and {more} more are"),
    };
    let message = format!(
        "{subject} indented less than the block's first character, which is in column {}",
        first.edge + 1
    );
    report
        .add(&RULE, first.range.clone(), message)
        .document_fix(|| indent_to_edge(document, outdented));
}

fn column_at(document: &Document, offset: usize) -> u32 {
    column_after(0, &document.slice(document.line_range(offset).start..offset))
}

/// Moves the first outdented line and all later ones by the same amount, to preserve their nesting.
fn indent_to_edge(document: &Document, outdented: &[OutdentedLine]) -> Option<Fix> {
    let first = outdented.first()?;
    let block = document.block_at(first.range.start)?;
    let leftmost = outdented.iter().map(|line| column_at(document, line.range.start)).min()?;
    let spaces = " ".repeat(first.edge.saturating_sub(leftmost) as usize);
    let start = document.line_range(first.range.start).start;
    let code = document.source()?.code().byte_slice(start..block.body.end).to_string();
    let mut edits = Vec::new();
    for line in lines(&code) {
        let text = code[line.clone()].trim_start_matches([' ', '\t', PROSE_MASK]);
        if !text.is_empty() {
            edits.push(TextEdit::insert(start + line.end - text.len(), &spaces));
        }
    }
    Fix::guess("Indent the lines to the block's left edge", edits)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn the_fix_preserves_the_nesting() {
        check(
            "curry",
            &["v = ``html <p>a\n  <ul>\n    <li>b\n\n  <p>c''\n"],
            expect![[r#"
                error left-of-block "<ul>": this line and 2 more are indented less than the block's first character, which is in column 12
                  guess Indent the lines to the block's left edge: "v = ``html <p>a\n           <ul>\n             <li>b\n\n           <p>c''\n"
            "#]],
        );
        check(
            "lcurry",
            &["> v = ``xml <a/>\n\nProse\n\n>   <b/>''\n"],
            expect![[r#"
                error left-of-block "<b/>": this line is indented less than the block's first character, which is in column 13
                  guess Indent the lines to the block's left edge: "> v = ``xml <a/>\n\nProse\n\n>           <b/>''\n"
            "#]],
        );
    }
}
