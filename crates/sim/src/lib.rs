//! Internal to logoc: the virtual machine and the board around it.
