pub(crate) fn curry_string(text: &str) -> String {
    format!("{text:?}")
}
