//! Random tunes: rows of constants, which `-Os` packs into fewer.

use crate::Choices;

/// A program that plays a few phrases of short notes, in some order and some of them again.
pub fn tune(choices: &mut Choices) -> String {
    let (lowest, span) = (choices.below(256), 1 + choices.below(64));
    let scale: Vec<_> = (0..8).map(|_| lowest + choices.below(span)).collect();
    let mut phrases = Vec::new();
    for _ in 0..8 {
        let mut phrase = String::new();
        for _ in 0..2 + choices.below(12) {
            let pitch = scale[choices.below(scale.len())];
            phrase += &format!("note {pitch} {} ", [0, 1, 0, 2][choices.below(4)]);
        }
        phrases.push(phrase);
    }
    let played: Vec<_> = (0..12).filter_map(|_| choices.pick(&phrases)).collect();
    format!("to main\n  {}\nend\n", played.join("\n  "))
}
