//! Random programs and a reference evaluator, for logoc's tests.
