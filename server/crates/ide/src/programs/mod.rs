//! Editing help for Xcerpt and CLP(Flex) programs.

use crate::features::Features;

pub(crate) struct Programs;

impl Features for Programs {}
