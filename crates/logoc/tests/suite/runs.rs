//! What `logoc run` and the simulated console say.
