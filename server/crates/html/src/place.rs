//! The content model: which elements and text are allowed under a chain of ancestors.

use crate::elements::index_of;
use crate::schema::kind;
use crate::tables::{ELEMENTS, MATHML, SVG};
use crate::{Element, element, elements, is_custom_element};

/// A position in a page, reduced to what its ancestors allow there.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    model: Model,
    /// The ancestors that forbid some descendants.
    restricting_ancestors: ElementBits,
}

/// Which rules apply to the children at a position.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Model {
    /// At a template's top level, or in an element whose rules are not known.
    Unknown,
    /// In a script or style sheet, where tags are not elements of the page.
    Raw,
    Svg,
    MathMl,
    /// The rules of `container` apply. It is `parent`, unless that is transparent.
    Content {
        container: ElementId,
        parent: ElementId,
    },
    /// In a transparent `parent` whose own parent is not known, so any flow content may be valid.
    Flow {
        parent: ElementId,
    },
    /// In a `div` that groups the children of a `dl`, `select` or `optgroup`.
    Grouped {
        container: ElementId,
    },
}

/// Why an element is not allowed at a position.
#[derive(Debug, Clone, Copy)]
pub enum Refusal {
    /// `holder` is the parent, or the nearest ancestor that is not transparent.
    NotAChild { parent: &'static Element, holder: &'static Element },
    /// This ancestor forbids it at any depth.
    ForbiddenBy(&'static Element),
    /// It is an SVG or MathML element, and is not inside this root element.
    NeedsRoot(&'static str),
}

/// An index into `ELEMENTS`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct ElementId(u8);

impl ElementId {
    fn of(name: &str) -> Option<ElementId> {
        index_of(name).map(|index| ElementId(index as u8))
    }

    fn get(self) -> &'static Element {
        &ELEMENTS[usize::from(self.0)]
    }
}

/// A set of elements, with one bit for each [`ElementId`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct ElementBits([u64; 3]);

impl ElementBits {
    const EMPTY: ElementBits = ElementBits([0; 3]);
    const WORD_BITS: usize = u64::BITS as usize;

    fn insert(&mut self, id: ElementId) {
        let index = usize::from(id.0);
        self.0[index / Self::WORD_BITS] |= 1 << (index % Self::WORD_BITS);
    }

    /// Returns the first member, in table order, that satisfies `predicate`.
    fn find(self, predicate: impl Fn(&Element) -> bool) -> Option<&'static Element> {
        for (word, mut bits) in self.0.into_iter().enumerate() {
            while bits != 0 {
                let member = &ELEMENTS[word * Self::WORD_BITS + bits.trailing_zeros() as usize];
                if predicate(member) {
                    return Some(member);
                }
                // Clears the lowest set bit.
                bits &= bits - 1;
            }
        }
        None
    }
}

impl Place {
    /// The top level of a template, whose ancestors are not known.
    pub const UNKNOWN: Place =
        Place { model: Model::Unknown, restricting_ancestors: ElementBits::EMPTY };

    /// Returns the position under these ancestors, which are given outermost first.
    pub fn under<'a>(ancestors: impl IntoIterator<Item = &'a str>) -> Place {
        ancestors.into_iter().fold(Place::UNKNOWN, Place::enter)
    }

    /// Returns the position inside an element `name` that is at this position.
    pub fn enter(self, name: &str) -> Place {
        if self.is_raw() {
            return self;
        }
        if self.is_foreign(name) {
            return Place { model: self.model.inside_foreign(name), ..self };
        }
        let Some(id) = ElementId::of(name) else { return self.enter_unknown() };
        // A template's content is inserted somewhere else, so its ancestors do not apply.
        if id.get().name == "template" {
            return Place::UNKNOWN;
        }
        let mut inside = Place { model: self.model.inside_html(id), ..self };
        if !id.get().forbids.is_empty() {
            inside.restricting_ancestors.insert(id);
        }
        inside
    }

    /// Returns the position inside an element whose rules are not known.
    pub fn enter_unknown(self) -> Place {
        if self.is_raw() { self } else { Place { model: Model::Unknown, ..self } }
    }

    /// Whether nothing is known about the parent.
    pub fn is_unknown(self) -> bool {
        self.model == Model::Unknown
    }

    /// Whether this is inside a script or a style sheet.
    pub fn is_raw(self) -> bool {
        self.model == Model::Raw
    }

    /// Whether an element with this name belongs to SVG or MathML at this position.
    pub fn is_foreign(self, name: &str) -> bool {
        matches!(self.model, Model::Svg | Model::MathMl)
            || (index_of(name).is_none() && (is_in(SVG, name) || is_in(MATHML, name)))
    }

    /// Returns the element whose content model does not allow text here, if there is one.
    pub fn refuses_text(self) -> Option<&'static Element> {
        match self.model {
            Model::Content { container, .. } | Model::Grouped { container }
                if !container.get().allows.has_text() =>
            {
                Some(container.get())
            }
            _ => None,
        }
    }

    /// Returns why the element `name` is not allowed here, or `None` if it is.
    ///
    /// `is_interactive` tells whether its attributes make it interactive content. It is called only
    /// for `audio`, `img`, `input` and `video`.
    pub fn refusal(self, name: &str, is_interactive: impl FnOnce() -> bool) -> Option<Refusal> {
        if matches!(self.model, Model::Raw | Model::Svg | Model::MathMl) || is_custom_element(name)
        {
            return None;
        }
        let (name, mut kinds) = match element(name) {
            Some(element) if element.is_obsolete() => return None,
            Some(element) => (element.name, element.kinds),
            None if is_one_of(name, &["svg", "math"]) => (name, kind::FLOW | kind::PHRASING),
            None => return self.model.missing_root(name),
        };
        if let Some(refusal) = self.model.child_refusal(name, kinds) {
            return Some(refusal);
        }
        if matches!(name, "audio" | "img" | "input" | "video") && !is_interactive() {
            kinds &= !kind::INTERACTIVE;
        }
        let ancestor = self.restricting_ancestors.find(|it| it.forbids.contains(name, kinds))?;
        Some(Refusal::ForbiddenBy(ancestor))
    }

    /// Returns the names of the elements that are allowed here, except those that are obsolete.
    pub fn elements(self) -> Vec<&'static str> {
        match self.model {
            Model::Raw => Vec::new(),
            Model::Svg => SVG.iter().map(|&(name, _)| name).collect(),
            Model::MathMl => MATHML.iter().map(|&(name, _)| name).collect(),
            Model::Unknown | Model::Content { .. } | Model::Flow { .. } | Model::Grouped { .. } => {
                let names = elements().map(|element| element.name).chain(["math", "svg"]);
                // Without attributes, only `input` is interactive.
                names.filter(|name| self.refusal(name, || *name == "input").is_none()).collect()
            }
        }
    }
}

impl Model {
    /// Returns the model inside an SVG or MathML element.
    fn inside_foreign(self, name: &str) -> Model {
        if is_one_of(name, &["foreignObject", "annotation-xml", "mtext"]) {
            Model::Unknown
        } else if is_one_of(name, &["script", "style"]) {
            Model::Raw
        } else if matches!(self, Model::Svg | Model::MathMl) && !is_one_of(name, &["svg", "math"]) {
            self
        } else if is_in(SVG, name) {
            Model::Svg
        } else {
            Model::MathMl
        }
    }

    /// Returns the model inside the HTML element `parent`.
    fn inside_html(self, parent: ElementId) -> Model {
        let element = parent.get();
        if matches!(element.name, "script" | "style") {
            return Model::Raw;
        }
        if element.is_obsolete() || element.is_void() {
            return Model::Unknown;
        }
        if element.name == "div"
            && let Some(container) = self.container_grouped_by_div()
        {
            return Model::Grouped { container };
        }
        if !element.is_transparent() {
            return Model::Content { container: parent, parent };
        }
        if let Model::Content { container, .. } = self
            && container.get().allows.contains(element.name, element.kinds)
        {
            return Model::Content { container, parent };
        }
        Model::Flow { parent }
    }

    /// Returns the element whose children a `div` at this position would group.
    fn container_grouped_by_div(self) -> Option<ElementId> {
        match self {
            Model::Content { container, .. }
                if matches!(container.get().name, "dl" | "select" | "optgroup") =>
            {
                Some(container)
            }
            // The groups of a `dl` do not nest.
            Model::Grouped { container } if container.get().name != "dl" => Some(container),
            _ => None,
        }
    }

    /// Rejects an SVG or MathML element that is known to be outside its root element.
    fn missing_root(self, name: &str) -> Option<Refusal> {
        if matches!(self, Model::Unknown | Model::Flow { .. }) {
            None
        } else if is_in(SVG, name) {
            Some(Refusal::NeedsRoot("svg"))
        } else if is_in(MATHML, name) {
            Some(Refusal::NeedsRoot("math"))
        } else {
            None
        }
    }

    fn child_refusal(self, name: &str, kinds: u16) -> Option<Refusal> {
        let accepts = |element: ElementId| element.get().allows.contains(name, kinds);
        let is_allowed = match self {
            Model::Content { container, parent } if container == parent => accepts(parent),
            // A transparent element inherits its parent's categories, but not its named children.
            Model::Content { container, parent } => {
                let inherited = container.get().allows.kinds & !kind::HEADING;
                inherited & kinds != 0 || accepts(parent)
            }
            Model::Flow { parent } => kinds & kind::FLOW != 0 || accepts(parent),
            Model::Grouped { container } => {
                let must_be_direct_child = matches!(name, "button" | "legend")
                    || (name == "div" && container.get().name == "dl");
                !must_be_direct_child && accepts(container)
            }
            Model::Unknown | Model::Raw | Model::Svg | Model::MathMl => true,
        };
        if is_allowed {
            return None;
        }
        let (parent, container) = self.parent_and_container()?;
        Some(Refusal::NotAChild { parent: parent.get(), holder: container.get() })
    }

    fn parent_and_container(self) -> Option<(ElementId, ElementId)> {
        match self {
            Model::Content { container, parent } => Some((parent, container)),
            Model::Flow { parent } => Some((parent, parent)),
            Model::Grouped { container } => Some((ElementId::of("div")?, container)),
            Model::Unknown | Model::Raw | Model::Svg | Model::MathMl => None,
        }
    }
}

/// Whether the SVG or MathML table has an element with this name.
fn is_in(table: &[(&str, &str)], name: &str) -> bool {
    table.iter().any(|(known, _)| known.eq_ignore_ascii_case(name))
}

fn is_one_of(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}

impl Refusal {
    /// Returns the diagnostic message for the rejected element `name`.
    pub fn message(self, name: &str) -> String {
        match self {
            Refusal::ForbiddenBy(ancestor) => {
                format!("`{name}` is not allowed anywhere inside `{}`", ancestor.name)
            }
            Refusal::NeedsRoot(root) => format!("`{name}` is only allowed inside `{root}`"),
            Refusal::NotAChild { parent, holder } => {
                let mut message = format!("`{name}` is not allowed in `{}`", parent.name);
                if parent.name != holder.name {
                    message += &format!(" inside `{}`", holder.name);
                }
                match element(name).and_then(Element::describe_parents) {
                    Some(parents) => format!("{message}; it belongs in {parents}"),
                    None => format!("{message}, which accepts {}", holder.content()),
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the message for the first invalid element in a chain of nested ones.
    fn refusal(chain: &str) -> Option<String> {
        let mut place = Place::UNKNOWN;
        chain.split(' ').find_map(|name| {
            let refusal = place.refusal(name, || name == "input");
            place = place.enter(name);
            refusal.map(|refusal| refusal.message(name))
        })
    }

    #[test]
    fn assumes_nothing_about_unknown_ancestors() {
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
    fn messages_give_the_reason() {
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
            `div` is not allowed in `p`, which accepts phrasing content
            `div` is not allowed in `a` inside `p`, which accepts phrasing content
            `li` is not allowed in `div`; it belongs in `menu`, `ol` or `ul`
            `button` is not allowed anywhere inside `a`
            `circle` is only allowed inside `svg`
            `p` is not allowed in `ul`, which accepts `li`
            `p` is not allowed in `p`, which accepts phrasing content"#]]
        .assert_eq(&chains.map(|chain| refusal(chain).unwrap()).join("\n"));
    }

    #[test]
    fn lists_the_allowed_elements() {
        assert_eq!(Place::under(["div", "ul"]).elements(), ["li", "script", "template"]);
        let in_link = Place::under(["p", "a"]).elements();
        assert!(in_link.contains(&"img"));
        assert!(!in_link.contains(&"button"));
        assert!(!in_link.contains(&"div"));
        assert!(Place::under(["svg", "g"]).elements().contains(&"linearGradient"));
    }
}
