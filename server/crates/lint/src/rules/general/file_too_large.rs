//! Reports a file that is over the size limit.

use offside_base::Context;

use crate::check::Report;
use crate::rules::rule;

rule! {
    /// The file is larger than the size limit.
    ///
    /// ## Why
    ///
    /// Offside does not parse the file, so nothing in it is checked and no editor feature works in
    /// it. The default limit is 64 MiB. To change it, set `file-size` under `[limits]` in
    /// `offside.toml`.
    pub(crate) static RULE = "file-too-large", Error;
}

pub(crate) fn check(cx: Context, report: &mut Report) {
    if !cx.is_too_large() {
        return;
    }
    let limit = cx.settings.limits.file_size;
    let message = format!(
        "file is larger than the limit of {limit} bytes (`limits.file-size` in offside.toml), \
         so it is not checked"
    );
    report.add(&RULE, 0..0, message);
}
