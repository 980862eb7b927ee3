//! The one account of the work that a call takes, by which a search knows when to give up.
//!
//! Work is counted and no clock is read, so every machine gives up at the same place. Each kind is
//! priced at about the nanoseconds that it takes in an unoptimised macro on a slow core of 2017.

use std::cell::Cell;

pub const MILLISECOND: u64 = 1_000_000;
pub const UNLIMITED: u64 = u64::MAX;

/// An inner loop in which a fit spends its time, and the price of one pass through it.
#[derive(Clone, Copy)]
pub enum Work {
    /// A term of an elementary function's power series.
    SeriesTerm = 260,
    /// A node of a formula, for each pair of terms in its expansion.
    Convolution = 47,
    /// An entry of a matrix in a linear program.
    MatrixEntry = 3,
    /// A term or a step of a candidate, at one sample.
    SampledStep = 107,
    /// A pair of coefficients in the search for an adapted form.
    Adaptation = 6_850,
    /// A step of a program or a term of the formula, in their difference on one piece.
    Difference = 1_660,
    /// A cell in the bound on that difference.
    DifferenceCell = 3_000,
    /// A step of a program, on one piece in the prover.
    ProvedStep = 5_550,
    /// A node of a term, enclosed on a cell.
    EnclosedNode = 670,
    /// An operation in a running bound.
    RunningStep = 1_800,
    /// A step that is written into a program.
    WrittenStep = 32_600,
}

thread_local! {
    static SPENT: Cell<u64> = const { Cell::new(0) };
    /// The search gives up once this much is spent.
    static LIMIT: Cell<u64> = const { Cell::new(UNLIMITED) };
}

pub fn spend(work: Work, count: usize) {
    SPENT.set(SPENT.get() + work as u64 * count as u64);
}

/// All the work so far. Only differences mean anything.
pub fn spent() -> u64 {
    SPENT.get()
}

pub fn left() -> u64 {
    LIMIT.get().saturating_sub(SPENT.get())
}

/// `None` once it is time to give up.
pub fn check() -> Option<()> {
    (left() > 0).then_some(())
}

/// Runs `search` with an allowance of its own, which leaves the one around it as it was.
pub fn apart<T>(allowance: u64, search: impl FnOnce() -> T) -> T {
    let outer = left();
    LIMIT.set(spent().saturating_add(allowance));
    let found = search();
    LIMIT.set(spent().saturating_add(outer));
    found
}
