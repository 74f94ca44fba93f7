//! The jumps that ML spares a second jump.
//!
//! `.ELSE` and `.ELSEIF` begin with a JMP to their `.ENDIF`. Where an inner block ends just above, its way out would
//! land on that JMP, so ML moves the inner block's closing labels to the `.ENDIF` itself. Labels go in as they are
//! placed, and the moves come out.

#[derive(Default)]
pub struct Detours {
    /// The labels that have been placed since the last instruction.
    latest: Vec<u32>,
    /// How much had been emitted by then.
    sequence: u32,
    /// Each label to move, and where to; inner blocks first.
    moves: Vec<(u32, u32)>,
}

impl Detours {
    pub fn note_label(&mut self, label: u32, sequence: u32) {
        if self.sequence != sequence {
            self.forget_labels();
            self.sequence = sequence;
        }
        self.latest.push(label);
    }

    pub fn forget_labels(&mut self) {
        self.latest.clear();
    }

    /// Notes that a JMP to `target` comes next.
    pub fn skip_jump(&mut self, target: u32, sequence: u32) {
        if self.sequence == sequence {
            self.moves.extend(self.latest.drain(..).map(|label| (label, target)));
        }
    }

    /// Outer blocks come first, so that a label is moved before another is moved to it.
    pub fn take_moves(&mut self) -> impl Iterator<Item = (u32, u32)> + use<> {
        std::mem::take(&mut self.moves).into_iter().rev()
    }
}
