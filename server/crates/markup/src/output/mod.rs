//! What a template builds: the generated tree, and that tree as markup or as Curry.

mod entities;
mod expand;
mod generate;
mod generated;
mod render;
mod translate;

pub use expand::expand;
pub use generate::generate;
pub use generated::{Generated, GeneratedAttribute, GeneratedControl, GeneratedElement, Piece};
pub use render::render;
pub use translate::translate;
