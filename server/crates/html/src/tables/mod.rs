//! The generated tables. `ELEMENTS`, `GLOBALS` and each element's attributes are sorted by name.

mod elements;
mod foreign;
mod globals;

pub(super) use elements::ELEMENTS;
pub(super) use foreign::{MATHML, SVG};
pub(super) use globals::GLOBALS;

use crate::schema::Values::{self, *};
use crate::schema::kind::*;
use crate::schema::{Attribute, Element, ElementSet};

const fn attribute(name: &'static str, values: Values) -> Attribute {
    Attribute { name, values, is_obsolete: false }
}

const fn obsolete(name: &'static str, values: Values) -> Attribute {
    Attribute { name, values, is_obsolete: true }
}
