use offside_base::Context;

use crate::check::Report;
use crate::rules::rule;

rule! {
    /// The file is larger than the limit.
    ///
    /// ## Why
    ///
    /// It is not read, so nothing in it is checked and no feature answers. The limit is 64 MiB,
    /// and `file-size` under `[limits]` in `offside.toml` changes it.
    pub(crate) static RULE = "file-too-large", Error;
}

pub(crate) fn check(cx: Context, report: &mut Report) {
    if cx.is_too_large() {
        let limit = cx.settings.limits.file_size;
        let message = format!(
            "larger than the limit of {limit} bytes (`limits.file-size` in offside.toml); nothing is checked"
        );
        report.add(&RULE, 0..0, message);
    }
}
