//! The entry points, which differ in what may be interpolated and in how void tags are written.

use crate::PartKind;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Quoter {
    /// A `.hamlet` file, which any entry point may read.
    #[default]
    File,
    Shamlet,
    Xshamlet,
    Hamlet,
    Xhamlet,
    Ihamlet,
    Ixhamlet,
    Whamlet,
}

const NAMES: [(Quoter, &str); 7] = [
    (Quoter::Shamlet, "shamlet"),
    (Quoter::Xshamlet, "xshamlet"),
    (Quoter::Hamlet, "hamlet"),
    (Quoter::Xhamlet, "xhamlet"),
    (Quoter::Ihamlet, "ihamlet"),
    (Quoter::Ixhamlet, "ixhamlet"),
    (Quoter::Whamlet, "whamlet"),
];

impl Quoter {
    pub fn named(name: &str) -> Option<Quoter> {
        NAMES.iter().find(|known| known.1 == name).map(|known| known.0)
    }

    pub fn name(self) -> &'static str {
        NAMES.iter().find(|known| known.0 == self).map_or("hamlet", |known| known.1)
    }

    pub fn is_xhtml(self) -> bool {
        matches!(self, Quoter::Xshamlet | Quoter::Xhamlet | Quoter::Ixhamlet)
    }

    pub fn allows(self, kind: PartKind) -> bool {
        let is_simple = matches!(self, Quoter::Shamlet | Quoter::Xshamlet);
        match kind {
            PartKind::Url | PartKind::UrlWithQuery => !is_simple,
            PartKind::Message => !is_simple && !matches!(self, Quoter::Hamlet | Quoter::Xhamlet),
            _ => true,
        }
    }
}
