//! What Hamlet adds to the template features: variables, commands, and links to template files.

mod completion;
mod links;
mod variables;

use crate::features::Features;
use crate::{Completion, Context, Hover, Lens, Link, Rename, Target, TextEdit};

pub(crate) use completion::meaning;
pub(crate) use variables::Needs;

pub(crate) struct Hamlet;

impl Features for Hamlet {
    fn hover(&self, cx: Context, offset: usize) -> Option<Hover> {
        variables::hover(cx, offset)
    }

    fn occurrences(&self, cx: Context, offset: usize) -> Option<Rename> {
        variables::occurrences(cx, offset)
    }

    fn rename(&self, cx: Context, found: &Rename, new_name: &str) -> Result<Vec<TextEdit>, String> {
        variables::rename(cx, found, new_name)
    }

    fn definitions(&self, cx: Context, offset: usize) -> Vec<Target> {
        let target = variables::definition(cx, offset).or_else(|| links::definition(cx, offset));
        target.into_iter().collect()
    }

    fn references(&self, cx: Context, offset: usize, with_definition: bool) -> Vec<Target> {
        variables::references(cx, offset, with_definition).unwrap_or_default()
    }

    fn links(&self, cx: Context) -> Vec<Link> {
        links::links(cx)
    }

    fn lenses(&self, cx: Context) -> Vec<Lens> {
        variables::lenses(cx)
    }

    fn completions(&self, cx: Context, offset: usize) -> Vec<Completion> {
        completion::completions(cx, offset).unwrap_or_default()
    }
}
