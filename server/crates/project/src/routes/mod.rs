//! Route tables, as yesod-core 1.6.24 reads them.

use std::ops::Range;

use smol_str::SmolStr;

/// Ranges are byte offsets in the file that contains the table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RouteTable {
    /// In source order, so a parent comes before its children.
    pub routes: Vec<Route>,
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
