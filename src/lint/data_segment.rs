//! `ds-not-set`: an .EXE uses its data while DS still points at the PSP, where DOS left it.

use super::memory::Memory;
use super::registers::{DOS, Load};
use crate::diagnostic::{Problem, codes};
use crate::program::{Content, Format, PieceKind};
use crate::value::{SegmentId, Value};
use crate::x86::Mnemonic::*;
use crate::x86::{Operand, Prefix, Register};

const PSP_SIZE: u32 = 0x100;

/// The line that names the data, the line that goes to it through DS, and the segment that it lies in.
pub struct Use {
    pub named: usize,
    pub made: usize,
    pub segment: SegmentId,
}

pub fn check(memory: &Memory) -> Option<Problem> {
    let Use { named, made, segment } = use_before_load(memory).filter(|_| !memory.is_tiny())?;
    let segment = memory.program.segment(segment);
    let frame = match segment.group.map(|group| memory.program.group(group).name.as_str()) {
        _ if segment.has_code => "cs",
        Some("DGROUP") => "@data",
        None if segment.name == "_DATA" => "@data",
        group => group.unwrap_or(&segment.name),
    };
    let mut problem = codes::DS_NOT_SET.at(memory.lines[named].span(), "this data is used before DS points at it");
    if made != named {
        problem = problem.label(memory.lines[made].span(), "this looks for it through DS");
    }
    let problem = problem.help("DOS starts an .EXE with DS at the PSP, and ASSUME loads nothing");
    Some(problem.help(format!("begin the program with\n    mov ax, {frame}\n    mov ds, ax")))
}

/// The first use of data on a path from the entry point that has neither loaded DS nor called anything.
pub fn use_before_load(memory: &Memory) -> Option<Use> {
    if memory.executable.format != Format::Exe || memory.is_flat() {
        return None;
    }
    let mut found = None;
    memory.walk(memory.entry()?, |index| {
        found = found.take().or_else(|| use_at(memory, index));
        let step = memory.step(index);
        if found.is_some() || step.is_call || loads_ds(memory, index) {
            return [None; 2];
        }
        [memory.next(index).filter(|_| step.goes_on), step.target]
    });
    found
}

pub fn loads_ds(memory: &Memory, index: usize) -> bool {
    matches!(
        (memory.lines[index].mnemonic, &memory.operands(index)[..]),
        (Some(Lds), _) | (Some(Mov | Pop), [Operand::Register(Register::Ds), ..])
    )
}

fn use_at(memory: &Memory, index: usize) -> Option<Use> {
    let Content::Instruction(id) = memory.lines[index].item.content else { return None };
    let (instruction, mode) = memory.program.record.instruction(id);
    let is_overridden = instruction.prefixes.iter().any(|prefix| matches!(prefix, Prefix::Segment(_)));
    if is_overridden || index.checked_sub(1).is_some_and(|above| memory.lines[above].mnemonic == Some(Nothing)) {
        return None;
    }
    let through = |register| memory.load_of(register, index);
    let load = match (instruction.mnemonic, instruction.memory()) {
        (Lea | Stos | Scas | Ins | Movs | Cmps, _) => return None,
        (_, Some((_, operand))) if operand.segment.unwrap_or(operand.default_segment(mode.policy)) != Register::Ds => {
            return None;
        }
        (_, Some((_, operand))) if operand.displacement.anchor.is_some() => {
            Load { value: operand.displacement, line: index }
        }
        (_, Some((_, operand))) => through(operand.base.or(operand.index)?)?,
        (Lodsb | Lodsw | Movsb | Movsw | Cmpsb | Cmpsw, _) => through(Register::Si)?,
        (Xlat | Xlatb, _) => through(Register::Bx)?,
        _ if memory.interrupt(index) == Some(DOS) && takes_ds_dx(memory.function(index)?) => through(Register::Dx)?,
        _ => return None,
    };
    Some(Use { named: load.line, made: index, segment: own_segment(memory, load.value)? })
}

/// Printing and reading a line, and the functions on files and folders.
fn takes_ds_dx(function: i64) -> bool {
    matches!(function, 0x09 | 0x0A | 0x39..=0x3D | 0x3F..=0x41 | 0x43 | 0x4E)
}

/// The segment of an address, unless an ORG has put it where it names a field of the PSP.
fn own_segment(memory: &Memory, address: Value) -> Option<SegmentId> {
    let item = memory.lines[memory.line_around(memory.address(address)?)?].item;
    let above = memory.program.segment(item.spot.segment).pieces.iter().take(item.spot.piece as usize);
    let is_in_psp =
        item.offset < PSP_SIZE && above.take(PSP_SIZE as usize).any(|piece| matches!(piece.kind, PieceKind::Org(_)));
    (!is_in_psp).then_some(item.spot.segment)
}
