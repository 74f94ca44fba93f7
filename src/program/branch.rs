//! A jump whose size depends on how far it goes.
//!
//! Every such jump has a short form, which reaches 128 bytes back and 127 forward. Most also have a long one, which
//! may take more than one instruction.

use arrayvec::ArrayVec;

use crate::source::Span;
use crate::value::Value;
use crate::x86::{Encoding, Instruction, Mismatch, Mnemonic, Mode, Operand, Reach, Target, encode};

/// How jump sizes are settled. The ways can end differently, where two jumps are short only if both are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum JumpSizing {
    /// A jump forward is measured while it is still long, so one that would only just reach stays long.
    #[default]
    ShrinkFromLong,
    /// The same, but a jump counts the bytes that it would itself save.
    ShrinkFully,
    /// Every jump is judged afresh in each pass, by where its label was in the pass before.
    PassByPass,
}

/// What a jump becomes when its label is out of reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LongForm {
    /// Nothing: it is an error.
    None,
    /// The same instruction with a wider distance.
    Near,
    /// `JZ far` becomes `JNZ $+5`, `JMP far`.
    InverseOverJump,
    /// `LOOP far` becomes `LOOP $+4`, `JMP SHORT $+5`, `JMP far`.
    LoopAround,
}

#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub target: Value,
    pub mode: Mode,
    pub span: Span,
    /// Its position among the segment's pieces, and in the record.
    pub piece: u32,
    pub sequence: u32,
    pub mnemonic: Mnemonic,
    pub long_form: LongForm,
    pub is_long: bool,
    pub short_size: u8,
    pub long_size: u8,
    /// The size that it must have whichever form it takes, in a single pass. NOPs make up the difference.
    pub room: Option<u8>,
    /// What else, in the file's dialect, would let it reach further.
    pub advice: &'static &'static str,
}

impl Branch {
    pub fn new(
        mnemonic: Mnemonic,
        target: Value,
        long_form: LongForm,
        mode: Mode,
        span: Span,
    ) -> Result<Branch, Mismatch> {
        // Only a jump on CX may need a prefix, or a later processor.
        let is_plain = mnemonic == Mnemonic::Jmp || mnemonic.is_conditional_jump();
        let short_size = if is_plain { 2 } else { Branch::hop(mnemonic, Reach::Short, target, &mode)?.len() as u8 };
        // One byte of opcode, or two for a condition, and a distance as wide as the segment.
        let near_size = 1 + mode.width.size().bytes() as u8;
        let long_size = match long_form {
            LongForm::None => short_size,
            LongForm::Near => near_size + u8::from(mnemonic != Mnemonic::Jmp),
            LongForm::InverseOverJump => short_size + near_size,
            LongForm::LoopAround => short_size + 2 + near_size,
        };
        let (piece, sequence, is_long, room, advice) = (0, 0, false, None, &"");
        Ok(Branch {
            target,
            mode,
            span,
            piece,
            sequence,
            mnemonic,
            long_form,
            is_long,
            short_size,
            long_size,
            room,
            advice,
        })
    }

    fn hop(mnemonic: Mnemonic, reach: Reach, address: Value, mode: &Mode) -> Result<Encoding, Mismatch> {
        encode(&Instruction::new(mnemonic, &[Operand::Target(Target { address, reach })]), mode)
    }

    /// The bytes of its instructions, without padding.
    #[inline]
    pub fn length(&self) -> u32 {
        if self.is_long { self.long_size } else { self.short_size }.into()
    }

    #[inline]
    pub fn size(&self) -> u32 {
        self.room.map_or(self.length(), u32::from)
    }

    /// The jumps that make up the form that it has now, given its own address.
    #[inline]
    pub fn hops(&self, start: impl FnOnce() -> Value) -> ArrayVec<(Mnemonic, Target), 3> {
        let short = |mnemonic, address| (mnemonic, Target { address, reach: Reach::Short });
        let near = |mnemonic| (mnemonic, Target { address: self.target, reach: Reach::Near });
        let mut hops = ArrayVec::new();
        match if self.is_long { self.long_form } else { LongForm::None } {
            LongForm::None => hops.push(short(self.mnemonic, self.target)),
            LongForm::Near => hops.push(near(self.mnemonic)),
            LongForm::InverseOverJump => {
                let end = start().plus(self.long_size.into());
                hops.extend([short(self.mnemonic.inverse().unwrap_or(self.mnemonic), end), near(Mnemonic::Jmp)]);
            }
            LongForm::LoopAround => {
                let start = start();
                let end = start.plus(self.long_size.into());
                let taken = short(self.mnemonic, start.plus(i64::from(self.short_size) + 2));
                hops.extend([taken, short(Mnemonic::Jmp, end), near(Mnemonic::Jmp)]);
            }
        }
        hops
    }
}
