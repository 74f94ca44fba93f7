//! The tables of effective addresses.
//!
//! None of them is written down here. Every kind of address is handed to the encoder, and is entered in the row that
//! comes back.

use std::fmt::Write;

use super::subject::{register_name, registers_of};
use crate::report::prose::hanging;
use crate::x86::Register::{Bp, Bx, Di, Eax, Esp, Si};
use crate::x86::{
    Cpu, Encoding, FieldKind, Instruction, Memory, Mnemonic, ModRm, Mode, Operand, Policy, Register, Sib, Size, Width,
    encode,
};

/// One of the processor's three tables of effective addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AddressTable {
    /// The ModRM byte of a 16-bit address.
    ModRm16,
    /// The ModRM byte of a 32-bit address.
    ModRm32,
    /// The SIB byte.
    Sib,
}

/// Both bytes have three fields, of two bits, three and three. Two of them pick a row, and the other a column.
pub struct Grid {
    pub title: &'static str,
    /// What a row stands for, then the two fields that pick it.
    pub row_headings: [&'static str; 3],
    pub column_field: &'static str,
    /// Lines of names for the eight columns.
    pub column_names: Vec<[String; 8]>,
    pub rows: Vec<Row>,
    pub notes: &'static [&'static str],
}

pub struct Row {
    pub name: String,
    pub high: u8,
    pub low: u8,
    pub cells: [u8; 8],
}

/// The table as text, 80 columns wide.
pub fn table(table: AddressTable) -> String {
    let grid = table.grid();
    let mut out = format!("{}\n\n", grid.title);
    let mut line = |lead: String, cells: [String; 8]| {
        let _ = writeln!(out, "{lead:>32} {}", cells.map(|cell| format!("{cell:>5}")).concat());
    };
    grid.column_names.iter().for_each(|names| line(String::new(), names.clone()));
    line(grid.column_field.into(), std::array::from_fn(|number| format!("{number:03b}")));
    let [address, high, low] = grid.row_headings;
    let _ = writeln!(out, "{address:<20}{high:>6}{low:>6}");
    for Row { name, high, low, cells } in &grid.rows {
        let gap = if *low == 0 && *high > 0 { "\n" } else { "" };
        let cells = cells.map(|cell| format!("   {cell:02X}")).concat();
        let _ = writeln!(out, "{gap}{name:<20}    {high:02b}   {low:03b} {cells}");
    }
    out.push('\n');
    out + &grid.notes.iter().map(|note| hanging("- ", note)).collect::<String>()
}

impl AddressTable {
    pub(crate) const ALL: [AddressTable; 3] = [AddressTable::ModRm16, AddressTable::ModRm32, AddressTable::Sib];

    pub(crate) fn name(self) -> &'static str {
        match self {
            AddressTable::ModRm16 => "modrm16",
            AddressTable::ModRm32 => "modrm32",
            AddressTable::Sib => "sib",
        }
    }

    pub(crate) fn grid(self) -> Grid {
        match self {
            AddressTable::ModRm16 => Grid {
                title: "The ModRM byte of a 16-bit address",
                notes: &[
                    "d8 is a byte of displacement, whose sign is extended; d16 is a word.",
                    "/0 to /7 head the columns for an instruction that keeps more of its opcode in REG.",
                    "MOD 00 with R/M 110 is a direct address, so [BP] is encoded as [BP+d8] with a zero.",
                    "An address with BP is in SS by default; any other is in DS.",
                ],
                ..modrm_grid(Width::Bits16)
            },
            AddressTable::ModRm32 => Grid {
                title: "The ModRM byte of a 32-bit address",
                notes: &[
                    "d8 is a byte of displacement, whose sign is extended; d32 is a doubleword.",
                    "/0 to /7 head the columns for an instruction that keeps more of its opcode in REG.",
                    "MOD 00 with R/M 101 is a direct address, so [EBP] is encoded as [EBP+d8] with a zero.",
                    "R/M 100 means that a SIB byte follows, so [ESP] needs one.",
                    "An address whose base is EBP or ESP is in SS by default; any other is in DS.",
                ],
                ..modrm_grid(Width::Bits32)
            },
            AddressTable::Sib => sib_grid(),
        }
    }
}

fn general(size: Size) -> [Register; 8] {
    std::array::from_fn(|number| Register::general(size, number as u8).unwrap_or(Eax))
}

/// `MOV` of an operand into a register that has no opcodes of its own.
fn load(operand: Operand, width: Width) -> Option<Encoding> {
    let mode = Mode { width, cpu: Cpu::I386, privileged: false, policy: &Policy::MASM };
    let register = Operand::Register(Register::general(width.size(), 1)?);
    encode(&Instruction::new(Mnemonic::Mov, &[register, operand]), &mode).ok()
}

fn modrm_grid(width: Width) -> Grid {
    let sizes =
        if width == Width::Bits16 { &[Size::Byte, Size::Word][..] } else { &[Size::Byte, Size::Word, Size::Dword] };
    let pairs: Vec<[Option<Register>; 2]> = match width {
        Width::Bits16 => [None, Some(Bx), Some(Bp)]
            .iter()
            .flat_map(|&base| [None, Some(Si), Some(Di)].map(|index| [base, index]))
            .collect(),
        Width::Bits32 => general(Size::Dword).map(Some).into_iter().chain([None]).map(|base| [base, None]).collect(),
    };
    let mut rows = Vec::new();
    let mut enter = |name, ModRm { mode, rm, .. }| {
        let cells = std::array::from_fn(|reg| ModRm { mode, reg: reg as u8, rm }.byte());
        rows.push(Row { name, high: mode, low: rm, cells });
    };
    for [base, index] in pairs {
        for displacement_size in [None, Some(Size::Byte), Some(width.size())] {
            let memory = Memory { base, index, displacement_size, ..Memory::default() };
            let Some(encoding @ Encoding { modrm: Some(modrm), .. }) = load(Operand::Memory(memory), width) else {
                continue;
            };
            let registers = if encoding.sib.is_some() { "SIB".into() } else { registers_of(&memory) };
            let displacement = encoding.parts().find(|field| field.kind == FieldKind::Displacement);
            let parts = [
                Some(registers).filter(|text| !text.is_empty()),
                displacement.map(|field| format!("d{}", field.size.bits())),
            ];
            enter(format!("[{}]", parts.into_iter().flatten().collect::<Vec<_>>().join("+")), modrm);
        }
    }
    for (number, register) in general(width.size()).into_iter().enumerate() {
        let names: Vec<String> = sizes.iter().map(|&size| register_name(general(size)[number])).collect();
        if let Some(Encoding { modrm: Some(modrm), .. }) = load(Operand::Register(register), width) {
            enter(names.join(", "), modrm);
        }
    }
    rows.sort_by_key(|row| (row.high, row.low));
    rows.dedup_by_key(|row| (row.high, row.low));
    let digits = std::array::from_fn(|digit| format!("/{digit}"));
    Grid {
        title: "",
        row_headings: ["Operand", "MOD", "R/M"],
        column_field: "REG",
        column_names: sizes.iter().map(|&size| general(size).map(register_name)).chain([digits]).collect(),
        rows,
        notes: &[],
    }
}

fn sib_grid() -> Grid {
    let sib_of = |base, index, scale| {
        load(Operand::Memory(Memory { base, index, scale, ..Memory::default() }), Width::Bits32)?.sib
    };
    let row = |name, Sib { scale, index, .. }| Row {
        name,
        high: scale,
        low: index,
        cells: std::array::from_fn(|base| Sib { scale, index, base: base as u8 }.byte()),
    };
    let mut rows = Vec::new();
    for scale in [1u8, 2, 4, 8] {
        for index in general(Size::Dword).into_iter().filter(|&index| index != Esp) {
            let name = format!("[base+{}]", registers_of(&Memory { index: Some(index), scale, ..Memory::default() }));
            rows.extend(sib_of(Some(Eax), Some(index), scale).map(|sib| row(name, sib)));
        }
        // With no index the scale is ignored, and the encoder leaves it zero.
        let bare = sib_of(Some(Esp), None, 1).map(|sib| Sib { scale: scale.ilog2() as u8, ..sib });
        rows.extend(bare.map(|sib| row("[base]".into(), sib)));
    }
    rows.sort_by_key(|row| (row.high, row.low));
    let mut bases: [String; 8] = Default::default();
    for base in general(Size::Dword) {
        if let Some(sib) = sib_of(Some(base), Some(Eax), 1) {
            bases[usize::from(sib.base)] = register_name(base);
        }
    }
    Grid {
        title: "The SIB byte",
        row_headings: ["Address", "SCALE", "INDEX"],
        column_field: "BASE",
        column_names: vec![bases],
        rows,
        notes: &[
            "With MOD 00, BASE 101 is not EBP: there is no base, and a doubleword of displacement follows.",
            "INDEX 100 means no index, so ESP cannot be one. Of those rows assemblers use only 24, for [ESP].",
        ],
    }
}
