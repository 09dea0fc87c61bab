//! Internal to logoc: porting and comparing programs between dialects.
