//! Editing help for templates, written once over the common tree.

use crate::features::Features;

pub(crate) struct Templates;

impl Features for Templates {}
