//! What the linker did: where it put each segment, where it found each external name, and the file that it wrote.

use super::{Chapter, Event};
use crate::program::{External, Format, Piece, PieceKind, Placement};
use crate::report::account::Account;
use crate::report::messages::printable::one_line;
use crate::report::prose::{counted, place};
use crate::value::SegmentId;

pub fn chapter(account: &Account) -> Chapter {
    let (program, layout) = (&account.build.program, &account.build.layout);
    let introduction = match program.output.placement {
        Placement::ByClass => {
            "Pass 1 knows where a label lies in its segment, but not where the segment lies. The linker joins the \
             parts that have one name, puts segments of one class together, and lays them end to end. A paragraph \
             is 16 bytes: the unit of a segment register."
        }
        Placement::Flat { .. } => {
            "This program is flat: all its addresses are offsets in one segment of memory. The linker gives each \
             part its start, which is added to the offsets of its labels."
        }
    };
    let before = std::iter::once(None).chain(layout.order.iter().map(|&id| Some(id)));
    let segments = layout.order.iter().zip(before).map(|(&id, before)| placing(account, id, before));
    let externals = program.externals.iter().filter_map(|external| finding(account, external));
    Chapter {
        name: "Link",
        title: "Linking: give each segment its place",
        introduction: introduction.into(),
        headings: ["start", "size", "what"],
        events: segments.chain(externals).collect(),
    }
}

fn placing(account: &Account, id: SegmentId, before: Option<SegmentId>) -> Event {
    let (program, layout) = (&account.build.program, &account.build.layout);
    let (segment, placed) = (program.segment(id), layout.placed(id));
    let line = account.lines.index_of(segment.declared_at);
    let mut remarks = Vec::new();
    if let Some(before) = before.filter(|_| segment.size() != 0) {
        let gap = placed.position - layout.placed(before).position - i64::from(program.segment(before).size());
        if (1..i64::from(segment.alignment)).contains(&gap) {
            let gap = counted(gap as usize, "byte");
            remarks.push(format!("it must start on a multiple of {}, which leaves a gap of {gap}", segment.alignment));
        } else if gap > 0 && segment.group.is_some() && program.output.aligns_groups {
            remarks.push(format!("its group is aligned too, which leaves a gap of {}", counted(gap as usize, "byte")));
        }
    }
    if program.output.placement == Placement::ByClass && segment.size() != 0 {
        let (frame, owner) = match segment.group.and_then(|group| Some((layout.frame_of(group)?, group))) {
            Some((frame, group)) => (frame, format!("in group {}, it is", one_line(&program.group(group).name))),
            None => (placed.frame, "it is".into()),
        };
        let (paragraph, offset) = (place(frame >> 4), place(placed.start - frame));
        remarks.push(format!("{owner} reached from paragraph {paragraph}, at offset {offset}"));
    } else if placed.start != placed.position {
        remarks.push(format!("it is assembled to run at {}", place(placed.start)));
    }
    if let Some(&Piece { byte: 0, kind: PieceKind::Org(skipped @ 1..), .. }) = segment.pieces.first() {
        remarks.push(format!("that size counts the {} below its origin", counted(skipped as usize, "byte")));
    }
    let class = if segment.class.is_empty() { String::new() } else { format!(", class {}", segment.class) };
    let file = account.file_name(account.lines.list[line].file);
    Event {
        line,
        address: format!("{:05X}", placed.position),
        bytes: counted(segment.size() as usize, "byte"),
        subject: one_line(&format!("{} of {file}{class}", segment.name)),
        remarks,
        ..Event::default()
    }
}

fn finding(account: &Account, external: &External) -> Option<Event> {
    let (program, layout) = (&account.build.program, &account.build.layout);
    let public = program.publics.iter().find(|public| public.name == external.name)?;
    let address = layout.address(program, public.value, public.defined_at).ok()??;
    let [line, there] = [external.declared_at, public.defined_at].map(|span| account.lines.index_of(span));
    let [user, owner] = [line, there].map(|line| account.file_name(account.lines.list[line].file));
    Some(Event {
        line,
        address: format!("{:05X}", address.place.wrapping_add(address.added)),
        subject: format!("`{}`", account.quote(external.declared_at)),
        remarks: vec![format!("{user} needs this name, and {owner} makes it public")],
        ..Event::default()
    })
}

pub fn outcome(account: &Account) -> Chapter {
    let build = account.build;
    let introduction = match &build.executable {
        None => "There is none, because of the errors. What is told above is as far as the build could go.".into(),
        Some(file) => {
            let size = counted(file.bytes.len(), "byte");
            match file.format {
                Format::Com => format!("A .COM of {size}. DOS copies it to offset 0100h of a segment and jumps there."),
                Format::Bin => format!("A raw binary of {size}, with no header."),
                Format::Exe => format!("An .EXE of {size}. {}", header(&file.bytes)),
            }
        }
    };
    Chapter { name: "File", title: "The file", introduction, headings: [""; 3], events: Vec::new() }
}

/// Read from the file itself, at the places where DOS looks.
fn header(file: &[u8]) -> String {
    let [relocations, paragraphs, ss, sp, ip, cs] =
        [6, 8, 14, 16, 20, 22].map(|at| usize::from(u16::from_le_bytes([file[at], file[at + 1]])));
    format!(
        "Its header of {} bytes lists {}, the first instruction (CS:IP = {cs:04X}:{ip:04X}) and the stack (SS:SP = \
         {ss:04X}:{sp:04X}). To CS, SS and each relocation DOS adds the paragraph at which it loads the program.",
        16 * paragraphs,
        counted(relocations, "relocation"),
    )
}
