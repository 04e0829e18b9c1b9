//! The `[limits]` table. Each field's key is its name with hyphens.

use std::time::Duration;

const MIB: u64 = 1 << 20;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Limits {
    /// Bytes of a template or program.
    pub file_size: u64,
    /// Bytes of a sample in the editor.
    pub sample_size: u64,
    /// Bytes of a sample in `offside match`.
    pub match_sample_size: u64,
    /// Depth of elements, terms and expressions.
    pub nesting: usize,
    /// Entities may expand to this many times the document's size…
    pub entity_expansion: u64,
    /// …and always to this many bytes.
    pub entity_expansion_floor: u64,
    /// Matches of a preview in the editor.
    pub preview_matches: usize,
    /// Time for a preview in the editor.
    pub preview_time: Duration,
    /// Answers of an endless search in `offside match`, without `--limit`.
    pub match_limit: usize,
    /// Time for `offside match`, without `--timeout`.
    pub match_timeout: Duration,
    /// Bytes that one search or program run may use.
    pub run_memory: u64,
    /// Steps of evaluating one expression.
    pub evaluation_steps: u64,
}

impl Limits {
    /// The highest `nesting` that can be set. The threads' stacks are sized for it.
    pub const DEEPEST_NESTING: usize = 20_000;
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            file_size: 64 * MIB,
            sample_size: 256 * MIB,
            match_sample_size: 2048 * MIB,
            nesting: 2000,
            entity_expansion: 10,
            entity_expansion_floor: MIB,
            preview_matches: 10_000,
            preview_time: Duration::from_secs(2),
            match_limit: 100,
            match_timeout: Duration::from_secs(30),
            run_memory: 512 * MIB,
            evaluation_steps: 50_000_000,
        }
    }
}
