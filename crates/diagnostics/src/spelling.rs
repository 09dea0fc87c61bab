//! Finds the word that a misspelt one was meant to be.

/// Longer words are not compared, as the cost grows with the square of the length.
const LONGEST_WORD: usize = 64;

/// The candidate nearest to `word`, if it is near enough to be a slip. Their order does not matter.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = word.chars().count();
    let allowed = match length {
        2..=4 => 1,
        5..=8 => 2,
        9..=LONGEST_WORD => 3,
        _ => return None,
    };
    candidates
        .into_iter()
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= allowed)
        .map(|candidate| (strsim::osa_distance(word, candidate), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        // Swapped letters are the commonest slip, and first letters are seldom wrong.
        .min_by_key(|&(distance, candidate)| {
            let has_other_letters = word.chars().any(|letter| !candidate.contains(letter));
            (
                distance,
                has_other_letters,
                candidate.chars().next() != word.chars().next(),
                candidate,
            )
        })
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn slips_are_found_and_strangers_are_not() {
        let words = ["switcha", "switchb", "wait", "on", "off"];
        assert_eq!(closest("swtichb", words), Some("switchb"));
        assert_eq!(closest("wiat", words), Some("wait"));
        assert_eq!(closest("of", words), Some("off"));
        assert_eq!(closest("dance", words), None);
    }
}
