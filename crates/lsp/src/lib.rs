//! Internal to logoc: the language server.
