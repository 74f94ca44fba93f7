//! The other encodings that do the same, and which assembler picks each.
//!
//! All come from the encoder: from the other rows that fit, from the same operands asked for at greater length, and
//! from the same instruction under each assembler's policy.

use super::reasons::processor_default;
use super::subject::{Subject, segment_prefix};
use crate::value::Value;
use crate::x86::{
    Cpu, Encoding, FieldKind, Instruction, Memory, Mnemonic, Mode, Operand, Policy, Reach, Register, Size, Target,
    encode,
};

#[derive(Clone, Debug)]
pub struct Rival {
    pub bytes: Vec<u8>,
    /// The opcode column of Intel's manual.
    pub form: String,
    /// What sets it apart.
    pub remark: String,
    pub picked_by: Vec<&'static str>,
}

struct Assembler {
    name: &'static str,
    policy: &'static Policy,
    newest: Cpu,
    /// What its front end does to an instruction before the encoder sees it.
    rewrite: fn(&Instruction) -> Option<Instruction>,
}

const A86: &str = "A86";

static ASSEMBLERS: [Assembler; 4] = [
    Assembler { name: "TASM", policy: &Policy::TASM, newest: Cpu::Pentium, rewrite: lea_of_constant },
    Assembler { name: "MASM", policy: &Policy::MASM, newest: Cpu::Pentium, rewrite: |_| None },
    Assembler { name: A86, policy: &Policy::A86, newest: Cpu::I286, rewrite: lea_of_one_part },
    Assembler { name: "NASM", policy: &Policy::NASM, newest: Cpu::Pentium4, rewrite: split_index },
];

/// The encoding that was used comes first.
pub fn rivals(subject: &Subject) -> Vec<Rival> {
    let mut list = List { subject, rivals: Vec::new() };
    list.add(subject.instruction, &subject.encoding, &[subject.assembler]);
    let shortest = with_reach(subject.instruction, Reach::Short)
        .filter(|short| encode(short, subject.mode).is_ok_and(|encoding| filled(subject, &encoding).is_some()));
    for assembler in ASSEMBLERS.iter().filter(|assembler| assembler.name != subject.assembler) {
        let rewritten = (assembler.rewrite)(subject.instruction);
        let instruction = rewritten.as_ref().or(shortest.as_ref()).unwrap_or(subject.instruction);
        let mode = Mode { cpu: subject.mode.cpu.min(assembler.newest), policy: assembler.policy, ..*subject.mode };
        if mode.width.bits() == 32 && assembler.newest < Cpu::I386 {
            continue;
        }
        match encode(instruction, &mode) {
            Ok(encoding) if does_the_same(subject, instruction, &encoding) => {
                list.add(instruction, &encoding, &[assembler.name]);
            }
            _ => {}
        }
    }
    let any_processor = Mode { cpu: subject.mode.cpu.max(Cpu::I386), ..*subject.mode };
    let mode = if subject.instruction.mnemonic.is_fpu() { subject.mode } else { &any_processor };
    for encoding in subject.instruction.encodings(mode) {
        list.add(subject.instruction, &encoding, &[]);
    }
    for longer in spelled_out(subject) {
        if let Ok(encoding) = encode(&longer, mode) {
            list.add(&longer, &encoding, &[]);
        }
    }
    list.credit_both_directions_to_a86();
    list.rivals
}

struct List<'a> {
    subject: &'a Subject<'a>,
    rivals: Vec<Rival>,
}

impl List<'_> {
    fn add(&mut self, instruction: &Instruction, encoding: &Encoding, picked_by: &[&'static str]) {
        let Some(bytes) = filled(self.subject, encoding) else { return };
        if let Some(known) = self.rivals.iter_mut().find(|rival| rival.bytes == bytes) {
            return known.picked_by.extend(picked_by);
        }
        let form = encoding.form.notation(encoding.operand_width);
        let remark = remark(self.subject, instruction, encoding);
        self.rivals.push(Rival { bytes, form, remark, picked_by: picked_by.to_vec() });
    }

    /// A86 sets the direction bit by a secret of its own, which its policy here does not copy.
    fn credit_both_directions_to_a86(&mut self) {
        let is_pair = self.subject.instruction.operands.iter().all(|operand| matches!(operand, Operand::Register(_)));
        if let [first, second] = &mut self.rivals[..]
            && is_pair
            && matches!((&first.bytes[..], &second.bytes[..]), ([a, _], [b, _]) if a ^ b == 0b10)
            && first.picked_by.iter().chain(&second.picked_by).any(|&name| name == A86)
        {
            for rival in [first, second] {
                rival.picked_by.retain(|&name| name != A86);
                rival.picked_by.push("A86 at times");
            }
        }
    }
}

fn remark(subject: &Subject, instruction: &Instruction, encoding: &Encoding) -> String {
    let used = &subject.encoding;
    let displacement = |encoding: &Encoding| {
        encoding.parts().find(|field| field.kind == FieldKind::Displacement).map(|field| field.size)
    };
    if encoding.form != used.form || encoding == used {
        let operands = encoding.form.operand_notation(encoding.operand_width);
        let needs = if encoding.form.cpu > subject.oldest_processor() {
            format!(" ({})", encoding.form.cpu.name())
        } else {
            String::new()
        };
        return format!("{} {operands}{needs}", instruction.mnemonic.name().to_uppercase()).trim().to_owned();
    }
    match (segment_prefix(encoding), displacement(encoding)) {
        _ if encoding.waits != used.waits => {
            ["no WAIT", "one WAIT", "two WAITs"][usize::from(encoding.waits.min(2))].into()
        }
        _ if encoding.address_width != used.address_width => format!("{}-bit address", encoding.address_width.bits()),
        _ if encoding.sib != used.sib => "the index as a base".into(),
        (_, Some(size)) if Some(size) != displacement(used) => format!("{} displacement", size.noun()),
        (_, None) if displacement(used).is_some() => "no displacement".into(),
        (Some(_), _) if segment_prefix(used).is_none() => "override kept".into(),
        (None, _) if segment_prefix(used).is_some() => "override dropped".into(),
        _ => "prefixes reordered".into(),
    }
}

/// Assemblers also differ in what they take a line to mean. Such a reading is no other encoding of this instruction.
fn does_the_same(subject: &Subject, instruction: &Instruction, encoding: &Encoding) -> bool {
    let is_same_row = |own: Encoding| own.form == encoding.form && own.operand_width == encoding.operand_width;
    let segment = |encoding: &Encoding| {
        let default = subject.address().map(processor_default).unwrap_or(Register::Ds);
        segment_prefix(encoding).unwrap_or(default)
    };
    instruction.encodings(subject.mode).any(is_same_row)
        && (subject.instruction.mnemonic == Mnemonic::Lea || segment(encoding) == segment(&subject.encoding))
}

/// An encoding's bytes, with the open fields given the numbers that pass 2 found. A jump may not reach.
fn filled(subject: &Subject, encoding: &Encoding) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    encoding.write(&mut bytes);
    for field in encoding.open_fields() {
        let known = subject.encoding.open_fields().find(|known| known.value == field.value)?;
        let number = if field.relative {
            subject.signed(&known) + i64::from(subject.encoding.len()) - i64::from(encoding.len())
        } else {
            subject.unsigned(&known)
        };
        if field.relative && field.size == Size::Byte {
            i8::try_from(number).ok()?;
        }
        let size = field.size.bytes() as usize;
        bytes[usize::from(field.at)..][..size].copy_from_slice(&number.to_le_bytes()[..size]);
    }
    Some(bytes)
}

/// The same instruction with more bytes for its displacement or its distance than it needs.
fn spelled_out(subject: &Subject) -> Vec<Instruction> {
    let mut longer: Vec<Instruction> = with_reach(subject.instruction, Reach::Near).into_iter().collect();
    if subject.encoding.modrm.is_some() && subject.address().is_some_and(|memory| !memory.is_direct()) {
        let has = subject.field(FieldKind::Displacement).map(|field| field.size);
        let sizes = [Size::Byte, subject.encoding.address_width.size()].into_iter().filter(|&size| Some(size) > has);
        longer
            .extend(sizes.filter_map(|size| with_memory(subject.instruction, |at| at.displacement_size = Some(size))));
    }
    longer
}

fn with_reach(instruction: &Instruction, reach: Reach) -> Option<Instruction> {
    let [Operand::Target(target)] = instruction.operands[..] else { return None };
    let mut changed = instruction.clone();
    changed.operands[0] = Operand::Target(Target { reach, ..target });
    Some(changed)
}

fn with_memory(instruction: &Instruction, change: impl FnOnce(&mut Memory)) -> Option<Instruction> {
    let (position, &(mut memory)) = instruction.memory()?;
    change(&mut memory);
    let mut changed = instruction.clone();
    changed.operands[position] = Operand::Memory(memory);
    Some(changed)
}

fn split_index(instruction: &Instruction) -> Option<Instruction> {
    with_memory(instruction, Memory::split_index)
}

/// `LEA SI,[1234h]` is `MOV SI,1234h`.
fn lea_of_constant(instruction: &Instruction) -> Option<Instruction> {
    match (instruction.mnemonic, &instruction.operands[..]) {
        (Mnemonic::Lea, [to, Operand::Memory(memory)]) if memory.is_direct() => {
            Some(Instruction::new(Mnemonic::Mov, &[*to, Operand::immediate(memory.displacement)]))
        }
        _ => None,
    }
}

/// That, and `LEA CX,[BX]` is `MOV CX,BX`.
fn lea_of_one_part(instruction: &Instruction) -> Option<Instruction> {
    match (instruction.mnemonic, &instruction.operands[..]) {
        (
            Mnemonic::Lea,
            [to, Operand::Memory(Memory { base: Some(base), index: None, displacement: Value::ZERO, .. })],
        ) => Some(Instruction::new(Mnemonic::Mov, &[*to, Operand::Register(*base)])),
        _ => lea_of_constant(instruction),
    }
}
