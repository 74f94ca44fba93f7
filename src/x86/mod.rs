//! The x86 instruction set.
