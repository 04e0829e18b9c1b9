//! The three pattern languages.

use crate::program::Program;
use crate::{Limits, clpflex, xcerpt, xcuery};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Curry { is_literate: bool },
    Xcerpt,
    Clpflex,
}

impl Language {
    pub fn parse(self, text: &str, limits: &Limits) -> Box<dyn Program> {
        match self {
            Language::Curry { is_literate } => Box::new(xcuery::parse(text, is_literate, limits)),
            Language::Xcerpt => Box::new(xcerpt::parse(text, limits)),
            Language::Clpflex => Box::new(clpflex::parse(text, limits)),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Language::Curry { .. } => "XCuery",
            Language::Xcerpt => "Xcerpt",
            Language::Clpflex => "CLP(Flex)",
        }
    }

    pub fn is_curry(self) -> bool {
        matches!(self, Language::Curry { .. })
    }

    /// Returns the marker of a comment that runs to the end of its line.
    pub fn comment_marker(self) -> &'static str {
        match self {
            Language::Curry { .. } => "--",
            Language::Xcerpt => "#",
            Language::Clpflex => "%",
        }
    }
}
