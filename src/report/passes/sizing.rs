//! The end of pass 1: each guess at a size is replaced by the true one, and the labels after it move.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::reading::room_kept;
use super::{Chapter, Event, bytes_of};
use crate::program::{Branch, Content, JumpSizing, LongForm, Symbol};
use crate::report::account::Account;
use crate::report::prose::{counted, place};
use crate::source::Span;
use crate::value::SegmentId;

pub fn chapter(account: &Account) -> Chapter {
    let program = &account.build.program;
    let mut branches = FxHashMap::default();
    for id in program.segment_ids() {
        branches.extend(program.segment(id).branches.iter().map(|branch| (branch.sequence, branch)));
    }
    let sweeps = program.record.resizings.iter().map(|change| (change.span, change.sweep)).collect();
    let sizes = Sizes { account, branches, sweeps };
    let events: Vec<Event> = (0..account.lines.list.len()).filter_map(|line| sizes.event(line)).collect();
    let method = match program.jump_sizing {
        JumpSizing::ShrinkFromLong | JumpSizing::ShrinkFully => {
            "all are first made long, and sweeps through the code shorten those that reach"
        }
        JumpSizing::PassByPass => "each pass judges them all afresh, by where the labels were in the pass before",
    };
    let introduction = match (events.is_empty(), sizes.branches.is_empty()) {
        (true, _) => "Every size was known when its line was read, so there is nothing to settle.".into(),
        (_, true) => "Every name is known now, so each guess gives way to the true size.".into(),
        _ => format!(
            "Every name is known now, so each guess gives way to the true size. A short jump reaches 128 bytes back \
             and 127 ahead. One jump's size moves another's label, so {method}, until nothing changes."
        ),
    };
    let (title, headings) = ("End of pass 1: settle the sizes", ["counter", "bytes", "source"]);
    Chapter { name: "Sizes", title, introduction, headings, events }
}

struct Sizes<'a> {
    account: &'a Account<'a>,
    /// By their sequence numbers.
    branches: FxHashMap<u32, &'a Branch>,
    /// The last sweep that changed each jump.
    sweeps: FxHashMap<Span, u32>,
}

impl Sizes<'_> {
    fn event(&self, index: usize) -> Option<Event> {
        let (program, line) = (&self.account.build.program, &self.account.lines.list[index]);
        let mut remarks: Vec<String> = line.symbols.iter().filter_map(|symbol| self.movement(symbol)).collect();
        for statement in line.items.chunk_by(|one, next| one.sequence == next.sequence) {
            let item = statement[0];
            if let Some(branch) = self.branches.get(&item.sequence) {
                remarks.push(self.reach(branch, item.spot.segment, item.offset.into()));
                let later = self.sweeps.get(&branch.span).filter(|&&sweep| sweep > 1);
                remarks
                    .extend(later.map(|sweep| format!("that showed in sweep {sweep}, once other jumps had changed")));
            }
        }
        if let Some(guess) = room_kept(program, line) {
            let size: usize = line.items.iter().map(|item| item.size as usize).sum();
            remarks.push(match size.cmp(&guess) {
                Ordering::Equal => format!("it takes {}, as guessed", counted(size, "byte")),
                Ordering::Greater => format!("it grows from {} to {size}", counted(guess, "byte")),
                Ordering::Less => format!("it shrinks from {} to {size}", counted(guess, "byte")),
            });
        }
        let padding = line.items.iter().find(|item| matches!(item.content, Content::Padding));
        remarks.extend(padding.map(|item| {
            format!("it needs less, but no label may move: NOP fills {}", counted(item.size as usize, "byte"))
        }));
        if remarks.is_empty() {
            return None;
        }
        let of_label = || line.symbols.iter().find_map(|symbol| program.offset_of(symbol.value));
        let at = line.first_item().map(|item| (item.spot.segment, item.offset.into())).or_else(of_label);
        let bytes = bytes_of(self.account, index, |run| run.draft);
        Some(Event { bytes, ..Event::at_line(self.account, index, at, remarks) })
    }

    fn movement(&self, symbol: &Symbol) -> Option<String> {
        let program = &self.account.build.program;
        let ((_, from), (_, to)) = (program.estimated_offset_of(symbol.value)?, program.offset_of(symbol.value)?);
        (from != to)
            .then(|| format!("`{}` moves from {} to {}", self.account.quote(symbol.name), place(from), place(to)))
    }

    /// How far a jump at `start` goes, and so which form it takes.
    fn reach(&self, branch: &Branch, segment: SegmentId, start: i64) -> String {
        let program = &self.account.build.program;
        let name = self.account.name_of(branch.target).map_or("the target".into(), |name| format!("`{name}`"));
        let form = match branch.long_form {
            LongForm::None => "it can only be short",
            _ if !branch.is_long => "a short jump reaches it",
            LongForm::Near => "this becomes a near jump",
            LongForm::InverseOverJump => "this becomes the opposite jump over a near JMP",
            LongForm::LoopAround => "this becomes a hop to a near JMP",
        };
        let target = program.offset_of(program.resolve(branch.target)).filter(|&(other, _)| other == segment);
        let Some((_, target)) = target else { return format!("the distance to {name} is not known yet: {form}") };
        // What decides is the distance that the short form would have to hold.
        let end = start + i64::from(if target > start { branch.size() } else { branch.short_size.into() });
        let distance = target.wrapping_sub(end);
        let way = if distance < 0 { "back" } else { "ahead" };
        let verdict = match i8::try_from(distance) {
            Err(_) => ", too far for a short jump",
            Ok(_) if branch.is_long => ", but was out of reach while the sizes were being settled",
            Ok(_) => "",
        };
        format!("{name} is {} {way}{verdict}: {form}", counted(distance.unsigned_abs() as usize, "byte"))
    }
}
