//! Internal to logoc: the Cricket serial protocol.
