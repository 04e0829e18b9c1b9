//! The parser's state between lines, packed into the builder's `mode`.

#[derive(Clone, Copy)]
pub(super) struct Mode {
    /// A line has been read, so `$newline` is no longer allowed.
    pub has_started: bool,
    /// A `$with` without bindings consumes the next line's indentation.
    pub skips_indentation: bool,
    /// The depth of the outermost open raw element, or 0.
    pub raw_depth: usize,
}

const HAS_STARTED: u32 = 1 << 0;
const SKIPS_INDENTATION: u32 = 1 << 1;
const RAW_DEPTH_SHIFT: u32 = 2;

impl Mode {
    pub(super) fn from_bits(bits: u32) -> Mode {
        Mode {
            has_started: bits & HAS_STARTED != 0,
            skips_indentation: bits & SKIPS_INDENTATION != 0,
            raw_depth: (bits >> RAW_DEPTH_SHIFT) as usize,
        }
    }

    pub(super) fn to_bits(self) -> u32 {
        let mut bits = (self.raw_depth as u32) << RAW_DEPTH_SHIFT;
        if self.has_started {
            bits |= HAS_STARTED;
        }
        if self.skips_indentation {
            bits |= SKIPS_INDENTATION;
        }
        bits
    }
}
