//! Random inputs for a run.

use logoc_dialects::Dialect;
use logoc_sim::{Input, Setting};

use crate::Choices;

const SETTINGS: usize = 12;

/// Changes to the first two ports, and arriving bytes, during the first five seconds.
pub fn script(choices: &mut Choices, dialect: &Dialect) -> Vec<Setting> {
    let is_used =
        |input: &Input| !matches!(input, Input::Sensor(port) | Input::Switch(port) if port.0 > 1);
    let inputs: Vec<_> = Input::all(dialect).filter(is_used).collect();
    let mut script = Vec::new();
    for _ in 0..SETTINGS {
        let Some(input) = choices.pick(&inputs) else { break };
        // Small bytes are no remote-control codes.
        let limit = if input == Input::Infrared { 9 } else { *input.range().end() as usize + 1 };
        let ms = 25 * choices.below(200) as u64;
        script.push(Setting { ms, input, value: choices.below(limit.min(256)) as i16 });
    }
    script
}
