//! What a Haskell module declares and loads. Ranges are byte offsets in the module.

mod facts;

pub use facts::*;
