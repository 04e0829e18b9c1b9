//! Route tables, as yesod-core 1.6.24 reads them.

mod error;
mod lines;
mod overlap;
mod parser;
mod path;
#[cfg(test)]
mod tests;

use std::ops::Range;

use smol_str::SmolStr;

pub use self::error::{RouteError, RouteErrorKind};
pub use self::overlap::Conflict;

const HTTP_METHODS: [&str; 9] =
    ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS", "TRACE", "CONNECT"];

/// Ranges are byte offsets in the file that contains the table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RouteTable {
    /// In source order, so a parent comes before its children.
    pub routes: Vec<Route>,
    /// From each `--` to the end of its line, and over the lines that a backslash joins to it.
    pub comments: Vec<Range<usize>>,
    /// In source order. Overlaps are not included, because a table may be loaded without that check.
    pub errors: Vec<RouteError>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    pub name: SmolStr,
    pub name_range: Range<usize>,
    /// From the path to the last word before any comment.
    pub range: Range<usize>,
    /// An index in [`RouteTable::routes`].
    pub parent: Option<usize>,
    /// The types of the constructor's arguments, including the last of a parent or a subsite.
    pub arguments: Vec<SmolStr>,
    pub kind: RouteKind,
    pub path_range: Range<usize>,
    /// The pieces on this line, so without those of its parents.
    pub pieces: Vec<Piece>,
    /// Whether a `!` in the path exempts the route and its descendants from the overlap check.
    pub may_overlap: bool,
    /// The methods, or a subsite's type and getter. Two trailing blanks make an empty word, whose
    /// range covers them.
    pub dispatch: Vec<Word>,
    /// The attributes on this line. Only the range includes the `!`.
    pub attributes: Vec<Word>,
    /// The number of leading spaces.
    pub indent: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RouteKind {
    /// Without methods, one handler takes them all.
    Handlers {
        methods: Vec<SmolStr>,
    },
    Subsite {
        site: SmolStr,
    },
    Parent,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    pub text: SmolStr,
    pub range: Range<usize>,
}

/// The text between two slashes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub kind: PieceKind,
    /// The literal or the type, without sigil, `!` and braces.
    pub text: SmolStr,
    pub range: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
    Literal,
    /// `#Type`
    Single,
    /// `*Type` or `+Type`
    Multi,
}

impl RouteTable {
    /// Parses `body`, which is all of a route file or the inside of a quote. A line with an error
    /// still yields a route if it has a path and a name.
    pub fn parse(text: &str, body: Range<usize>) -> RouteTable {
        parser::parse(text, body)
    }

    /// Whether Yesod rejects the table even without checking for overlaps.
    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Returns the route at `index`, and then its parents from the inside out.
    pub fn ancestors(&self, index: usize) -> impl Iterator<Item = &Route> {
        std::iter::successors(self.routes.get(index), |route| self.routes.get(route.parent?))
    }

    /// Returns the full path of the route at `index`, such as `/jar/#JarId/lid`.
    pub fn path(&self, index: usize) -> String {
        let mut pieces: Vec<String> = self
            .ancestors(index)
            .flat_map(|route| route.pieces.iter().rev())
            .map(Piece::to_string)
            .collect();
        pieces.reverse();
        format!("/{}", pieces.join("/"))
    }

    /// Returns the attributes of the route at `index`, with the inherited ones first.
    pub fn attributes(&self, index: usize) -> Vec<&str> {
        let mut attributes = vec![];
        let mut keys = rustc_hash::FxHashSet::default();
        for route in self.ancestors(index) {
            let own = route.attributes.iter().map(|word| word.text.as_str());
            let is_overridden =
                |text: &&str| text.split_once('=').is_some_and(|(key, _)| keys.contains(key));
            attributes.extend(own.clone().rev().filter(|text| !is_overridden(text)));
            keys.extend(own.filter_map(|text| Some(text.split_once('=')?.0)));
        }
        attributes.reverse();
        attributes
    }

    /// Returns, for each route, the index after its last descendant.
    pub fn block_ends(&self) -> Vec<usize> {
        let mut ends: Vec<usize> = (1..=self.routes.len()).collect();
        for (index, route) in self.routes.iter().enumerate().rev() {
            if let Some(parent) = route.parent {
                ends[parent] = ends[parent].max(ends[index]);
            }
        }
        ends
    }
}

impl Route {
    /// Returns the names of the functions that handle the route. Parents and subsites have none.
    pub fn handlers(&self) -> Vec<String> {
        match &self.kind {
            RouteKind::Handlers { methods } if methods.is_empty() => {
                vec![format!("handle{}", self.name)]
            }
            RouteKind::Handlers { methods } => methods
                .iter()
                .filter(|method| !method.is_empty())
                .map(|method| format!("{}{}", method.to_lowercase(), self.name))
                .collect(),
            RouteKind::Subsite { .. } | RouteKind::Parent => vec![],
        }
    }
}

impl std::fmt::Display for Piece {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let sigil = match self.kind {
            PieceKind::Literal => return f.write_str(&self.text),
            PieceKind::Single => '#',
            PieceKind::Multi => '*',
        };
        if self.text.contains(' ') {
            return write!(f, "{sigil}{{{}}}", self.text);
        }
        write!(f, "{sigil}{}", self.text)
    }
}

/// Whether `word` is a standard HTTP method, in any case.
pub fn is_http_method(word: &str) -> bool {
    HTTP_METHODS.iter().any(|method| method.eq_ignore_ascii_case(word))
}
