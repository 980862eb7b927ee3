//! How a program is laid over vectors, decided while compiling.

use crate::CpuLevel;
use crate::arithmetic::{Fusion, Register, UNROLLED};

/// What the driver needs to know of a program. The counts are those of the usual program, if there
/// is one, and take in only the steps that differ from point to point.
#[derive(Clone, Copy)]
pub struct Outline {
    steps: usize,
    depth: usize,
    live: usize,
    /// Whether it loops over a list. Its code is then small, however many steps it takes.
    pub(super) loops: bool,
    pub(super) usual: Option<[f64; 2]>,
}

impl Outline {
    /// Two FMA units with a latency of four cycles need this many independent steps in flight.
    const IN_FLIGHT: usize = 8;
    /// A CPU overlaps consecutive chains of fewer steps than this by itself.
    const LONG_CHAIN: usize = 8;
    /// Several copies of a program with more steps than this would take too long to compile.
    const MOST_STEPS: usize = 256;

    /// `depth` is the longest chain of steps that each wait for the last, and `live` is the most
    /// values that are needed at one time.
    pub const fn new(steps: usize, depth: usize, live: usize) -> Self {
        Self { steps, depth, live, loops: false, usual: None }
    }

    /// Adds the steps over a list, whose length is known if it is an array.
    pub const fn with_list(self, length: Option<usize>) -> Self {
        let Some(length) = length else { return Self { loops: true, ..self } };
        let written_out = if length < UNROLLED { length } else { UNROLLED };
        Self { steps: self.steps + written_out, depth: self.depth + written_out, ..self }
    }

    /// Gives the least and the greatest point of the first slice for which `run_usual` is right, as
    /// the bits of an `f64`. Both must be values of the float type.
    pub const fn with_usual(self, low: u64, high: u64) -> Self {
        Self { usual: Some([f64::from_bits(low), f64::from_bits(high)]), ..self }
    }

    /// Whether to take one point at a time, with no vectors.
    pub(super) const fn is_scalar(self, level: CpuLevel) -> bool {
        // A build for size spends its bytes on the levels that nearly every CPU has.
        let is_rare = matches!(level, CpuLevel::Baseline) && cfg!(detects_cpu);
        let saves_bytes = cfg!(smallest) || (cfg!(optimised_for_size) && is_rare);
        // Unoptimised, each instruction on a vector would be a call.
        cfg!(unoptimised) || (saves_bytes && !self.loops)
    }

    /// Whether the chain is so slow on one vector that a block is better even if half of it is idle.
    pub(super) const fn fills_half_blocks(self) -> bool {
        self.loops || self.depth >= 2 * Self::LONG_CHAIN
    }

    /// How many vectors to run side by side.
    pub(super) const fn vectors<R: Register, F: Fusion>(self) -> usize {
        let fuses_in_software = F::FUSES && !R::HAS_FMA && R::LANES > 1;
        let keeps_small = cfg!(optimised_for_size) && !self.loops;
        if keeps_small || fuses_in_software || self.steps > Self::MOST_STEPS {
            return 1;
        }
        let is_long = self.loops || self.depth >= Self::LONG_CHAIN;
        let wanted = if is_long { Self::IN_FLIGHT } else { Self::IN_FLIGHT / 2 };
        match R::COUNT / self.live {
            0 | 1 => 2,
            fitting if fitting < wanted => fitting,
            _ => wanted,
        }
    }
}
