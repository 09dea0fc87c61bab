//! Random values and conditions.

use logoc_dialects::{Form, Operation, Operator};

use super::{ARRAYS, GLOBALS, Generator, Procedure, Scope};

/// Small numbers, and those at the edges of a byte and a word.
const NUMBERS: [i16; 16] = [0, 1, 2, 3, 1, 4, 5, 8, 60, 100, 255, 256, 1000, -1, -7, 32767];

impl Generator<'_> {
    /// A call of an earlier reporter or command, if there is one.
    pub(super) fn call(&mut self, scope: &Scope, reports: bool, depth: usize) -> Option<String> {
        let fitting: Vec<_> =
            self.procedures.iter().filter(|callee| callee.reports == reports).cloned().collect();
        let Procedure { name, inputs, .. } = self.choices.pick(&fitting)?;
        Some((0..inputs).fold(name, |call, _| format!("{call} {}", self.value(scope, depth))))
    }

    /// An array and an index that lies in it.
    pub(super) fn element(&mut self, scope: &Scope) -> String {
        format!("{} {}", ARRAYS[self.choices.below(2)], self.small(scope))
    }

    /// A value from 0 to 3.
    pub(super) fn small(&mut self, scope: &Scope) -> String {
        if !self.choices.one_in(4) {
            return self.choices.below(4).to_string();
        }
        let value = self.value(scope, 1);
        self.infix(Operator::And, &value, "3")
    }

    /// An operator in its dialect's form. A subtraction stands in for one that the dialect lacks.
    pub(super) fn infix(&self, operator: Operator, left: &str, right: &str) -> String {
        match self.dialect.word_for(Operation::Binary(operator)) {
            Some(word) if word.form == Form::Infix => format!("({left} {} {right})", word.name),
            Some(word) => format!("({} {left} {right})", word.name),
            None => format!("({left} - {right})"),
        }
    }

    pub(super) fn condition(&mut self, scope: &Scope) -> String {
        use Operator::{And, Equal, Greater, Less, Or};
        match self.choices.below(8) {
            0 | 1 => format!("switch{}", ["a", "b"][self.choices.below(2)]),
            2 => format!("(not {})", self.condition_of_values(scope, &[Equal, Greater, Less])),
            3 => {
                let [left, right] =
                    [(); 2].map(|()| self.condition_of_values(scope, &[Equal, Greater]));
                let operator = [And, Or][self.choices.below(2)];
                self.infix(operator, &format!("(not {left})"), &format!("(not {right})"))
            }
            4 => self.value(scope, 1),
            _ => self.condition_of_values(scope, &[Equal, Greater, Less]),
        }
    }

    fn condition_of_values(&mut self, scope: &Scope, operators: &[Operator]) -> String {
        let (left, right) = (self.value(scope, 1), self.value(scope, 0));
        let operator = operators[self.choices.below(operators.len())];
        self.infix(operator, &left, &right)
    }

    /// A value that can stand anywhere: it is one token, or in parentheses.
    pub(super) fn value(&mut self, scope: &Scope, depth: usize) -> String {
        use Operator::{
            Add, And, Divide, Equal, Greater, Less, Multiply, Or, Remainder, Subtract, Xor,
        };
        let number = NUMBERS[self.choices.below(NUMBERS.len())].to_string();
        let inner = depth.saturating_sub(1);
        let value = match self.choices.below(if depth == 0 { 7 } else { 16 }) {
            0..=2 => None,
            3 | 4 => Some(format!("({})", GLOBALS[self.choices.below(3)])),
            5 => self.choices.pick(&scope.variables).map(|name| format!(":{name}")),
            6 => self.choices.pick(&["sensora", "sensorb", "switcha", "ir"]).map(String::from),
            7 | 8 => self.call(scope, true, inner).map(|call| format!("({call})")),
            9 if self.dialect.has_arrays() => Some(format!("(aget {})", self.element(scope))),
            9 if self.dialect.language.prefix_minus => {
                Some(format!("(- {})", self.value(scope, inner)))
            }
            9 => None,
            10 => Some(format!("(not {})", self.value(scope, inner))),
            11 => Some(self.reporter(scope, inner)),
            12 => {
                let (left, divisor) =
                    (self.value(scope, inner), [1, 2, 7, -3][self.choices.below(4)]);
                let operator = [Divide, Remainder][self.choices.below(2)];
                Some(self.infix(operator, &left, &divisor.to_string()))
            }
            _ => {
                let operators =
                    [Add, Subtract, Multiply, And, Or, Xor, Equal, Greater, Less, Add, Subtract];
                let operator = operators[self.choices.below(operators.len())];
                let (left, right) = (self.value(scope, inner), self.value(scope, inner));
                Some(self.infix(operator, &left, &right))
            }
        };
        value.unwrap_or(number)
    }

    fn reporter(&mut self, scope: &Scope, depth: usize) -> String {
        use Operation::{HighByte, LowByte, NewInfrared, Random, RandomBelow, Timer};
        let mut options = vec![Random, RandomBelow, LowByte, HighByte];
        if !self.features.is_portable {
            options.extend([Timer, NewInfrared]);
        }
        let words: Vec<_> =
            options.iter().filter_map(|&operation| self.dialect.word_for(operation)).collect();
        let word = self.choices.pick(&words).expect("every board has `random`");
        if word.operation() == Some(RandomBelow) {
            format!("({} {})", word.name, 1 + self.choices.below(9))
        } else if word.inputs.is_empty() {
            word.name.clone()
        } else {
            format!("({} {})", word.name, self.value(scope, depth))
        }
    }
}
