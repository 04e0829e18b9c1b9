//! The template languages that can be imported to.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Layout,
    Hamlet,
}
