//! Guesses which word was meant by a misspelt one.

/// The closest of `words`, if a few typing mistakes would turn it into `written`.
pub fn nearest<'a>(written: &str, words: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 32;
    let letters = |word: &str| word.to_lowercase().chars().take(LONGEST).collect::<Vec<_>>();
    let written = letters(written);
    let distances = words.into_iter().map(|word| (distance(&written, &letters(word)), word));
    let (mistakes, word) = distances.min_by_key(|(mistakes, _)| *mistakes)?;
    (mistakes <= 1 + written.len() / 4).then_some(word)
}

/// Levenshtein's distance, in which swapping two neighbours counts as one mistake.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut table = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            table[i][j] = if i == 0 || j == 0 {
                i + j
            } else {
                let changed = table[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
                let swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                let swap = if swapped { table[i - 2][j - 2] + 1 } else { changed };
                changed.min(swap).min(table[i - 1][j] + 1).min(table[i][j - 1] + 1)
            };
        }
    }
    table[a.len()][b.len()]
}
