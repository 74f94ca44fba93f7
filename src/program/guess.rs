//! Numbers that are needed before they can be known.
//!
//! `DB 510-($-start) DUP (0)` needs a count now, though a jump above it may yet shrink; `IF size GT 9` may come before
//! `size` does. The front end is given a guess, and the guess is noted. If one proves wrong the source is read again,
//! with the last reading to guess from. Most programs guess nothing, and are read once.

use super::{Piece, PieceKind, Place, Program, Spot};
use crate::source::Span;
use crate::value::{Anchor, Frame, SegmentId, Value};

#[derive(Default)]
pub(super) struct Guesses {
    distances: Vec<Distance>,
    /// What each expression that looked ahead came to; nothing, if the name was not found.
    forward: Vec<(Span, Option<i64>)>,
    /// Why the front end wants to read the source again, if it does.
    request: Option<Span>,
    earlier: Option<Box<Program>>,
}

struct Distance {
    to: Value,
    from: Value,
    taken_as: i64,
    span: Span,
}

impl Guesses {
    #[inline]
    pub(super) fn earlier_size(&self, spot: Spot) -> Option<u32> {
        let segment = self.earlier.as_ref()?.segments.get(usize::from(spot.segment.0))?;
        match *segment.pieces.get(spot.piece as usize)? {
            Piece { start, end, kind: PieceKind::Branch(_) | PieceKind::Filled { .. }, .. } => Some(end - start),
            _ => None,
        }
    }
}

impl Program {
    /// `to - from`, for two addresses in one segment.
    pub fn distance(&mut self, to: Value, from: Value, span: Span) -> Option<i64> {
        let taken_as = self.distance_now(to, from)?;
        let piece_of = |value: Value| match self.place(value.anchor?.place) {
            Place::At(spot) => Some(spot.piece),
            _ => None,
        };
        if piece_of(to) != piece_of(from) {
            self.guesses.distances.push(Distance { to, from, taken_as, span });
        }
        Some(taken_as)
    }

    /// An address as a plain offset in its segment.
    pub fn offset_as_number(&mut self, address: Value, span: Span) -> Option<i64> {
        let segment = self.segment_of(address).filter(|segment| usize::from(segment.0) < self.segments.len());
        match segment {
            Some(segment) => {
                let start = self.start_of(segment);
                self.distance(address, start, span)
            }
            None => self.offset_of(address).map(|(_, offset)| offset),
        }
    }

    fn distance_now(&self, to: Value, from: Value) -> Option<i64> {
        let ((segment, to), (other, from)) = (self.offset_of(to)?, self.offset_of(from)?);
        (segment == other).then(|| to.wrapping_sub(from))
    }

    /// Notes that the expression at `span` used a name from further down, and what it came to.
    pub fn guessed(&mut self, span: Span, outcome: Option<i64>) {
        self.guesses.forward.push((span, outcome));
    }

    pub fn read_again(&mut self, reason: Span) {
        self.guesses.request = Some(reason);
    }

    pub fn is_first_reading(&self) -> bool {
        self.guesses.earlier.is_none()
    }

    /// A value of the last reading, for use in this one. An address stays where it was then, and may name a segment
    /// that is not open yet: use it for a guess, and do not emit it.
    pub fn recall(&mut self, value: Value) -> Option<Value> {
        let earlier = self.guesses.earlier.as_ref()?;
        let value = earlier.resolve(value);
        let Some(anchor) = value.anchor else { return Some(value) };
        let (segment, offset): (SegmentId, i64) = earlier.offset_of(Value { number: 0, ..value })?;
        let place = self.add_place(Place::Pinned { segment, offset: offset as u32 });
        Some(Value { anchor: Some(Anchor { place, frame: Frame::Own, ..anchor }), ..value })
    }

    /// Once the jumps are settled: the expressions whose guesses cannot be trusted yet.
    pub fn unsettled(&self) -> Vec<Span> {
        let mut spans: Vec<Span> = self.wrong_distances().chain(self.guesses.request).collect();
        let earlier = self.guesses.earlier.as_ref().filter(|earlier| earlier.wrong_distances().next().is_none());
        let before = earlier.map_or(&[][..], |earlier| &earlier.guesses.forward);
        for (index, &(span, outcome)) in self.guesses.forward.iter().enumerate() {
            if before.len() != self.guesses.forward.len() || before[index].1 != outcome {
                spans.push(span);
            }
        }
        spans
    }

    fn wrong_distances(&self) -> impl Iterator<Item = Span> {
        let is_wrong = |guess: &&Distance| self.distance_now(guess.to, guess.from) != Some(guess.taken_as);
        self.guesses.distances.iter().filter(is_wrong).map(|guess| guess.span)
    }

    /// An empty program that can guess from this one.
    pub fn next_reading(mut self) -> Program {
        let mut next = Program::new(self.record.is_whole());
        self.guesses.earlier = None;
        self.record = Default::default();
        next.guesses.earlier = Some(Box::new(self));
        next
    }
}
