//! Text to tree for layout markup and Hamlet.
