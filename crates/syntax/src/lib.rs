//! Internal to logoc: tokens, the parser, the syntax tree and the formatter.
