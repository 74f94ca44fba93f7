//! What explanations say. That their bits are the right bytes is checked for every row in `cases/encoding`.

use std::fs;

use ea86::Bits::{Sixteen, ThirtyTwo};
use ea86::{AddressTable, Bits, Dialect};
use iced_x86::{Decoder, OpKind, Register};

use crate::assert_tells;
use crate::common::project;

fn json(line: &str, dialect: Option<Dialect>, bits: Bits) -> serde_json::Value {
    serde_json::from_str(&ea86::explain(line, dialect, bits).unwrap().json()).unwrap()
}

#[test]
fn the_spelling_chooses_the_dialect() {
    for (line, bytes) in [
        ("SUB B[BX+17],100", "80 6F 11 64"),
        ("sub byte ptr [bx+17],100", "80 6F 11 64"),
        ("sub byte [bx+0x11],100", "80 6F 11 64"),
        ("MOV AL,[02000]", "A0 00 20"),
        ("MOV W[02000],0", "C7 06 00 20 00 00"),
        ("MOV AX,[BX][SI]5", "8B 40 05"),
        ("ADD AX,BX", "03 C3"),
        ("ADD DX,DS:[SI]", "03 14"),
        ("mov al,0bh", "B0 0B"),
        ("jmp 10h", "E9 0D 00"),
        ("ideal\ninc [word bx]", "FF 07"),
        ("mov al,00001111b", "B0 0F"),
        // TASM would accept these too, and give other bytes than their author expects.
        ("mov ax,[80h]", "A1 80 00"),
        ("mov al,[es:di]", "26 8A 05"),
        ("mov al,byte [bx]", "8A 07"),
    ] {
        assert_eq!(json(line, None, Sixteen)["bytes"], bytes, "{line}");
    }
    assert_eq!(json("add ax,bx", Some(Dialect::Nasm), Sixteen)["bytes"], "01 D8");
    assert_eq!(json("mov eax,[ebx+ecx*4+5]", None, ThirtyTwo)["bytes"], "8B 44 8B 05");
    assert_eq!(json("mov eax,[ebx+ecx*4+5]", None, Sixteen)["bytes"], "66 67 8B 44 8B 05");
}

#[test]
fn the_fields_are_those_of_the_textbook() {
    for (line, fields) in [
        ("mov al,ch", "opcode 100010, d 1, w 0, mod 11, reg 000, r/m 101"),
        ("add bx,-2", "opcode 100000, s 1, w 1, mod 11, reg 000, r/m 011, data 11111110"),
        ("shl dx,cl", "opcode 110100, v 1, w 1, mod 11, reg 100, r/m 010"),
        ("mov cx,1234h", "opcode 1011, w 1, reg 001, data 0011010000010010"),
        ("jne $+4", "opcode 0111, condition 0101, displacement 00000010"),
        ("rep stosb", "prefix 11110011, opcode 1010101, w 0"),
        (
            "lea ax,[esi+edi*8]",
            "prefix 01100111, opcode 10001101, mod 00, reg 000, r/m 100, scale 11, index 111, base 110",
        ),
    ] {
        let explanation = json(line, None, Sixteen);
        let text = |field: &serde_json::Value| ["name", "bits"].map(|key| field[key].as_str().unwrap()).join(" ");
        assert_eq!(explanation["fields"].as_array().unwrap().iter().map(text).collect::<Vec<_>>().join(", "), fields);
    }
}

#[test]
fn each_choice_has_its_reason() {
    for (line, phrases) in [
        ("mov ax,[bp]", &["8B /r", "SS, the default", "[BP] needs a zero byte"][..]),
        ("mov eax,[esp]", &["66h is there", "67h is there", "ESP needs a SIB byte"]),
        ("mov ax,[bx+127]", &["one byte is enough", "8B 87 7F 00"]),
        ("mov ax,[bx+128]", &["outside -128 to 127"]),
        ("add al,5", &["The accumulator, AL, has its own opcode", "80 C0 05"]),
        ("add dx,ds:[si]", &["TASM drops the DS: override", "3E 03 14", "NASM"]),
        ("add ax,bx", &["03 C3 03 /r", "TASM, MASM", "01 D8 01 /r", "NASM"]),
        ("cpu 8086\njz $+200", &["75 03 E9 C3 00", "Instruction 1 of 2: JN", "Instruction 2 of 2: JMP"]),
    ] {
        assert_tells(&ea86::explain(line, None, Sixteen).unwrap().text(false), phrases);
    }
}

#[test]
fn a_bad_line_gets_the_rule_that_it_breaks() {
    for (line, name) in [
        ("mov ax,[bx+bp]", "invalid-address"),
        ("mov [bx],[si]", "invalid-operands"),
        ("mov al,bx", "size-mismatch"),
        ("inc [es:bx]", "size-missing"),
        ("jmp nowhere", "undefined-symbol"),
        ("db 5", "unknown-instruction"),
        ("", "unknown-instruction"),
    ] {
        assert_eq!(ea86::explain(line, None, Sixteen).unwrap_err()[0].name, name, "{line}");
    }
}

/// Each row of a table as its name and its eight bytes.
fn rows(table: AddressTable) -> Vec<(String, Vec<u8>)> {
    let text = ea86::table(table);
    let row = |line: &str| {
        let cells = line.split_whitespace().rev().take(8).filter(|cell| cell.len() == 2);
        let cells: Vec<u8> = cells.filter_map(|cell| u8::from_str_radix(cell, 16).ok()).collect();
        (cells.len() == 8).then(|| (line.split("  ").next().unwrap().to_owned(), cells))
    };
    let rows: Vec<_> = text.lines().filter_map(row).collect();
    let mut all: Vec<u8> = rows.iter().flat_map(|(_, cells)| cells.clone()).collect();
    all.sort_unstable();
    assert_eq!(all, (0..=255).collect::<Vec<u8>>());
    rows
}

#[test]
fn the_tables_agree_with_a_decoder() {
    let name = |register| format!("{register:?}");
    let decode = |bits, bytes: &[u8]| Decoder::new(bits, &[&[0x8B], bytes, &[0; 5]].concat(), 0).decode();
    for (table, bits) in [(AddressTable::ModRm16, 16), (AddressTable::ModRm32, 32)] {
        for (row, byte) in rows(table).iter().flat_map(|(row, cells)| cells.iter().map(move |&byte| (row, byte))) {
            let decoded = decode(bits, &[byte]);
            if decoded.op1_kind() == OpKind::Register {
                assert!(row.ends_with(&name(decoded.op1_register())), "{row}");
                continue;
            }
            let registers =
                [decoded.memory_base(), decoded.memory_index()].into_iter().filter(|&r| r != Register::None);
            let has_sib = bits == 32 && byte & 7 == 4;
            let mut parts: Vec<String> = if has_sib { vec!["SIB".into()] } else { registers.map(name).collect() };
            parts
                .extend(Some(8 * decoded.memory_displ_size()).filter(|&size| size != 0).map(|size| format!("d{size}")));
            assert_eq!(*row, format!("[{}]", parts.join("+")));
        }
    }
    for (row, cells) in rows(AddressTable::Sib) {
        let decoded = decode(32, &[0x44, cells[0]]);
        let expected = match (decoded.memory_index(), decoded.memory_index_scale()) {
            (Register::None, _) => "[base]".into(),
            (index, 1) => format!("[base+{}]", name(index)),
            (index, scale) => format!("[base+{}*{scale}]", name(index)),
        };
        assert_eq!(row, expected);
    }
}

/// TASM and NASM made these two tables from the same instructions, so each shows what the other must be said to pick.
#[test]
fn an_assembler_is_named_beside_the_bytes_that_it_gives() {
    let table = |name: &str| fs::read_to_string(project(&format!("tests/cases/encoding/{name}-8086.tsv"))).unwrap();
    let (tasm, nasm) = (table("tasm"), table("nasm"));
    let mut differing = 0;
    for (line, bytes) in nasm.lines().filter_map(|row| row.split_once('\t')) {
        let own = tasm.lines().find_map(|row| row.strip_prefix(line)?.strip_prefix('\t'));
        if own.is_none_or(|own| own == bytes) || line.contains("[") {
            continue;
        }
        let explanation = json(line, Some(Dialect::Tasm), Sixteen);
        let encodings = explanation["instructions"][0]["encodings"].as_array().unwrap();
        let of_nasm = encodings.iter().find(|rival| rival["picked_by"].as_array().unwrap().contains(&"NASM".into()));
        assert_eq!(of_nasm.map(|rival| rival["bytes"].as_str().unwrap()), Some(bytes), "{line}");
        differing += 1;
    }
    assert!(differing > 50, "{differing}");
}
