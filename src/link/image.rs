//! Copying the segments' bytes to their places in one image.

use std::ops::Range;

use super::Layout;
use crate::program::{PieceKind, Program};

/// From the lowest byte that the program gives a value to the highest.
pub fn written_range(program: &Program, layout: &Layout) -> Range<i64> {
    let (mut start, mut end) = (i64::MAX, i64::MIN);
    for_each_run(program, layout, |position, pattern, count| {
        start = start.min(position);
        end = end.max(position + pattern.len() as i64 * i64::from(count));
    });
    match start < end {
        true if program.output.writes_whole_segments => start..end_of_segment(program, layout, end - 1).max(end),
        true => start..end,
        false => 0..0,
    }
}

/// The end of the segment that a position lies in, with all the parts that were joined to make it.
fn end_of_segment(program: &Program, layout: &Layout, position: i64) -> i64 {
    let parts = layout.order.iter().map(|&id| (layout.placed(id), i64::from(program.segment(id).size())));
    let home = parts.clone().rfind(|&(part, size)| (part.position..part.position + size).contains(&position));
    let joined = parts.filter(|(part, _)| home.is_some_and(|(home, _)| home.first_part == part.first_part));
    joined.map(|(part, size)| part.position + size).max().unwrap_or(0)
}

/// Appends the part of memory that lies in `range`. Where an ORG went back over earlier bytes, the later ones win.
pub fn append(program: &Program, layout: &Layout, range: Range<i64>, file: &mut Vec<u8>) {
    let base = file.len();
    file.resize(base + (range.end - range.start).max(0) as usize, program.output.filler);
    for_each_run(program, layout, |position, pattern, count| {
        let length = pattern.len() as i64;
        let (from, to) = (position.max(range.start), (position + length * i64::from(count)).min(range.end));
        if from < to {
            let room = &mut file[base + (from - range.start) as usize..base + (to - range.start) as usize];
            let skipped = ((from - position) % length) as usize;
            match count {
                1 => room.copy_from_slice(&pattern[skipped..skipped + room.len()]),
                _ => room.iter_mut().zip(pattern.iter().cycle().skip(skipped)).for_each(|(cell, &byte)| *cell = byte),
            }
        }
    });
}

/// Visits all that has a value, as a position, some bytes, and how many times they stand there.
#[inline]
fn for_each_run(program: &Program, layout: &Layout, mut visit: impl FnMut(i64, &[u8], u32)) {
    for &id in &layout.order {
        let (segment, base) = (program.segment(id), layout.placed(id).position);
        let mut run = |offset: u32, bytes: &[u8], count: u32| {
            if !bytes.is_empty() {
                visit(base + i64::from(offset), bytes, count);
            }
        };
        let (mut offset, mut byte) = (0, 0);
        for piece in &segment.pieces {
            run(offset, &segment.bytes[byte..piece.byte as usize], 1);
            match piece.kind {
                PieceKind::Filled { at, length } => {
                    run(piece.start, &segment.bytes[at as usize..][..length as usize], 1)
                }
                PieceKind::Align { fill, .. } => {
                    let mut start = piece.start;
                    for (count, pattern) in fill.runs(piece.end - piece.start, segment.has_code) {
                        run(start, &pattern, count);
                        start += count * pattern.len() as u32;
                    }
                }
                PieceKind::Reserve(_) | PieceKind::Org(_) | PieceKind::Branch(_) => {}
            }
            (offset, byte) = (piece.end, piece.byte as usize);
        }
        run(offset, &segment.bytes[byte..segment.stream_length() as usize], 1);
    }
}
