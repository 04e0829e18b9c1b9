//! Names every public item of Offside 0.1.0, with its signature. Nothing here runs.
//!
//! If this crate does not compile, a change has broken programs that use the released crates.
//! Restore the item or re-export it; do not edit its line here.

#![allow(dead_code, deprecated, reason = "the items only have to exist")]
#![allow(clippy::disallowed_methods, reason = "programs may call what Offside itself avoids")]
#![allow(
    clippy::extra_unused_lifetimes,
    clippy::needless_lifetimes,
    clippy::type_complexity,
    reason = "signatures are spelled out in full"
)]

/// The struct has these public fields, and may have others.
macro_rules! some_fields {
    ($struct:ty => $($field:ident: $type:ty),*) => {
        let _ = |it: $struct| {
            $(let _: $type = it.$field;)*
        };
    };
}

/// The struct has exactly these fields, so programs can build it with a literal.
macro_rules! all_fields {
    ($struct:ident $(<$lifetime:lifetime>)? => $($field:ident: $type:ty),*) => {
        some_fields!($struct$(<$lifetime>)? => $($field: $type),*);
        let _ = |$($field: $type),*| $struct { $($field),* };
    };
}

/// The enum has exactly these variants, so programs can match it without a wildcard.
macro_rules! variants {
    ($enum:ident $(<$lifetime:lifetime>)? =>
        $($variant:ident $(($($item:ty),*))? $({ $($field:ident: $type:ty),* })?),*
    ) => {
        let _ = |it: $enum| match it {
            $($enum::$variant { .. } => {})*
        };
        $(variant!($enum::$variant $(($($item),*))? $({ $($field: $type),* })?);)*
    };
}

macro_rules! variant {
    ($enum:ident::$variant:ident) => {
        let _: $enum = $enum::$variant;
    };
    ($enum:ident::$variant:ident($($item:ty),*)) => {
        let _: fn($($item),*) -> _ = $enum::$variant;
    };
    ($enum:ident::$variant:ident { $($field:ident: $type:ty),* }) => {
        let _ = |$($field: $type),*| $enum::$variant { $($field),* };
    };
}

/// The type implements these traits.
macro_rules! implements {
    ($type:ty => $($traits:tt)+) => {
        fn has_traits<'a, T: $($traits)+>() {}
        has_traits::<$type>();
    };
}

mod grammar;
mod ide;
mod markup;
mod query;
