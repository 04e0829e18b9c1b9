//! The doctypes that `$doctype` and `!!!` expand to.

use crate::dialect::Quoter;

const HTML5: &str = "<!DOCTYPE html>";
const XHTML_STRICT: &str = "<!DOCTYPE html PUBLIC \"-//W3C//DTD XHTML 1.0 Strict//EN\" \
                            \"http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd\">";
const XHTML_1_1: &str = "<!DOCTYPE html PUBLIC \"-//W3C//DTD XHTML 1.1//EN\" \
                         \"http://www.w3.org/TR/xhtml11/DTD/xhtml11.dtd\">";

/// Each argument of `$doctype`, with the doctype that it expands to.
pub const DOCTYPES: [(&str, &str); 4] =
    [("5", HTML5), ("html", HTML5), ("1.1", XHTML_1_1), ("strict", XHTML_STRICT)];

pub(super) fn doctype_named(name: &str) -> Option<&'static str> {
    DOCTYPES.iter().find(|(known, _)| *known == name).map(|&(_, doctype)| doctype)
}

/// Returns the doctype that `line` expands to, or `line` itself if it is not a known shorthand.
pub(crate) fn expand_doctype(line: &str, quoter: Quoter) -> &str {
    match line {
        "!!!" if quoter.is_xhtml() => XHTML_STRICT,
        "!!!" => HTML5,
        _ => line.strip_prefix("$doctype ").and_then(doctype_named).unwrap_or(line),
    }
}
