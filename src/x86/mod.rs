//! The processor: its registers, its instructions, and the one encoder.
//!
//! An [`Instruction`] goes in, with typed operands and no trace of the syntax it was written in. The encoder looks
//! through the mnemonic's rows in the instruction `table` for the first that fits, and returns an [`Encoding`]: the
//! fields of the machine instruction, from which its length, its bytes, its listing and its explanation are all read.
//! When no row fits, the answer is a [`Mismatch`] that says why.
//!
//! Many instructions have more than one valid encoding. Which one is taken is a [`Policy`], so that each original
//! assembler's bytes can be had from the same table.

mod address;
mod class;
#[cfg(test)]
mod decoder_test;
mod encode;
mod encoding;
mod form;
mod instruction;
mod message;
mod mismatch;
mod mnemonic;
mod operand;
mod policy;
mod prefix;
mod register;
mod size;
mod spelling;
mod table;

pub use encode::encode;
pub use encoding::{Encoding, Field, FieldKind, ModRm, Sib};
pub use form::{Extent, Form, Role, Slot};
pub use instruction::{Instruction, Mode};
pub use message::Written;
pub use mismatch::{AddressFault, Mismatch};
pub use operand::{FarPointer, Immediate, Memory, Operand, Reach, Target};
pub use policy::Policy;
pub use prefix::{Prefix, PrefixKind, Prefixes};
pub use register::Register;
pub use size::{Cpu, Size, Width};
pub use spelling::Spelling;
pub use table::Mnemonic;
