//! What `logoc port` writes, and the verdict that it gives.
