//! Reads a figure from the text of `explain!`.

/// The error bound of the scheme that `explain!` marks as chosen, or infinity if none was proved.
/// The call must have the options `over` and `type`.
pub fn proved_bound(explained: &str) -> f64 {
    let row = explained.lines().find(|line| line.starts_with('*'));
    let row = row.expect("the chosen scheme's row");
    let last = if row.contains("none") { Some("inf") } else { row.rsplit(' ').next() };
    last.and_then(|bound| bound.parse().ok()).expect("a proved bound")
}
