//! A compiler, simulator and porter for Cricket Logo and Handy Logo.
