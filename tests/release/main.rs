//! What the releases promised of the Rust crates. The README beside this file has the other guards.

mod codes;
mod draws;
mod features;
mod record;

/// A program that uses every documented item. The guard is that it compiles.
#[allow(unused, deprecated, irrefutable_let_patterns, non_shorthand_field_patterns, clippy::all)]
mod api {
    include!("record/api.rs");

    /// Users may implement the one public trait, so it may gain no required item.
    #[derive(Clone, Copy, PartialEq)]
    struct Choice;

    impl fts_core::Named for Choice {
        const NAMES: &'static [(&'static str, Self)] = &[];
    }
}

fn workspace() -> &'static std::path::Path {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}
