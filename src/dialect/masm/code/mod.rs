//! Statements that make instructions.
//!
//! An [`instruction`]'s terms become the encoder's [`operands`]. [`jumps`] have sizes to settle, and some instructions
//! are [`rewrite`]ten as others. One that names something further down is [`deferred`] to the end of the module.
//! Procedures, their [`calls`], and MASM's [`invoke`] and [`control`] flow write lines of their own, which are read like
//! any other.

mod calls;
mod control;
mod deferred;
mod detours;
mod frame;
mod instruction;
mod invoke;
mod jumps;
mod operands;
mod procedure;
mod prototype;
mod repeated;
mod rewrite;

pub use control::ControlBlock;
pub use deferred::Deferred;
pub use detours::Detours;
pub use frame::FrameCode;
pub use procedure::Procedures;
