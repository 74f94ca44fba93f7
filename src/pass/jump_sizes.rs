//! Deciding which jumps are short.
//!
//! A jump is short if its label is near, and how near it is depends on the size of every jump in between. So we start
//! with all of them long (or all short) and *sweep* through the segment, changing those that can (or must), until a
//! sweep changes nothing. Real programs need two or three sweeps.
//!
//! A chain of jumps, each waiting on the next, would need a sweep for every link. A change matters only to the jumps
//! within 128 bytes of it, so when sweeps are slow to end, a work list follows each change to its neighbours instead.

use crate::program::{JumpSizing, LongForm, PieceKind, Place, Program, Resizing, Segment};
use crate::value::{Part, SegmentId};

const SWEEPS_BEFORE_WORK_LIST: u32 = 8;
/// Padding can make a jump fit only while it is long. After this many sweeps jumps may only grow, which must end.
const SWEEPS_THAT_SHRINK: u32 = 40;
const MOST_SWEEPS: u32 = 120;
/// A short jump's reach, and the longest that a jump itself can be.
const NEIGHBOURHOOD: i64 = 128 + 10;
/// Passes can take time that grows with the square of the program. Beyond this many pieces visited, sweeps take over.
const MOST_PIECES_IN_PASSES: usize = 4_000_000;
/// So many passes in a row that each change one jump are the sign of a chain, which sweeps settle the same way.
const PASSES_THAT_SHOW_A_CHAIN: u32 = 16;

pub fn settle_jumps(program: &mut Program) {
    program.note_estimates();
    for id in program.segment_ids() {
        let aims = aims_of(program, id);
        let (sizing, is_recorded) = (program.jump_sizing, program.record.is_whole());
        let changes = is_recorded.then(Vec::new);
        let mut jumps = Jumps { segment: program.segment_mut(id), aims, sizing, may_shrink: false, sweep: 0, changes };
        jumps.settle();
        let changes = jumps.changes.unwrap_or_default();
        program.record.resizings.extend(changes);
    }
}

/// Where a jump goes: so far beyond a spot in its own segment.
#[derive(Clone, Copy)]
struct Aim {
    piece: u32,
    byte: u32,
    beyond: i64,
}

/// A jump has no aim if its size is not in question: it has one form only, or it leaves the segment.
fn aims_of(program: &Program, id: SegmentId) -> Vec<Option<Aim>> {
    let aims = program.segment(id).branches.iter().map(|branch| {
        let target = program.resolve(branch.target);
        let anchor =
            target.anchor.filter(|anchor| anchor.part == Part::Offset && branch.long_form != LongForm::None)?;
        match program.place(anchor.place) {
            Place::At(spot) if spot.segment == id => {
                Some(Aim { piece: spot.piece, byte: spot.byte, beyond: i64::from(target.number as i32) })
            }
            _ => None,
        }
    });
    aims.collect()
}

struct Jumps<'a> {
    segment: &'a mut Segment,
    aims: Vec<Option<Aim>>,
    sizing: JumpSizing,
    may_shrink: bool,
    sweep: u32,
    changes: Option<Vec<Resizing>>,
}

impl Jumps<'_> {
    fn settle(&mut self) {
        if self.sizing == JumpSizing::PassByPass && self.settle_by_passes() {
            return;
        }
        self.may_shrink = self.sizing != JumpSizing::PassByPass;
        self.set_all(self.may_shrink);
        while self.sweep() {
            self.may_shrink &= self.sweep < SWEEPS_THAT_SHRINK;
            if self.sweep == MOST_SWEEPS {
                return self.set_all(true);
            }
            if self.sweep.is_multiple_of(SWEEPS_BEFORE_WORK_LIST) {
                self.follow_chains();
            }
        }
    }

    /// Starts from the sizes that were estimated while the source was read. Says whether the passes came to rest.
    fn settle_by_passes(&mut self) -> bool {
        self.may_shrink = true;
        for (branch, aim) in self.segment.branches.iter_mut().zip(&self.aims) {
            let piece = self.segment.pieces[branch.piece as usize];
            let seemed_far = piece.end - piece.start > branch.short_size.into();
            branch.is_long = branch.long_form != LongForm::None && (seemed_far || aim.is_none());
        }
        let mut links = 0;
        for _ in 0..(MOST_PIECES_IN_PASSES / self.segment.pieces.len().max(1)).clamp(16, 1000) {
            let (resized, has_moved) = self.pass();
            links = if resized == 1 { links + 1 } else { 0 };
            if !has_moved || links == PASSES_THAT_SHOW_A_CHAIN {
                return !has_moved;
            }
        }
        false
    }

    /// Unlike a sweep, it takes a label further on to be where it was. Gives the number of jumps that changed, and
    /// whether anything moved.
    fn pass(&mut self) -> (u32, bool) {
        self.sweep += 1;
        let (mut resized, mut has_moved) = (0, false);
        for index in 0..self.segment.pieces.len() {
            let piece = self.segment.pieces[index];
            let start = self.segment.offset_in_stream(index as u32, piece.byte);
            if let PieceKind::Branch(jump) = piece.kind
                && let Some(aim) = self.aims[jump as usize]
            {
                let target = i64::from(self.segment.offset_in_stream(aim.piece, aim.byte)) + aim.beyond;
                resized += u32::from(self.resize(jump as usize, target - i64::from(start)));
            }
            let end = self.segment.end_of(piece.kind, start);
            has_moved |= end != piece.end;
            (self.segment.pieces[index].start, self.segment.pieces[index].end) = (start, end);
        }
        (resized, has_moved)
    }

    fn set_all(&mut self, is_long: bool) {
        for (branch, aim) in self.segment.branches.iter_mut().zip(&self.aims) {
            branch.is_long = branch.long_form != LongForm::None && (is_long || aim.is_none());
        }
        self.segment.lay_out();
    }

    /// Goes through the pieces in order, as another pass over the source would. A label further on is taken to have
    /// moved as far as this jump has. Says whether anything changed.
    fn sweep(&mut self) -> bool {
        self.sweep += 1;
        let mut has_changed = false;
        for index in 0..self.segment.pieces.len() {
            let piece = self.segment.pieces[index];
            let start = self.segment.offset_in_stream(index as u32, piece.byte);
            if let PieceKind::Branch(jump) = piece.kind
                && let Some(aim) = self.aims[jump as usize]
            {
                let from = if aim.piece as usize > index { piece.start } else { start };
                let target = i64::from(self.segment.offset_in_stream(aim.piece, aim.byte)) + aim.beyond;
                has_changed |= self.resize(jump as usize, target - i64::from(from));
            }
            let end = self.segment.end_of(piece.kind, start);
            (self.segment.pieces[index].start, self.segment.pieces[index].end) = (start, end);
        }
        has_changed
    }

    /// Gives a jump the form that suits a label `distance` bytes from its first byte.
    #[inline]
    fn resize(&mut self, jump: usize, distance: i64) -> bool {
        let branch = &mut self.segment.branches[jump];
        let counts_saving =
            self.sizing == JumpSizing::ShrinkFully && self.aims[jump].is_some_and(|aim| aim.piece > branch.piece);
        let distance = distance - i64::from(if counts_saving { branch.size() } else { branch.short_size.into() });
        let must_be_long = i8::try_from(distance).is_err();
        // A jump with fixed room moves nothing when it shrinks.
        if must_be_long == branch.is_long || (branch.is_long && !self.may_shrink && branch.room.is_none()) {
            return false;
        }
        branch.is_long = must_be_long;
        if let Some(changes) = &mut self.changes {
            changes.push(Resizing { span: branch.span, sweep: self.sweep });
        }
        true
    }

    fn follow_chains(&mut self) {
        let was_long = self.may_shrink;
        let mut waiting: Vec<usize> = (0..self.aims.len()).collect();
        while let Some(jump) = waiting.pop() {
            let (branch, aim) = (&self.segment.branches[jump], self.aims[jump]);
            let piece = branch.piece as usize;
            if branch.is_long == was_long
                && let Some(distance) = aim.and_then(|aim| self.measure(piece, aim))
                && self.resize(jump, distance)
            {
                self.add_neighbours(piece, (0..piece).rev(), &mut waiting);
                self.add_neighbours(piece, piece + 1..self.segment.pieces.len(), &mut waiting);
            }
        }
        self.segment.lay_out();
    }

    /// The distance to a label, found by adding up what lies between. Too many pieces are left for a sweep to measure.
    fn measure(&self, piece: usize, aim: Aim) -> Option<i64> {
        let between = piece.min(aim.piece as usize)..piece.max(aim.piece as usize);
        if between.len() > NEIGHBOURHOOD as usize {
            return None;
        }
        let pieces: i64 = between.map(|index| self.size_of(index)).sum();
        let bytes = i64::from(aim.byte) - i64::from(self.segment.pieces[piece].byte);
        Some(aim.beyond + bytes + if aim.piece as usize > piece { pieces } else { -pieces })
    }

    fn add_neighbours(&self, piece: usize, outward: impl Iterator<Item = usize>, waiting: &mut Vec<usize>) {
        let (pieces, mut passed) = (&self.segment.pieces, 0);
        for index in outward.take(NEIGHBOURHOOD as usize) {
            if passed + i64::from(pieces[index].byte.abs_diff(pieces[piece].byte)) > NEIGHBOURHOOD {
                break;
            }
            if let PieceKind::Branch(jump) = pieces[index].kind {
                waiting.push(jump as usize);
            }
            passed += self.size_of(index);
        }
    }

    fn size_of(&self, index: usize) -> i64 {
        let piece = self.segment.pieces[index];
        match piece.kind {
            PieceKind::Branch(jump) => self.segment.branches[jump as usize].size().into(),
            _ => i64::from(piece.end) - i64::from(piece.start),
        }
    }
}
