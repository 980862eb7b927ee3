//! The one way in which a bound over a range is made tight: halve the worst piece, again and again.

/// Replaces the piece of the highest `rank` by its `halves`, until `halves` gives none. That
/// function is also told how many pieces there are. Of equal ranks the oldest goes first.
/// The result is in ascending order of rank.
pub fn halve_worst<P, R: PartialOrd>(
    first: Vec<P>,
    rank: impl Fn(&P) -> R,
    mut halves: impl FnMut(&P, usize) -> Option<[P; 2]>,
) -> Vec<P> {
    let insert = |pieces: &mut Vec<P>, piece: P| {
        let own = rank(&piece);
        pieces.insert(pieces.partition_point(|other| rank(other) < own), piece);
    };
    let mut pieces = Vec::new();
    first.into_iter().for_each(|piece| insert(&mut pieces, piece));
    while let Some([left, right]) = pieces.last().and_then(|worst| halves(worst, pieces.len())) {
        pieces.pop();
        insert(&mut pieces, left);
        insert(&mut pieces, right);
    }
    pieces
}
