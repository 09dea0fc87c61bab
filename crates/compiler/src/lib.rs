//! Internal to logoc: checking, lowering, optimising and laying out.
