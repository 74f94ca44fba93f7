//! What an expression comes to.
//!
//! In this language an expression is more than a number. `table[bx]` is an address, with a register, a segment and the
//! type that `table` was declared with, and all of that decides the instruction. A [`Term`] carries it all; the
//! operators in this folder take terms and give terms.

mod arithmetic;
mod attributes;
mod evaluate;
mod frames;
mod term;
mod undefined;

pub use evaluate::{Foresight, Halt, Outcome};
pub use term::{Term, TermKind, Type, TypeId, TypeKind};
