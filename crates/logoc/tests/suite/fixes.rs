//! What `check --fix` may change, and what it must leave.
