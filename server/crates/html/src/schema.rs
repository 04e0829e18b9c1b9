//! The types of the rows in the generated tables.

/// Bit flags for the content categories, and for other properties of an element or its content.
pub(crate) mod kind {
    pub(crate) const METADATA: u16 = 1;
    pub(crate) const FLOW: u16 = 1 << 1;
    pub(crate) const SECTIONING: u16 = 1 << 2;
    pub(crate) const HEADING: u16 = 1 << 3;
    pub(crate) const PHRASING: u16 = 1 << 4;
    pub(crate) const EMBEDDED: u16 = 1 << 5;
    pub(crate) const INTERACTIVE: u16 = 1 << 6;
    pub(crate) const TEXT: u16 = 1 << 7;
    pub(crate) const TRANSPARENT: u16 = 1 << 8;
    pub(crate) const VOID: u16 = 1 << 9;
    pub(crate) const OBSOLETE: u16 = 1 << 10;
}

/// An element of the HTML standard, current or obsolete.
#[derive(Debug)]
pub struct Element {
    pub name: &'static str,
    pub(crate) kinds: u16,
    /// What is allowed as a child.
    pub(crate) allows: ElementSet,
    /// What is not allowed as a descendant, at any depth.
    pub(crate) forbids: ElementSet,
    pub(crate) attributes: &'static [Attribute],
}

/// A set of elements, given by category and by name.
#[derive(Debug)]
pub(crate) struct ElementSet {
    pub(crate) kinds: u16,
    pub(crate) names: &'static [&'static str],
}

/// An attribute of the HTML standard, current or obsolete.
#[derive(Debug)]
pub struct Attribute {
    pub name: &'static str,
    pub values: Values,
    pub is_obsolete: bool,
}

/// The values that an attribute accepts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Values {
    Any,
    /// A boolean attribute, which is true whenever it is present.
    Flag,
    /// Exactly one of these keywords.
    OneOf(&'static [&'static str]),
    /// Any number of these keywords, separated by spaces.
    SomeOf(&'static [&'static str]),
    /// Any value, but these are the common ones.
    Usually(&'static [&'static str]),
}
