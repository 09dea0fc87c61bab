//! What `logoc compare` says.
