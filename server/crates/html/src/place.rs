//! The content model: what may stand under a chain of ancestors.

use super::elements::{index_of, kind};
use super::tables::{ELEMENTS, MATHML, SVG};
use super::{Element, elements, is_custom_element};

/// All that the ancestors of a position mean for what may stand there.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    model: Model,
    /// Bits by index in `ELEMENTS`, for the ancestors that forbid some descendants.
    guards: [u64; 3],
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Model {
    /// Above the roots, or in an element whose rules are not known.
    Unknown,
    /// In a script or style sheet: tags there are no elements of the page.
    Raw,
    Svg,
    MathMl,
    /// The content of `holder`, as an index in `ELEMENTS`. `parent` differs where it is transparent.
    Content {
        holder: u8,
        parent: u8,
    },
    /// In a transparent `parent` whose own parent is not known, but must at least hold it.
    Flow {
        parent: u8,
    },
    /// In a `div` that groups the children of a `dl`, `select` or `optgroup`.
    Grouped {
        holder: u8,
    },
}

/// Why an element may not stand at a place.
#[derive(Debug, Clone, Copy)]
pub enum Refusal {
    /// `holder` is the parent, or the nearest ancestor that is not transparent.
    NotAChild {
        parent: &'static Element,
        holder: &'static Element,
    },
    ForbiddenBy(&'static Element),
    /// It is an element of SVG or MathML, outside this root.
    NeedsRoot(&'static str),
}

fn is_in(table: &[(&str, &str)], name: &str) -> bool {
    table.iter().any(|(known, _)| known.eq_ignore_ascii_case(name))
}

fn at(index: u8) -> &'static Element {
    &ELEMENTS[usize::from(index)]
}

impl Place {
    /// Where a template's roots stand.
    pub const UNKNOWN: Place = Place { model: Model::Unknown, guards: [0; 3] };

    /// The place under these ancestors, the outermost first.
    pub fn under<'a>(ancestors: impl IntoIterator<Item = &'a str>) -> Place {
        ancestors.into_iter().fold(Place::UNKNOWN, Place::enter)
    }

    /// The place of the children of the element `name` that stands here.
    pub fn enter(self, name: &str) -> Place {
        let is = |known: &str| name.eq_ignore_ascii_case(known);
        let with = |model| Place { model, ..self };
        if self.model == Model::Raw {
            return self;
        }
        if self.is_foreign(name) {
            return with(match self.model {
                _ if is("foreignObject") || is("annotation-xml") || is("mtext") => Model::Unknown,
                _ if is("script") || is("style") => Model::Raw,
                Model::Svg | Model::MathMl if !is("svg") && !is("math") => self.model,
                _ if is_in(SVG, name) => Model::Svg,
                _ => Model::MathMl,
            });
        }
        let Some(index) = index_of(name) else { return with(Model::Unknown) };
        let (element, parent) = (&ELEMENTS[index], index as u8);
        let model = match (element.name, self.model) {
            ("template", _) => return Place::UNKNOWN,
            ("script" | "style", _) => Model::Raw,
            _ if element.is_obsolete() || element.is_void() => Model::Unknown,
            ("div", Model::Content { holder, .. })
                if matches!(at(holder).name, "dl" | "select" | "optgroup") =>
            {
                Model::Grouped { holder }
            }
            ("div", Model::Grouped { holder }) if at(holder).name != "dl" => self.model,
            _ if element.holds.kinds & kind::TRANSPARENT == 0 => {
                Model::Content { holder: parent, parent }
            }
            (_, Model::Content { holder, .. })
                if at(holder).holds.has(element.name, element.kinds) =>
            {
                Model::Content { holder, parent }
            }
            _ => Model::Flow { parent },
        };
        let mut guards = self.guards;
        guards[index / 64] |= u64::from(!element.forbids.is_empty()) << (index % 64);
        Place { model, guards }
    }

    /// The place of the children of an element whose rules are not known.
    pub fn enter_unknown(self) -> Place {
        if self.is_raw() { self } else { Place { model: Model::Unknown, ..self } }
    }

    /// Whether nothing is known of the parent.
    pub fn is_unknown(self) -> bool {
        self.model == Model::Unknown
    }

    /// Whether this is inside a script or a style sheet.
    pub fn is_raw(self) -> bool {
        self.model == Model::Raw
    }

    /// Whether an element of this name belongs to SVG or MathML when it stands here.
    pub fn is_foreign(self, name: &str) -> bool {
        matches!(self.model, Model::Svg | Model::MathMl)
            || (index_of(name).is_none() && (is_in(SVG, name) || is_in(MATHML, name)))
    }

    /// The element whose content model keeps text from standing here.
    pub fn refuses_text(self) -> Option<&'static Element> {
        match self.model {
            Model::Content { holder, .. } | Model::Grouped { holder } => {
                Some(at(holder)).filter(|h| !h.holds.has_text())
            }
            _ => None,
        }
    }

    /// Why the element `name` may not stand here. `is_interactive` says whether its attributes make it
    /// so, for the elements where that depends on them: `audio`, `img`, `input` and `video`.
    pub fn refusal(self, name: &str, is_interactive: impl FnOnce() -> bool) -> Option<Refusal> {
        if matches!(self.model, Model::Raw | Model::Svg | Model::MathMl) || is_custom_element(name)
        {
            return None;
        }
        let (name, mut kinds) = match index_of(name).map(|index| &ELEMENTS[index]) {
            Some(element) if element.is_obsolete() => return None,
            Some(element) => (element.name, element.kinds),
            None if name.eq_ignore_ascii_case("svg") || name.eq_ignore_ascii_case("math") => {
                (name, kind::FLOW | kind::PHRASING)
            }
            None if matches!(self.model, Model::Unknown | Model::Flow { .. }) => return None,
            None if is_in(SVG, name) => return Some(Refusal::NeedsRoot("svg")),
            None => return is_in(MATHML, name).then_some(Refusal::NeedsRoot("math")),
        };
        if let Some(refusal) = self.child_refusal(name, kinds) {
            return Some(refusal);
        }
        if matches!(name, "audio" | "img" | "input" | "video") && !is_interactive() {
            kinds &= !kind::INTERACTIVE;
        }
        self.guards().find(|guard| guard.forbids.has(name, kinds)).map(Refusal::ForbiddenBy)
    }

    fn child_refusal(self, name: &str, kinds: u16) -> Option<Refusal> {
        let (parent, holder, is_allowed) = match self.model {
            Model::Content { holder, parent } if holder == parent => {
                (parent, holder, at(holder).holds.has(name, kinds))
            }
            // A transparent element passes on its parent's categories, not the children it names.
            Model::Content { holder, parent } => {
                let inherited = at(holder).holds.kinds & !kind::HEADING;
                (parent, holder, inherited & kinds != 0 || at(parent).holds.has(name, kinds))
            }
            Model::Flow { parent } => {
                (parent, parent, kinds & kind::FLOW != 0 || at(parent).holds.has(name, kinds))
            }
            Model::Grouped { holder } => {
                let is_direct_only = matches!(name, "button" | "legend")
                    || (name == "div" && at(holder).name == "dl");
                (
                    index_of("div")? as u8,
                    holder,
                    !is_direct_only && at(holder).holds.has(name, kinds),
                )
            }
            Model::Unknown | Model::Raw | Model::Svg | Model::MathMl => return None,
        };
        (!is_allowed).then(|| Refusal::NotAChild { parent: at(parent), holder: at(holder) })
    }

    fn guards(self) -> impl Iterator<Item = &'static Element> {
        self.guards.into_iter().enumerate().flat_map(|(word, bits)| {
            std::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)))
                .take_while(|&bits| bits != 0)
                .map(move |bits| &ELEMENTS[word * 64 + bits.trailing_zeros() as usize])
        })
    }

    /// The names of the elements that may stand here, none of them obsolete.
    pub fn elements(self) -> Vec<&'static str> {
        let names = |table: &'static [(&str, &str)]| table.iter().map(|&(name, _)| name).collect();
        match self.model {
            Model::Raw => Vec::new(),
            Model::Svg => names(SVG),
            Model::MathMl => names(MATHML),
            _ => (elements().map(|element| element.name).chain(["math", "svg"]))
                .filter(|name| self.refusal(name, || *name == "input").is_none())
                .collect(),
        }
    }
}

impl Refusal {
    /// Says why the element `name` is refused.
    pub fn message(self, name: &str) -> String {
        match self {
            Refusal::ForbiddenBy(guard) => {
                format!("`{name}` may not stand inside `{}`, at any depth", guard.name)
            }
            Refusal::NeedsRoot(root) => format!("`{name}` may stand only inside `{root}`"),
            Refusal::NotAChild { parent, holder } => {
                let through = if parent.name == holder.name {
                    String::new()
                } else {
                    format!(" in `{}`", holder.name)
                };
                let reason = match super::element(name)
                    .map(Element::parents)
                    .filter(|parents| !parents.is_empty())
                {
                    Some(parents) => format!("; it belongs in {parents}"),
                    None => format!(", which holds {}", holder.content()),
                };
                format!("`{name}` may not stand in `{}`{through}{reason}", parent.name)
            }
        }
    }
}

impl Element {
    /// What it may hold, in words.
    pub fn content(&self) -> String {
        self.holds.describe()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(chain: &str) -> Option<String> {
        let mut place = Place::UNKNOWN;
        chain.split(' ').find_map(|name| {
            let refusal = place.refusal(name, || name == "input");
            place = place.enter(name);
            refusal.map(|refusal| refusal.message(name))
        })
    }

    #[test]
    fn a_fragment_may_stand_anywhere() {
        for chain in [
            "li p",
            "td div",
            "g circle",
            "a circle",
            "ul my-item li",
            "p svg a title",
            "ul template td",
        ] {
            assert_eq!(refusal(chain), None, "{chain}");
        }
    }

    #[test]
    fn says_why() {
        let chains = [
            "p div",
            "p a div",
            "div li",
            "a b button",
            "div circle",
            "ul p",
            "svg foreignObject p p",
        ];
        expect_test::expect![[r#"
            `div` may not stand in `p`, which holds phrasing content
            `div` may not stand in `a` in `p`, which holds phrasing content
            `li` may not stand in `div`; it belongs in `menu`, `ol` or `ul`
            `button` may not stand inside `a`, at any depth
            `circle` may stand only inside `svg`
            `p` may not stand in `ul`, which holds `li`
            `p` may not stand in `p`, which holds phrasing content"#]]
        .assert_eq(&chains.map(|chain| refusal(chain).unwrap()).join("\n"));
    }

    #[test]
    fn offers_what_may_stand_here() {
        assert_eq!(Place::under(["div", "ul"]).elements(), ["li", "script", "template"]);
        let in_link = Place::under(["p", "a"]).elements();
        assert!(
            in_link.contains(&"img") && !in_link.contains(&"button") && !in_link.contains(&"div")
        );
        assert!(Place::under(["svg", "g"]).elements().contains(&"linearGradient"));
    }
}
