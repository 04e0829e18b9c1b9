//! What every diagnostic code has: a default severity and a page.

/// How bad a finding is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// Advice.
    Hint,
    /// It compiles, but is wrong.
    Warning,
    /// The real compiler refuses it or crashes.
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

/// One kind of finding. Declare it with `rule!`.
#[derive(Debug)]
pub struct Rule {
    pub code: &'static str,
    /// The severity where the settings name none.
    pub severity: Severity,
    pub(crate) doc_lines: &'static [&'static str],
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
    /// Whether it stands under "Bad" and so must draw the rule.
    pub is_bad: bool,
    /// The fence's language, which is the extension of a file with this text.
    pub extension: &'static str,
    pub text: String,
}

impl Rule {
    fn lines(&self) -> impl Iterator<Item = &'static str> {
        self.doc_lines.iter().map(|line| line.strip_prefix(' ').unwrap_or(line))
    }

    /// The page's first paragraph, on one line.
    pub fn summary(&self) -> String {
        self.lines().take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
    }

    /// The rule's page, in Markdown.
    pub fn page(&self) -> String {
        let body: String = self.lines().flat_map(|line| [line, "\n"]).collect();
        format!("# {}\n\nDefault level: {}.\n\n{body}", self.code, self.severity.name())
    }

    /// The code blocks under the page's headings "Bad" and "Good".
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

/// Declares a [`Rule`] whose page is its doc comment: a sentence that says what it finds, then
/// `## Why`, `## Bad` and `## Good`.
macro_rules! rule {
    ($(#[doc = $line:literal])+ $visibility:vis static $name:ident = $code:literal, $severity:ident;) => {
        $(#[doc = $line])+
        $visibility static $name: $crate::rules::Rule = $crate::rules::Rule {
            code: $code,
            severity: $crate::rules::Severity::$severity,
            doc_lines: &[$($line),+],
        };
    };
}
pub(crate) use rule;
