//! Previews of patterns, for all three pattern languages.

use crate::features::Features;

pub(crate) struct Patterns;

impl Features for Patterns {}
