//! The diagnostic codes.
//!
//! Settings and suppression comments name them, so they are listed here, below the rules. A rule
//! whose code is missing from the list does not compile.

use offside_text::spelling::{closest, did_you_mean};

/// In alphabetical order. A released code is never renamed or removed.
pub const CODES: &[&str] = &[
    "bad-control-line",
    "bad-directive",
    "bad-expression",
    "bad-interpolation",
    "bad-language-tag",
    "bad-message",
    "bad-parameter-type",
    "bad-route",
    "bad-setting",
    "bad-suppression",
    "bad-tag",
    "bare-less-than",
    "braces-in-script",
    "carriage-return",
    "closing-tag",
    "commented-interpolation",
    "content-in-void",
    "cut-comment",
    "cut-interpolation",
    "doubled-end-tag",
    "duplicate-attribute",
    "duplicate-id",
    "empty-control",
    "escaped-twice",
    "file-too-large",
    "forbidden-interpolation",
    "glued-words",
    "half-commented-block",
    "ill-formed-sample",
    "incomplete-translation",
    "invalid-attribute-value",
    "invalid-nesting",
    "kept-backslash",
    "left-of-block",
    "lined-up-end-tag",
    "lone-carriage-return",
    "lost-hash",
    "lost-route-prefix",
    "lost-space",
    "lost-whitespace",
    "malformed-tag",
    "mangled-name",
    "markup-as-text",
    "misleading-indent",
    "mismatched-translation",
    "misplaced-branch",
    "misplaced-construct",
    "misread-message",
    "misread-route",
    "misread-tag",
    "misread-value",
    "missing-alt",
    "missing-end-tag",
    "missing-main-language",
    "missing-resource",
    "missing-translation",
    "mixed-indent",
    "nesting-too-deep",
    "no-match",
    "not-haskell",
    "obsolete-attribute",
    "obsolete-element",
    "outdented-comment",
    "outdented-content",
    "overlapping-routes",
    "program-syntax",
    "quotes-end-block",
    "readings-differ",
    "redefined-builtin",
    "singleton-variable",
    "slash-in-tag",
    "split-tag",
    "stray-end-tag",
    "strict-in-xml",
    "swallowed-code",
    "swallowed-text",
    "syntax-as-text",
    "tab-in-indentation",
    "top-level-swallows",
    "unbound-variable",
    "unclosed-block",
    "unclosed-comment",
    "unclosed-in-module",
    "unclosed-in-strict",
    "unclosed-quasi-quote",
    "unclosed-tag",
    "undeclared-entity",
    "unknown-attribute",
    "unknown-command",
    "unknown-element",
    "unknown-entity",
    "unknown-message",
    "unknown-predicate",
    "unknown-route",
    "unknown-static-file",
    "unknown-template",
    "unknown-variable",
    "unpaired-inline-tag",
    "unquoted-value",
    "unreachable-route",
    "unreadable-sample",
    "unstratified-recursion",
    "unused-message",
    "unused-template",
    "void-with-content",
    "wrong-argument-count",
    "wrong-encoding",
];

/// Whether `code` is in [`CODES`]. `contains` cannot be called at compile time.
pub(crate) const fn is_listed(code: &str) -> bool {
    let mut index = 0;
    while index < CODES.len() {
        if CODES[index].as_bytes().eq_ignore_ascii_case(code.as_bytes()) {
            return true;
        }
        index += 1;
    }
    false
}

/// Says that no rule has this code, and which one may be meant.
pub fn unknown_code_message(code: &str) -> String {
    let suggestion = closest(code, CODES.iter().copied());
    format!("unknown rule `{}`{}", code.escape_debug(), did_you_mean(suggestion))
}

#[test]
#[should_panic(expected = "add the rule's code to `CODES`")]
fn a_rule_with_an_unlisted_code_is_rejected() {
    crate::Rule::new("no-such-rule", crate::Severity::Hint, &[]);
}
