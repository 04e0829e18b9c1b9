//! Hamlet through the real binary.

mod commands;
mod editor;
mod limits;
mod recorded;
