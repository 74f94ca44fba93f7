//! Adding an instruction again, without encoding it again.

use super::{Content, InstructionId, Program};
use crate::source::Span;

/// An instruction that has no open field, as it was added.
#[derive(Clone)]
pub struct Encoded {
    /// The processor takes no instruction longer than 15 bytes.
    bytes: [u8; 15],
    length: u8,
    /// For the record, if it is being kept.
    noted: Option<InstructionId>,
}

/// How much has been added to the program.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    sequence: u32,
    bytes: usize,
    open_items: usize,
}

impl Program {
    #[inline]
    pub fn progress(&self) -> Progress {
        let Some(segment) = self.segments.get(usize::from(self.selected().0)) else { return Progress::default() };
        Progress {
            sequence: self.sequence(),
            bytes: segment.bytes.len(),
            open_items: segment.pieces.len() + segment.fixups.len(),
        }
    }

    /// What an instruction's line has added since `before`, if that is one instruction and it is complete.
    #[inline]
    pub fn only_instruction_since(&self, before: Progress) -> Option<Encoded> {
        let now = self.progress();
        if now.sequence != before.sequence + 1 || now.open_items != before.open_items {
            return None;
        }
        let (added, mut bytes) = (self.current().bytes.get(before.bytes..)?, [0; 15]);
        bytes.get_mut(..added.len())?.copy_from_slice(added);
        let noted = self.record.items.last().and_then(|item| match item.content {
            Content::Instruction(id) if item.sequence == before.sequence => Some(id),
            _ => None,
        });
        Some(Encoded { bytes, length: added.len() as u8, noted })
    }

    #[inline]
    pub fn repeat_instruction(&mut self, encoded: &Encoded, span: Span) {
        let segment = self.current_mut();
        let (piece, start) = (segment.pieces.len() as u32, segment.bytes.len());
        // Copying a fixed number of bytes, and dropping the spare ones, is quicker than copying so many.
        segment.bytes.extend_from_slice(&encoded.bytes);
        segment.bytes.truncate(start + usize::from(encoded.length));
        segment.has_code = true;
        match encoded.noted {
            Some(id) => self.note(piece, start as u32, encoded.length.into(), span, |record| record.keep_again(id)),
            None => _ = self.next_sequence(),
        }
    }
}
