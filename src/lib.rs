//! An 8086/386 assembler.

mod diagnostic;
mod limits;
mod source;
mod value;
mod x86;
