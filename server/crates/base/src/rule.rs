//! A rule's description: its code, its default severity and its page.

use crate::codes;

/// How serious a diagnostic is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// Advice.
    Hint,
    /// The template compiles, but is wrong.
    Warning,
    /// The real compiler rejects the template or crashes.
    Error,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Hint => "hint",
            Severity::Warning => "warning",
            Severity::Error => "error",
        }
    }
}

/// One kind of diagnostic.
#[derive(Debug)]
pub struct Rule {
    pub code: &'static str,
    /// The severity unless the settings change it.
    pub severity: Severity,
    doc_lines: &'static [&'static str],
}

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        self.code == other.code
    }
}

impl Eq for Rule {}

/// A code block of a rule's page.
#[derive(Debug, PartialEq, Eq)]
pub struct Example {
    /// Whether it appears under "Bad", and so must trigger the rule.
    pub is_bad: bool,
    /// The fence's language, which is the extension of a file with this text.
    pub extension: &'static str,
    pub text: String,
}

impl Rule {
    /// For the `rule!` macro of `offside-lint`, which evaluates this at compile time.
    #[doc(hidden)]
    pub const fn new(
        code: &'static str,
        severity: Severity,
        doc_lines: &'static [&'static str],
    ) -> Rule {
        assert!(codes::is_listed(code), "add the rule's code to `CODES` in offside-base");
        Rule { code, severity, doc_lines }
    }

    fn lines(&self) -> impl Iterator<Item = &'static str> {
        self.doc_lines.iter().map(|line| line.strip_prefix(' ').unwrap_or(line))
    }

    /// Returns the page's first paragraph, on one line.
    pub fn summary(&self) -> String {
        self.lines().take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
    }

    /// Returns the rule's page, in Markdown.
    pub fn page(&self) -> String {
        let body: String = self.lines().flat_map(|line| [line, "\n"]).collect();
        format!("# {}\n\nDefault level: {}.\n\n{body}", self.code, self.severity.name())
    }

    /// Returns the code blocks under the page's headings "Bad" and "Good".
    pub fn examples(&self) -> Vec<Example> {
        let mut examples = Vec::new();
        let mut heading = "";
        let mut lines = self.lines();
        while let Some(line) = lines.next() {
            if let Some(title) = line.strip_prefix("## ") {
                heading = title;
            } else if let Some(extension) = line.strip_prefix("```") {
                let code = lines.by_ref().take_while(|line| *line != "```");
                let text = code.flat_map(|line| [line, "\n"]).collect();
                if matches!(heading, "Bad" | "Good") {
                    examples.push(Example { is_bad: heading == "Bad", extension, text });
                }
            }
        }
        examples
    }
}
