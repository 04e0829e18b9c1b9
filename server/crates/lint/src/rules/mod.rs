//! The rules: a folder for each family, and a file for each rule with its page, its check, its fixes
//! and its tests.

pub(crate) mod currypp;
pub(crate) mod general;
pub(crate) mod hamlet;
pub(crate) mod html;
pub(crate) mod layout;
pub(crate) mod messages;
pub(crate) mod patterns;
pub(crate) mod project;
pub(crate) mod routes;
mod tag_edits;
mod tree;

pub use general::bad_setting::RULE as BAD_SETTING;
pub use offside_base::{Example, Rule, Severity, unknown_code_message};

/// Returns every rule of every language.
pub fn all() -> impl Iterator<Item = &'static Rule> {
    let families = [
        general::RULES,
        html::RULES,
        layout::RULES,
        currypp::RULES,
        hamlet::RULES,
        routes::RULES,
        messages::RULES,
        patterns::RULES,
        project::RULES,
    ];
    families.into_iter().flatten().copied()
}

/// Returns the rule with this code.
pub fn find(code: &str) -> Option<&'static Rule> {
    all().find(|rule| rule.code == code)
}

/// Declares a [`Rule`] whose page is its doc comment: a sentence that says what it finds, then
/// `## Why`, `## Bad` and `## Good`.
macro_rules! rule {
    ($(#[doc = $line:literal])+ $visibility:vis static $name:ident = $code:literal, $severity:ident;) => {
        $(#[doc = $line])+
        $visibility static $name: offside_base::Rule =
            offside_base::Rule::new($code, offside_base::Severity::$severity, &[$($line),+]);
    };
}
pub(crate) use rule;
