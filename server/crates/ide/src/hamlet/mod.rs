//! What Hamlet adds to the template features.

use crate::features::Features;

pub(crate) struct Hamlet;

impl Features for Hamlet {}
