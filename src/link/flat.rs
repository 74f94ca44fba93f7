//! Placing segments one after another in a single address space, as a flat binary has them.
//!
//! A segment has two addresses: where its bytes are loaded, and where it runs. They differ for code that is copied
//! elsewhere before it is used, and for variables that take no room in the file.

use super::by_class::aligned;
use super::{Layout, Placed};
use crate::diagnostic::{Diagnostics, codes};
use crate::program::{Combine, PieceKind, Program, Segment};
use crate::value::SegmentId;

pub fn place(program: &Program, origin: i64, diagnostics: &mut Diagnostics) -> Layout {
    let mut layout =
        Layout { segments: vec![Placed::default(); program.segments.len()], end: origin, ..Layout::default() };
    let mut order: Vec<SegmentId> = program.segment_ids().collect();
    order.sort_by_key(|&id| program.segment(id).rank);
    let sizes: Vec<i64> = program.segments.iter().map(|segment| segment.size().into()).collect();
    for id in order {
        let (segment, size) = (program.segment(id), sizes[usize::from(id.0)]);
        layout.segments[usize::from(id.0)] = match segment.combine {
            Combine::At(paragraph) => {
                let start = i64::from(paragraph) << 4;
                Placed { position: start, start, frame: start, first_part: id.0 }
            }
            _ => {
                let position = segment.load_address.unwrap_or_else(|| aligned(layout.end, segment.alignment));
                if position + opening_org(segment) < layout.end && size != 0 {
                    let message =
                        format!("this starts at {position:X}h, and what comes before it reaches {:X}h", layout.end);
                    diagnostics.push(codes::SECTION_ORDER.at(segment.declared_at, message));
                }
                layout.end = layout.end.max(position + size);
                layout.order.push(id);
                Placed { position, start: segment.run_address.unwrap_or(position), frame: 0, first_part: id.0 }
            }
        };
    }
    place_followers(program, &sizes, &mut layout, diagnostics);
    layout.group_frames = vec![None; program.groups.len()];
    for (segment, placed) in program.segments.iter().zip(&layout.segments) {
        if let Some(group) = segment.group {
            layout.group_frames[usize::from(group.0)].get_or_insert(placed.start);
        }
    }
    layout
}

/// A segment that opens with an ORG takes no room below it.
fn opening_org(segment: &Segment) -> i64 {
    match segment.pieces.first().filter(|piece| piece.byte == 0).map(|piece| piece.kind) {
        Some(PieceKind::Org(offset)) => offset.into(),
        _ => 0,
    }
}

/// Gives an address to each segment that runs after another, once that other has one.
fn place_followers(program: &Program, sizes: &[i64], layout: &mut Layout, diagnostics: &mut Diagnostics) {
    let mut is_placed: Vec<bool> = program.segments.iter().map(|segment| segment.runs_after.is_none()).collect();
    let mut has_progressed = true;
    while std::mem::take(&mut has_progressed) {
        for (index, segment) in program.segments.iter().enumerate() {
            let Some((SegmentId(leader), alignment)) = segment.runs_after else { continue };
            let leader = usize::from(leader);
            if !is_placed[index] && is_placed[leader] {
                layout.segments[index].start = aligned(layout.segments[leader].start + sizes[leader], alignment);
                (is_placed[index], has_progressed) = (true, true);
            }
        }
    }
    if let Some(index) = is_placed.iter().position(|&is_placed| !is_placed) {
        let message = "this has no address, because the sections follow each other in a circle";
        diagnostics.push(codes::SECTION_ORDER.at(program.segments[index].declared_at, message));
    }
}
