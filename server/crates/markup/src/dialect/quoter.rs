//! Hamlet's quasi-quoters, which differ in what may be interpolated and how void tags are written.

use crate::kind::PartKind;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Quoter {
    /// A `.hamlet` file, which any of the quoters may load.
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
        NAMES.iter().find(|(_, known)| *known == name).map(|&(quoter, _)| quoter)
    }

    pub fn name(self) -> &'static str {
        NAMES.iter().find(|(quoter, _)| *quoter == self).map_or("hamlet", |&(_, name)| name)
    }

    pub fn is_xhtml(self) -> bool {
        matches!(self, Quoter::Xshamlet | Quoter::Xhamlet | Quoter::Ixhamlet)
    }

    /// Whether a template of this quoter may contain this kind of interpolation.
    pub fn allows(self, kind: PartKind) -> bool {
        let is_simple = matches!(self, Quoter::Shamlet | Quoter::Xshamlet);
        match kind {
            PartKind::Url | PartKind::UrlWithQuery => !is_simple,
            PartKind::Message => !is_simple && !matches!(self, Quoter::Hamlet | Quoter::Xhamlet),
            _ => true,
        }
    }
}
