//! Pass 2: the number that went into each open field, and which of them DOS has still to adjust.

use std::collections::{BTreeMap, BTreeSet};

use super::{Chapter, Event, bytes_of};
use crate::program::{Fill, Fixup, FixupKind, Place};
use crate::report::account::Account;
use crate::report::messages::printable::one_line;
use crate::report::prose::{number, place};
use crate::source::Span;
use crate::value::{Frame, Part, SegmentId, Value};

pub fn chapter(account: &Account) -> Chapter {
    let (program, layout) = (&account.build.program, &account.build.layout);
    let relocations: BTreeSet<i64> = account.build.relocations.iter().map(|entry| entry.position).collect();
    let errors = account.build.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
    let faults: Vec<Span> = errors.map(|error| error.span).collect();
    let mut by_line: BTreeMap<usize, Vec<String>> = BTreeMap::new();
    for id in program.segment_ids() {
        for fixup in &program.segment(id).fixups {
            let start =
                layout.placed(id).position + i64::from(program.segment(id).offset_of_byte(fixup.piece, fixup.byte));
            let remarks = by_line.entry(account.lines.index_of(fixup.span)).or_default();
            let filled = filling(account, id, fixup).filter(|_| !faults.contains(&fixup.span));
            remarks.push(filled.unwrap_or("this stays open, because of an error".into()));
            remarks.extend(relocations.range(start..start + i64::from(fixup.size.bytes())).map(|position| {
                format!("left as a relocation: DOS adds its load segment to the word at {position:05X}h")
            }));
        }
    }
    let event = |(line, remarks): (usize, Vec<String>)| {
        let first = account.lines.list[line].first_item();
        let at = first.map(|item| (item.spot.segment, layout.offset_in_frame(item.spot.segment, item.offset)));
        Event { bytes: bytes_of(account, line, |run| run.text), ..Event::at_line(account, line, at, remarks) }
    };
    let introduction = match by_line.is_empty() {
        true => "Pass 1 left no byte open, so there is nothing to fill in.",
        false => "Every address is a number now, so each ?? can be filled in, low byte first.",
    };
    Chapter {
        name: "Pass 2",
        title: "Pass 2: fill in the addresses",
        introduction: introduction.into(),
        headings: ["offset", "bytes", "source"],
        events: by_line.into_iter().map(event).collect(),
    }
}

fn filling(account: &Account, segment: SegmentId, fixup: &Fixup) -> Option<String> {
    let (program, layout) = (&account.build.program, &account.build.layout);
    let target = layout.address(program, fixup.value, fixup.span).ok()??;
    let (bytes, at) = (&program.segment(segment).bytes, fixup.byte as usize);
    let field = &bytes[at..at + fixup.size.bytes() as usize];
    let label = || account.aim_of(segment, fixup).map(|symbol| account.quote(symbol.name));
    let name = account.name_of(fixup.value).or_else(label).map(|name| format!("`{name}`"));
    let what = name.clone().unwrap_or("the target".into());
    Some(match (fixup.kind, target.part) {
        (FixupKind::Relative, _) => {
            let unused = 64 - fixup.size.bits();
            let distance = unsigned(field) << unused >> unused;
            format!("{what} is at {}: {distance:+} from the next instruction", place(target.offset()))
        }
        (FixupKind::FarTransfer, _) if bytes[at - 1] == Fill::NOP => {
            format!("{what} is in this very segment, so the far transfer is made near")
        }
        _ if target.frame.is_none() => {
            match (name, &account.lines.list[account.lines.index_of(fixup.span)].forward_references[..]) {
                (Some(name), _) => format!("{name} is {}", number(target.added)),
                (_, &[used]) => format!("with `{}` known, the value is {}", account.quote(used), number(target.added)),
                _ => format!("the value is {}", number(target.added)),
            }
        }
        (_, Part::Pointer) => {
            let (offset, paragraph) = field.split_at(field.len().saturating_sub(2).min(4));
            format!("{what} is at {:04X}:{:04X}", unsigned(paragraph), unsigned(offset))
        }
        (_, Part::Paragraph) => {
            let owner = name.map(|name| format!("the segment of {name}")).or_else(|| frame_name(account, fixup.value));
            format!("{} is at paragraph {}", owner.unwrap_or("the segment".into()), place(unsigned(field)))
        }
        (_, Part::Offset) => format!("{what} has the offset {}", place(target.offset())),
        (_, Part::LowByte) => format!("this is the low byte of the offset of {what}, {}", place(target.offset())),
        (_, Part::HighByte) => format!("this is the high byte of the offset of {what}, {}", place(target.offset())),
    })
}

/// The segment or the group that an address is counted from.
fn frame_name(account: &Account, value: Value) -> Option<String> {
    let program = &account.build.program;
    let value = program.resolve(value);
    let anchor = value.anchor?;
    Some(one_line(match (anchor.frame, program.place(anchor.place)) {
        (Frame::Group(group), _) | (_, Place::GroupStart(group)) => &program.group(group).name,
        (Frame::Segment(segment), _) => &program.segment(segment).name,
        (Frame::Own, _) => &program.segment(program.segment_of(value)?).name,
    }))
}

fn unsigned(field: &[u8]) -> i64 {
    field.iter().rev().fold(0, |number, &byte| number << 8 | i64::from(byte))
}
