//! Cuts an instruction into the fields that a textbook draws.
//!
//! The encoder says where each part lies and what went into it. The bits themselves are cut from the bytes of the
//! finished program, so the picture cannot show anything that is not there.

use super::opcode;
use super::subject::{Subject, prefix_name, register_name, registers_of, width_name};
use crate::report::prose::place;
use crate::value::Part;
use crate::x86::{Field, FieldKind, ModRm, Prefix, Register, Role, Sib, Size, Width};

/// A byte, or the bytes of one number, and the fields in it.
#[derive(Clone, Debug)]
pub struct Group {
    pub kind: Kind,
    pub bytes: Vec<u8>,
    pub fields: Vec<BitField>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Prefix,
    Opcode,
    ModRm,
    Sib,
    Displacement,
    Data,
}

#[derive(Clone, Debug)]
pub struct BitField {
    pub name: &'static str,
    /// Ones and zeros: the bytes in the order of memory, and each from its highest bit down.
    pub bits: String,
    pub meaning: String,
}

/// A field's name, its width in bits and its meaning.
pub type Cut = (&'static str, usize, String);

impl Group {
    /// Bytes that are not cut any further.
    pub fn whole(kind: Kind, bytes: &[u8], meaning: &str) -> Group {
        let field = BitField { name: kind.name(), bits: binary(bytes), meaning: meaning.into() };
        Group { kind, bytes: bytes.to_vec(), fields: vec![field] }
    }
}

fn binary(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:08b}")).collect()
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Prefix => "prefix",
            Kind::Opcode => "opcode",
            Kind::ModRm => "modrm",
            Kind::Sib => "sib",
            Kind::Displacement => "displacement",
            Kind::Data => "data",
        }
    }

    pub fn of(field: FieldKind) -> Kind {
        match field {
            FieldKind::Wait | FieldKind::Prefix(_) => Kind::Prefix,
            FieldKind::Opcode => Kind::Opcode,
            FieldKind::ModRm => Kind::ModRm,
            FieldKind::Sib => Kind::Sib,
            FieldKind::Displacement | FieldKind::Distance | FieldKind::FarOffset | FieldKind::FarSegment => {
                Kind::Displacement
            }
            FieldKind::Immediate => Kind::Data,
        }
    }
}

pub fn groups(subject: &Subject) -> Vec<Group> {
    let last_opcode = subject.encoding.parts().filter(|field| field.kind == FieldKind::Opcode).last();
    let group = |field: Field| {
        let whole = |name, meaning| vec![(name, field.size.bits() as usize, meaning)];
        let cuts = match (field.kind, subject.encoding.modrm, subject.encoding.sib) {
            (FieldKind::Wait, ..) => whole("wait", "WAIT until the coprocessor is ready".into()),
            (FieldKind::Prefix(prefix), ..) => whole("prefix", prefix_meaning(subject, prefix)),
            (FieldKind::Opcode, ..) if Some(field) == last_opcode => opcode::last_byte(subject),
            (FieldKind::Opcode, ..) => opcode::first_byte(subject),
            (FieldKind::ModRm, Some(modrm), _) => modrm_cuts(subject, modrm),
            (FieldKind::Sib, _, Some(sib)) => sib_cuts(subject, sib),
            (FieldKind::Immediate, ..) => whole("data", number_meaning(subject, &field)),
            (FieldKind::FarOffset, ..) => whole("offset", number_meaning(subject, &field)),
            (FieldKind::FarSegment, ..) => whole("segment", number_meaning(subject, &field)),
            _ => whole("displacement", number_meaning(subject, &field)),
        };
        let bytes = subject.bytes_of(&field).to_vec();
        let mut bits = binary(&bytes);
        let cut = |(name, width, meaning): Cut| BitField { name, bits: bits.drain(..width).collect(), meaning };
        Group { kind: Kind::of(field.kind), fields: cuts.into_iter().map(cut).collect(), bytes }
    };
    subject.encoding.parts().map(group).collect()
}

fn prefix_meaning(subject: &Subject, prefix: Prefix) -> String {
    let compares = matches!(subject.encoding.opcode, 0xA6 | 0xA7 | 0xAE | 0xAF);
    let counter = if subject.encoding.address_width == Width::Bits32 { "ECX" } else { "CX" };
    match prefix {
        Prefix::Lock => "LOCK: nothing else may use the bus meanwhile".into(),
        Prefix::Rep if compares => format!("REPE: repeat while equal, at most {counter} times"),
        Prefix::Rep => format!("REP: repeat {counter} times"),
        Prefix::Repne => format!("REPNE: repeat while not equal, at most {counter} times"),
        Prefix::Segment(register) => format!("segment override: use {}", register_name(register)),
        Prefix::OperandSize(width) | Prefix::AddressSize(width) => {
            format!("{}: {} for this instruction", prefix_name(prefix), width_name(width))
        }
    }
}

fn modrm_cuts(subject: &Subject, modrm: ModRm) -> Vec<Cut> {
    let displacement = subject.field(FieldKind::Displacement).map(|field| field.size);
    let mode = match (modrm.mode, displacement) {
        (ModRm::REGISTER, _) => "R/M is a register".into(),
        (0, None) => "memory, with no displacement".into(),
        (0, Some(_)) if subject.encoding.sib.is_some() => "memory; with BASE 101, a doubleword of displacement".into(),
        (0, Some(_)) => format!("memory; with R/M {:03b}, a direct address", modrm.rm),
        (_, size) => format!("memory, with a {} of displacement", size.map_or("", Size::noun)),
    };
    let in_reg = [Role::Reg, Role::RegAndRm, Role::Segment, Role::Control, Role::Debug, Role::Test];
    let reg = match (subject.register_in(&in_reg), subject.encoding.form.digit) {
        (Some(register), _) => register_name(register),
        (None, Some(digit)) => format!("/{digit}, more of the opcode: {}", subject.name()),
        (None, None) => "the low three bits of the coprocessor's operation".into(),
    };
    let in_rm = [Role::Rm, Role::RmRegister, Role::RegAndRm, Role::NearIndirect];
    let rm = match subject.address() {
        None => subject.register_in(&in_rm).map(register_name).unwrap_or_default(),
        Some(_) if subject.encoding.sib.is_some() => "the address is in the SIB byte".into(),
        Some(memory) if memory.is_direct() => "[displacement], with no register".into(),
        Some(memory) if displacement.is_some() => format!("[{}+displacement]", registers_of(memory)),
        Some(memory) => format!("[{}]", registers_of(memory)),
    };
    vec![("mod", 2, mode), ("reg", 3, reg), ("r/m", 3, rm)]
}

fn sib_cuts(subject: &Subject, sib: Sib) -> Vec<Cut> {
    let memory = subject.address().copied().unwrap_or_default();
    let used = |number| {
        Register::general(Size::Dword, number).filter(|&named| [memory.base, memory.index].contains(&Some(named)))
    };
    let index = used(sib.index).filter(|&register| register != Register::Esp);
    let base = used(sib.base).filter(|_| memory.base.is_some() || memory.index == Some(Register::Esp));
    let scale = if index.is_some() { format!("multiply the index by {}", 1 << sib.scale) } else { "unused".into() };
    vec![
        ("scale", 2, scale),
        ("index", 3, index.map_or("no index".into(), register_name)),
        ("base", 3, base.map_or("no base".into(), register_name)),
    ]
}

fn number_meaning(subject: &Subject, field: &Field) -> String {
    let (number, raw) = (subject.number(field), subject.unsigned(field));
    let both_ways = match number {
        0..=9 => number.to_string(),
        _ => format!("{number} = {raw:0digits$X}h", digits = 2 * field.size.bytes() as usize),
    };
    let what = match (field.kind, field.value.anchor.map(|anchor| anchor.part)) {
        (FieldKind::Distance, _) => format!("{number:+} from the next instruction"),
        (_, Some(Part::Paragraph)) => format!("the segment {}, which DOS adjusts", place(raw)),
        (_, Some(Part::LowByte)) => format!("{raw:02X}h, the low byte of an offset"),
        (_, Some(Part::HighByte)) => format!("{raw:02X}h, the high byte of an offset"),
        (FieldKind::FarSegment, _) => format!("{} for CS", place(raw)),
        (FieldKind::FarOffset, _) => format!("{} for IP", place(raw)),
        (_, Some(Part::Offset)) => format!("the offset {}", place(raw)),
        (FieldKind::Displacement, _) if subject.address().is_some_and(|memory| memory.is_direct()) => {
            format!("the offset {}", place(raw))
        }
        _ => both_ways,
    };
    if field.size == Size::Byte { what } else { what + ", low byte first" }
}
