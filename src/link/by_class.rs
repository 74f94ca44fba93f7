//! Placing segments as DOS linkers do.
//!
//! The parts that several modules give to one segment are joined. Segments of one class are put together, and both
//! classes and segments keep the order in which they were first met.

use rustc_hash::FxHashMap;

use super::{Layout, Placed};
use crate::diagnostic::{Diagnostics, codes};
use crate::program::{Combine, Program, Segment};
use crate::value::{GroupId, SegmentId};

pub fn place(program: &Program, diagnostics: &mut Diagnostics) -> Layout {
    let mut layout = Layout {
        segments: vec![Placed::default(); program.segments.len()],
        group_frames: vec![None; program.groups.len()],
        ..Layout::default()
    };
    let mut full_groups = rustc_hash::FxHashSet::default();
    for parts in joined_segments(program) {
        let first = program.segment(parts[0]);
        if let Combine::At(paragraph) = first.combine {
            let start = i64::from(paragraph) << 4;
            layout.segments[usize::from(parts[0].0)] =
                Placed { position: start, start, frame: start, first_part: parts[0].0 };
            continue;
        }
        let group = parts.iter().find_map(|&part| program.segment(part).group);
        let opens_group = group.filter(|group| layout.group_frames[usize::from(group.0)].is_none());
        let group_alignment = opens_group.filter(|_| first.is_limited).map_or(1, |group| alignment_of(program, group));
        let is_stack = parts.iter().any(|&part| program.segment(part).combine == Combine::Stack);
        let (stack_alignment, top_alignment) =
            if is_stack && program.output.rounds_stack_up { (16, 2) } else { (1, 1) };
        let start = aligned(layout.end, first.alignment.max(group_alignment).max(stack_alignment));
        let frame = start & !15;
        layout.end = start + if program.output.has_dos_order && first.name == "_TEXT" { 16 } else { 0 };
        for &id in &parts {
            let part = program.segment(id);
            let bottom = if first.combine == Combine::Common { start } else { aligned(layout.end, part.alignment) };
            // LINK makes the top of a stack even by padding its bottom.
            let position = bottom + i64::from(part.size() % top_alignment);
            layout.segments[usize::from(id.0)] = Placed { position, start: position, frame, first_part: parts[0].0 };
            layout.end = layout.end.max(position + i64::from(part.size()));
        }
        if is_stack {
            layout.stack = Some(((frame >> 4) as u16, (layout.end - start) as u16));
        }
        let base = group.map_or(start, |group| *layout.group_frames[usize::from(group.0)].get_or_insert(frame));
        let is_one_too_large = parts.iter().any(|&part| program.segment(part).size() > 0x1_0000);
        // Whatever follows in the group is beyond the limit too, through no fault of its own.
        let is_first_beyond =
            first.is_limited && layout.end - base > 0x1_0000 && group.is_none_or(|group| full_groups.insert(group));
        if is_first_beyond && !is_one_too_large {
            let name = group.map_or(&first.name, |group| &program.group(group).name);
            let message = format!("`{name}` passes 64 KiB here: it comes to {} bytes", layout.end - base);
            let last = parts[parts.len() - 1];
            let room = (base + 0x1_0000 - layout.placed(last).start).max(0);
            diagnostics.push(codes::SEGMENT_TOO_LARGE.at(program.line_that_passes(last, room as u32), message));
        }
        layout.order.extend(parts);
    }
    layout
}

/// The segments in their final order, each as the list of its parts.
fn joined_segments(program: &Program) -> Vec<Vec<SegmentId>> {
    let mut met: Vec<SegmentId> = program.segment_ids().collect();
    met.sort_by_key(|&id| (program.segment(id).module, program.segment(id).rank));
    // Segments and classes share one table of names, and a name's place in it is when it was first met as either.
    let (mut table, mut classes, mut open) = (FxHashMap::default(), FxHashMap::default(), FxHashMap::default());
    let mut joined: Vec<((usize, usize), Vec<SegmentId>)> = Vec::new();
    for id in met {
        let (segment, next) = (program.segment(id), joined.len());
        let [name, class] = [&segment.name, &segment.class].map(|text| {
            let unused = table.len();
            *table.entry(text.to_ascii_uppercase()).or_insert(unused)
        });
        let first_of_class = *classes.entry(class).or_insert(next);
        let place = if program.output.sorts_by_name_table { (class, name) } else { (first_of_class, next) };
        let is_private = matches!(segment.combine, Combine::Private | Combine::At(_));
        match if is_private { next } else { *open.entry((class, name)).or_insert(next) } {
            known if known < next => joined[known].1.push(id),
            _ => joined.push((place, vec![id])),
        }
    }
    let tier = |id| if program.output.has_dos_order { dos_tier(program.segment(id)) } else { 0 };
    joined.sort_by_key(|(place, parts)| (tier(parts[0]), *place));
    joined.into_iter().map(|(_, parts)| parts).collect()
}

/// The order of Microsoft's compilers: code, far data, then the data group with the stack on top.
fn dos_tier(segment: &Segment) -> u8 {
    match segment.class.to_ascii_uppercase().as_str() {
        class if class.ends_with("CODE") => 0,
        _ if segment.group.is_none() => 1,
        "BEGDATA" => 2,
        "BSS" => 4,
        "STACK" => 5,
        _ => 3,
    }
}

fn alignment_of(program: &Program, group: GroupId) -> u32 {
    let members =
        program.segments.iter().filter(|segment| segment.group == Some(group) && program.output.aligns_groups);
    members.map(|segment| segment.alignment).max().unwrap_or(1)
}

pub(super) fn aligned(address: i64, alignment: u32) -> i64 {
    address + (-address).rem_euclid(alignment.max(1).into())
}
