//! A loop over a list of coefficients, unrolled if the list is an array.

/// The most steps that are written out for an array.
pub const UNROLLED: usize = 64;

/// What a list's type says about its length.
pub trait Length {
    /// The length of an array. It is `None` for a slice.
    const KNOWN: Option<usize>;
    /// Whether a loop takes two steps a turn. Values that swap roles at each step can then stay in
    /// their registers, as in Clenshaw's recurrence, or on NEON, whose FMA overwrites its addend.
    const IN_PAIRS: bool = false;
}

/// Folds `step` over `0..length`, where `length` is at most that of the list `L`.
///
/// The optimiser unrolls no loop at opt-level "s" or "z", and no long one at any level, and a
/// loop that remains keeps the caller's own loop from being vectorised. So for an array the first
/// [`UNROLLED`] steps are written out, each behind a test that folds away.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fold_indices<L: Length, S>(
    length: usize,
    mut state: S,
    mut step: impl FnMut(S, usize) -> S,
) -> S {
    macro_rules! written_out {
        ($($row:literal)*) => { $(written_out!($row: 0 1 2 3 4 5 6 7);)* };
        ($row:literal: $($column:literal)*) => {$(
            if const { matches!(L::KNOWN, Some(known) if 8 * $row + $column < known) } {
                if 8 * $row + $column < length {
                    state = step(state, 8 * $row + $column);
                }
            }
        )*};
    }
    written_out!(0 1 2 3 4 5 6 7);
    let mut index = if L::KNOWN.is_some() { UNROLLED } else { 0 };
    while index < length {
        state = step(state, index);
        index += 1;
        if const { L::IN_PAIRS && L::KNOWN.is_none() } {
            if index == length {
                break;
            }
            state = step(state, index);
            index += 1;
        }
    }
    state
}
