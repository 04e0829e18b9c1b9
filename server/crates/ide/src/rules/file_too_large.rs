use super::rule;
use crate::{Context, Diagnostic};

rule! {
    /// The file is larger than the limit.
    ///
    /// ## Why
    ///
    /// It is not read, so nothing in it is checked and no feature answers. The limit is 64 MiB,
    /// and `file-size` under `[limits]` in `offside.toml` changes it.
    pub(crate) static RULE = "file-too-large", Error;
}

pub(crate) fn past_size_limit(cx: Context) -> Option<Diagnostic> {
    let (document, limit) = (cx.document, cx.settings.limits.file_size);
    (document.file_type().is_source() && document.rope().len_bytes() as u64 > limit).then(|| {
        let message = format!("larger than the limit of {limit} bytes (`limits.file-size` in offside.toml); nothing is checked");
        Diagnostic::new(&RULE, 0..0, message)
    })
}
