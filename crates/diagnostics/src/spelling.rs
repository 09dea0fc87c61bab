//! Finds the word that a misspelt one was meant to be.

/// Longer words are not compared, as the cost grows with the square of the length.
const LONGEST_WORD: usize = 64;

/// The candidate nearest to `word`, if it is near enough to be a typo. Their order does not matter.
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
        // Swapped letters are the commonest typo, and first letters are seldom wrong.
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

/// Whether one wrong, missing, extra or swapped character would turn `meant` into `word`. Two
/// single characters have too little in common for that.
pub fn is_one_typo_from(word: &str, meant: &str) -> bool {
    let [length, other] = [word, meant].map(|text| text.chars().count());
    (2..=LONGEST_WORD).contains(&length.max(other))
        && length.abs_diff(other) <= 1
        && strsim::osa_distance(word, meant) == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_typo_is_one_edit_of_more_than_a_letter() {
        assert!(
            ["time", "timre", "timet", "timers"].iter().all(|word| is_one_typo_from(word, "timer"))
        );
        assert!(!is_one_typo_from("tim", "timer") && !is_one_typo_from("x", "y"));
    }

    #[test]
    fn typos_are_found_and_strangers_are_not() {
        let words = ["switcha", "switchb", "wait", "on", "off"];
        assert_eq!(closest("swtichb", words), Some("switchb"));
        assert_eq!(closest("wiat", words), Some("wait"));
        assert_eq!(closest("of", words), Some("off"));
        assert_eq!(closest("dance", words), None);
    }
}
