//! Pass 1, as it meets each line: the location counter, the names, and what cannot be known yet.

use super::{Chapter, Event, bytes_of};
use crate::program::{Content, Item, Placement, Program, Symbol, SymbolKind};
use crate::report::account::Account;
use crate::report::lines::Line;
use crate::report::prose::{counted, number, place};
use crate::report::runs::{BYTES_IN_A_ROW, unknown};

const LONGEST_INSTRUCTION: usize = 15;

pub fn chapter(account: &Account) -> Chapter {
    let mut introduction = "The location counter is the offset of the next byte in its segment. Pass 1 reads each \
        line, adds its size to the counter, and gives each label the counter's value. Any label may still move, so \
        an address is left open, as ??. Room with no value is shown as dashes."
        .to_owned();
    if let Placement::Flat { origin: origin @ 1.. } = account.build.program.output.placement {
        introduction += &format!(" The counter starts at zero: the origin, {}, is added in linking.", place(origin));
    }
    if !account.build.program.is_first_reading() {
        introduction += " A count or a condition here depends on what comes after it, so the source was read again \
            until that settled. This is the last reading.";
    }
    Chapter {
        name: "Pass 1",
        title: "Pass 1: count the bytes and note the names",
        introduction,
        headings: ["counter", "bytes", "source"],
        events: (0..account.lines.list.len()).filter_map(|line| event(account, line)).collect(),
    }
}

fn event(account: &Account, index: usize) -> Option<Event> {
    let (program, line) = (&account.build.program, &account.lines.list[index]);
    let mut remarks: Vec<String> = line.symbols.iter().map(|symbol| definition(account, symbol)).collect();
    let is_forward = |&name| format!("`{}` is not defined yet: a forward reference", account.quote(name));
    remarks.extend(line.forward_references.iter().map(is_forward));
    remarks.extend(line.items.iter().filter_map(|item| counter_change(program, item)));
    let kept = room_kept(program, line);
    remarks.extend(
        kept.map(|size| format!("not encoded yet: the counter goes on by a guess of {}", counted(size, "byte"))),
    );
    let of_label = || line.symbols.iter().find_map(|symbol| program.estimated_offset_of(symbol.value));
    let at = line.first_item().map(|item| (item.spot.segment, program.estimated_offset(item))).or_else(of_label);
    if at.is_none() && remarks.is_empty() {
        return None;
    }
    let bytes =
        kept.map_or_else(|| bytes_of(account, index, |run| run.draft), |size| unknown(size.min(LONGEST_INSTRUCTION)));
    Some(Event { bytes, ..Event::at_line(account, index, at, remarks) })
}

/// For a line that was not encoded when it was met, the size that it was taken to have.
pub fn room_kept(program: &Program, line: &Line) -> Option<usize> {
    let statements = line.items.chunk_by(|one, next| one.sequence == next.sequence);
    let sizes = statements.map(|items| program.estimated_size(items[0]) as usize);
    line.items.iter().any(|item| item.is_late).then(|| sizes.sum())
}

fn definition(account: &Account, symbol: &Symbol) -> String {
    let (name, noun) = (account.quote(symbol.name), symbol.kind.noun());
    match (symbol.value.as_constant(), account.build.program.estimated_offset_of(symbol.value)) {
        (Some(value), _) if symbol.kind == SymbolKind::Constant => {
            format!("`{name}` is the constant {}", number(value))
        }
        (_, Some((_, offset))) if symbol.kind == SymbolKind::Constant => {
            format!("`{name}` is the offset {}", place(offset))
        }
        (Some(offset), _) | (_, Some((_, offset))) => format!("`{name}` is a {noun} at {}", place(offset)),
        _ => format!("`{name}` is a {noun} whose value is not known yet"),
    }
}

/// What the bytes that are shown do not make plain.
fn counter_change(program: &Program, item: &Item) -> Option<String> {
    let size = counted(item.size as usize, "byte");
    match item.content {
        Content::Org => {
            let piece = program.segment(item.spot.segment).pieces.get(item.spot.piece as usize)?;
            let how = if item.span.is_empty() { "starts at" } else { "is set to" };
            Some(format!("the counter {how} {}", place(piece.end.into())))
        }
        Content::Alignment(_) => Some(format!("padding, which comes to {size} in the end")),
        Content::Data(_) if item.size as usize > BYTES_IN_A_ROW => Some(format!("{size} in all")),
        _ => None,
    }
}
