//! The rules: one file each, with its page, check, fix and tests.

mod bad_setting;
mod rule;

pub use bad_setting::RULE as BAD_SETTING;
pub(crate) use rule::rule;
pub use rule::{Example, Rule, Severity};

static RULES: &[&Rule] = &[&bad_setting::RULE];

/// Every rule of every language.
pub fn all() -> impl Iterator<Item = &'static Rule> {
    [RULES, crate::programs::RULES].into_iter().flatten().copied()
}

/// The rule with this code.
pub fn find(code: &str) -> Option<&'static Rule> {
    all().find(|rule| rule.code == code)
}

/// Says that no rule has this code, and which one may be meant.
pub fn unknown_code_message(code: &str) -> String {
    let suggestion = crate::spelling::closest(code, all().map(|rule| rule.code));
    format!(
        "there is no rule `{}`{}",
        code.escape_debug(),
        crate::spelling::did_you_mean(suggestion)
    )
}
