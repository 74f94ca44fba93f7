//! The built-in `emu8086.inc`, run under DOSBox and judged by what it leaves in the screen's memory.

use std::fs;

use crate::common::{Answer, Folder, ea86, project};

const COLUMNS: usize = 80;

/// The rows of the screen after a program has run, without the blanks at their ends or the blank rows below.
fn screen(source: &str, keys: &str) -> Vec<String> {
    let folder = Folder::with("prog.asm", source);
    folder.put("screen.nasm", include_str!("screen.nasm"));
    folder.ea86(&["--dialect", "emu8086", "prog.asm", "-o", "child"]).exits(0);
    let run = ["run", "--headless", "--timeout", "60", "screen.nasm"];
    let printed = Answer::of(ea86(folder.root()).args(run), keys.as_bytes()).exits(0).stdout;
    // What the teletype echoed to standard output comes first.
    let memory = &printed[printed.len() - 2 * COLUMNS * 25..];
    assert!(memory.chunks(2).all(|cell| cell[1] == 7), "all is grey on black");
    let characters: Vec<u8> = memory.iter().copied().step_by(2).collect();
    let rows: Vec<_> = characters.chunks(COLUMNS).map(|row| String::from_utf8_lossy(row.trim_ascii_end())).collect();
    rows.join("\n").trim_end().lines().map(str::to_owned).collect()
}

fn case(name: &str) -> String {
    fs::read_to_string(project(&format!("tests/cases/emu8086/inc-{name}.asm"))).unwrap()
}

/// A .COM program with every procedure.
fn program(body: &str) -> String {
    let procedures = ["print_string", "pthis", "print_num", "print_num_uns", "scan_num", "get_string", "clear_screen"];
    let defines = procedures.map(|name| format!("define_{name}\n")).concat();
    format!("include emu8086.inc\norg 100h\n{}\nret\nbuffer db 'ab', 6 dup (0)\n{defines}", body.replace(" | ", "\n"))
}

#[test]
fn a_file_beside_the_program_comes_before_the_built_in_one() {
    let folder = Folder::with("prog.asm", "include 'emu8086.inc'\norg 100h\nputc 65\n");
    folder.put("EMU8086.INC", "putc macro character\ndb character\nendm\n");
    folder.ea86(&["prog.asm"]).exits(0);
    assert_eq!(folder.get("prog.com"), b"A");
}

#[test]
#[ignore = "needs DOSBox"]
fn the_cases_show_what_they_say() {
    assert_eq!(screen(&case("print-macros"), ""), ["Menu", "1) tea", "", "", "          *Z"]);
    assert_eq!(screen(&case("print-numbers"), ""), ["-250 65286 0 -32768"]);
    assert_eq!(screen(&case("pthis-clear-screen"), ""), ["Round 2", "Go"]);
    assert_eq!(screen(&case("scan-number"), "12\n-45\n"), ["First: 12", "Second: -45", "Sum: -33"]);
    assert_eq!(screen(&case("strings"), "Lisbon\n"), ["City: Lisb", "Lisb"]);
}

#[test]
#[ignore = "needs DOSBox"]
fn a_number_can_be_edited_as_it_is_typed() {
    let body = "call scan_num | putc 10 | mov ax, cx | call print_num_uns | printn '' | ".repeat(4);
    let rows = screen(&program(&body), "129\x083\n4x2\n655365\n1-\n");
    assert_eq!(rows, ["123", "123", "42", "42", "65535", "65535", "1-", "65535"]);
}

#[test]
#[ignore = "needs DOSBox"]
fn a_string_can_be_edited_and_needs_room() {
    let read =
        |room| format!("lea di, buffer | mov dx, {room} | call get_string | putc '/' | mov si, di | call print_string");
    let body = format!("{} | printn '' | {}", read(1), read(4));
    assert_eq!(screen(&program(&body), "\x08xy\x08zwv\n"), ["/ab", "xzw/xzw"]);
}

#[test]
#[ignore = "needs DOSBox"]
fn strings_keep_their_marks_and_need_no_ds() {
    let body = "mov ax, 0 | mov ds, ax | printn 'a, b; <c> & 5%!' | print \"it's string\" | mov dl, 3 | gotoxy 2, dl | putc '.'";
    assert_eq!(screen(&program(body), ""), ["a, b; <c> & 5%!", "it's string", "", "  ."]);
}

#[test]
#[ignore = "needs DOSBox"]
fn the_cursor_is_hidden_and_shown() {
    let shape = "mov ah, 3 | mov bh, 0 | int 10h | mov ax, cx | call print_num | putc ' '";
    let rows = screen(&program(&format!("cursoroff | {shape} | cursoron | {shape}")), "");
    assert_eq!(rows, [format!("{} {}", 0x2809, 0x0809)]);
}

#[test]
#[ignore = "needs DOSBox"]
fn registers_are_kept() {
    let calls = "putc al | print 'x' | printn 'y' | gotoxy 1, 1 | cursoroff | cursoron | call print_string | call pthis | \
                 db 'z', 0 | call print_num | call print_num_uns | call get_string | push cx | call scan_num | pop cx | \
                 push dx | call clear_screen | push dx";
    let set = "mov ax, -1 | mov bx, 2 | mov cx, 3 | mov dx, 4 | mov bp, 5 | lea si, buffer | mov di, si";
    let save = "sub si, offset buffer - 6 | sub di, offset buffer - 7 | push di | push si | push bp | push cx | push bx | push ax";
    let show = "pop ax | call print_num | putc ' ' | ".repeat(8);
    assert_eq!(screen(&program(&format!("{set} | {calls} | {save} | {show}")), "k\n9\n"), ["-1 2 3 5 6 7 0 4"]);
}
