//! Everything that there is to say about one machine instruction, ready for a terminal, JSON or a web page.

use super::AddressTable;
use super::anatomy::{Group, Kind, groups};
use super::reasons::{reasons, segment};
use super::rivals::{Rival, rivals};
use super::subject::Subject;
use crate::pipeline::Build;
use crate::program::{Content, Item};
use crate::x86::{Cpu, FieldKind, Width, encode};

#[derive(Clone, Debug)]
pub struct Step {
    /// The instruction in Intel's notation, with its final numbers.
    pub instruction: String,
    pub bytes: Vec<u8>,
    /// The two columns of its row in Intel's manual: `80 /5 ib` and `SUB r/m8, imm8`.
    pub form: String,
    pub row: String,
    /// The oldest processor that runs it.
    pub cpu: Cpu,
    pub groups: Vec<Group>,
    /// Its bytes that can be looked up in a table of addresses.
    pub cells: Vec<(AddressTable, u8)>,
    pub segment: Option<String>,
    pub reasons: Vec<String>,
    /// Every encoding that does the same, this one first.
    pub rivals: Vec<Rival>,
}

impl Step {
    /// There is none for data.
    pub fn of(build: &Build, item: &Item) -> Option<Step> {
        let bytes = item.bytes(&build.program);
        let Content::Instruction(id) = item.content else {
            let why = "Pass 1 kept more room than the instruction came to need, and NOPs fill the rest.";
            return matches!(item.content, Content::Padding).then(|| Step::uncut("NOP", bytes, "do nothing", why));
        };
        let (ref instruction, mode) = build.program.record.instruction(id);
        let encoding = encode(instruction, mode).ok().filter(|encoding| encoding.len() as usize == bytes.len())?;
        let mut opcodes = encoding.parts().filter(|field| field.kind == FieldKind::Opcode);
        if opcodes.any(|field| field.value.number != i64::from(bytes[usize::from(field.at)])) {
            let why = "The target turned out to lie in the same segment, so the linker put a near transfer in place \
                       of the far one. NOPs keep the length, and a CALL first pushes CS for the far return.";
            return Some(Step::uncut("A far transfer made near", bytes, "written by the linker", why));
        }
        let offset = build.layout.offset_in_frame(item.spot.segment, item.offset) as u32;
        Some(Step::dissect(&Subject { instruction, mode, encoding, bytes, offset, assembler: build.dialect.name() }))
    }

    fn dissect(subject: &Subject) -> Step {
        let encoding = &subject.encoding;
        let is_wide = encoding.address_width == Width::Bits32;
        let table = if is_wide { AddressTable::ModRm32 } else { AddressTable::ModRm16 };
        let modrm = encoding.modrm.map(|modrm| (table, modrm.byte()));
        Step {
            instruction: subject.restated(),
            bytes: subject.bytes.to_vec(),
            form: encoding.form.notation(encoding.operand_width),
            row: subject.row_name(encoding),
            cpu: subject.oldest_processor(),
            groups: groups(subject),
            cells: modrm.into_iter().chain(encoding.sib.map(|sib| (AddressTable::Sib, sib.byte()))).collect(),
            segment: segment(subject),
            reasons: reasons(subject),
            rivals: rivals(subject),
        }
    }

    /// What the marks in the form stand for, if it has any.
    pub fn notation(&self) -> Option<String> {
        let meaning = |mark: &str| {
            let size = |letter| match letter {
                b'b' => "a byte",
                b'w' => "a word",
                _ => "a doubleword",
            };
            Some(match *mark.as_bytes() {
                [b'/', b'r'] => "/r: REG is a register".into(),
                [b'/', digit] => format!("{mark}: REG is {}", char::from(digit)),
                [b'i'] => "+i: add the register's number".into(),
                [b'r', _] => format!("+{mark}: add the register's number"),
                [b'i', letter] => format!("{mark}: {} of data", size(letter)),
                [b'c', _] if self.row.contains("ptr") => format!("{mark}: an offset and a segment"),
                [b'c', letter] => format!("{mark}: {} of distance", size(letter)),
                _ => return None,
            })
        };
        let mut meanings: Vec<String> = self.form.split([' ', '+']).filter_map(meaning).collect();
        meanings.dedup();
        (!meanings.is_empty()).then(|| format!("({})", meanings.join("; ")))
    }

    /// Code that did not come from the encoder.
    fn uncut(instruction: &str, bytes: &[u8], meaning: &str, reason: &str) -> Step {
        Step {
            instruction: instruction.into(),
            bytes: bytes.to_vec(),
            form: String::new(),
            row: String::new(),
            cpu: Cpu::I8086,
            groups: vec![Group::whole(Kind::Opcode, bytes, meaning)],
            cells: Vec::new(),
            segment: None,
            reasons: vec![reason.into()],
            rivals: Vec::new(),
        }
    }
}
