//! Where Hamlet's own rules join the walk. The HTML rules run besides.

use offside_markup::At;

use crate::Context;
use crate::check::{Report, Site};

/// What a node's ancestors mean for Hamlet's rules.
#[derive(Clone, Default, Hash)]
pub(crate) struct HamletAbove {}

impl HamletAbove {
    /// What holds for the children of `site`.
    pub(crate) fn below(site: Site) -> HamletAbove {
        site.above.hamlet.clone()
    }
}

pub(super) fn check_node(_site: Site, _report: &mut Report) {}

/// `previous` is the sibling before the node.
pub(super) fn check_after(_previous: Option<At>, _site: Site, _report: &mut Report) {}

pub(super) fn check_host(_cx: Context, _report: &mut Report) {}
