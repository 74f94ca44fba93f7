//! Placing segments one after another in a single address space, as a flat binary has them.

use super::by_class::aligned;
use super::{Layout, Placed};
use crate::program::{Combine, Program};
use crate::value::SegmentId;

pub fn place(program: &Program, origin: i64) -> Layout {
    let mut layout =
        Layout { segments: vec![Placed::default(); program.segments.len()], end: origin, ..Layout::default() };
    let mut order: Vec<SegmentId> = program.segment_ids().collect();
    order.sort_by_key(|&id| program.segment(id).rank);
    for id in order {
        let segment = program.segment(id);
        layout.segments[usize::from(id.0)] = match segment.combine {
            Combine::At(paragraph) => {
                let start = i64::from(paragraph) << 4;
                Placed { position: start, start, frame: start }
            }
            _ => {
                let position = segment.load_address.unwrap_or_else(|| aligned(layout.end, segment.alignment));
                layout.end = position + i64::from(segment.size());
                layout.order.push(id);
                Placed { position, start: segment.run_address.unwrap_or(position), frame: 0 }
            }
        };
    }
    layout
}
