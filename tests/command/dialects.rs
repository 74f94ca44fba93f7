//! Which dialect a source is read as. What is said of a guess is pinned in `messages/dialects`.

use std::cell::Cell;
use std::io;
use std::path::Path;

use ea86::Dialect::{self, A86, Emu8086, Masm, Nasm, Tasm};
use ea86::{Assembly, Files, MemoryFiles, Options};

use crate::tiny;

/// Builds the first of some files, whose lines are parted by ` | `.
fn build(files: &[(&str, &str)]) -> Assembly {
    let mut memory = MemoryFiles::new();
    files.iter().for_each(|(name, text)| memory.insert(name, text.replace(" | ", "\n")));
    ea86::assemble(&[files[0].0.into()], &memory, &Options::default()).unwrap()
}

#[track_caller]
fn is_surely(dialect: Dialect, files: &[(&str, &str)]) {
    let assembly = build(files);
    let is_guessed = assembly.messages().iter().any(|message| message.name == "dialect-guessed");
    assert_eq!((assembly.dialect(), assembly.image().is_some(), is_guessed), (dialect, true, false), "{files:?}");
}

#[test]
fn an_extension_comes_before_the_text() {
    for (name, dialect) in [("p.8", A86), ("P.A86", A86), ("p.nasm", Nasm)] {
        is_surely(dialect, &[(name, "org 100h | mov ax, 0100 | ret")]);
    }
}

#[test]
fn one_marker_is_enough() {
    let a86 = [
        "mov b[si], 1",
        "mov al, 0FF",
        "int 021",
        "m macro nop #em",
        "jz >l1 | l1:",
        "if z inc ax",
        "push ax, bx",
        "test ax",
        "mov es, 0",
        "jz ret",
        "struc [bp] | x dw ? | ends",
    ];
    let nasm = ["%define k 1", "[bits 16]", "cpu 8086", "section .text", "x times 2 db 0", "dw $-$$", "mov al, 0x1F"];
    let emu8086 = ["#make_com#", "name \"p\"", "include 'emu8086.inc'", "mov b.[si], 1", "mov byte ptr [si], 0x1F"];
    for (dialect, markers) in [(A86, &a86[..]), (Nasm, &nasm), (Emu8086, &emu8086)] {
        markers.iter().for_each(|marker| is_surely(dialect, &[("p.asm", &format!("org 100h | {marker} | ret"))]));
    }
    for marker in [".if ax == 1 | nop | .endif", "ret | x BYTE 1", "@@: jmp @b", "option casemap:none"] {
        is_surely(Masm, &[("p.asm", &tiny(&format!("nop | {marker} | ret")))]);
    }
}

#[test]
fn a_file_with_no_frame_at_all_is_for_a86() {
    is_surely(A86, &[("p.asm", "mov dx, offset text | mov ah, 09 | int 21h | ret | text db 'Hi$'")]);
    assert_eq!(build(&[("p.asm", "mov dl, 7 | .exit")]).dialect(), Emu8086, "A86 would pass over the directive");
}

#[test]
fn what_tasm_accepts_is_tasm() {
    let bodies = [
        "mov al, b[si] | mov ax, w[bx] | ret | b db 5 | w dw 6",
        "mov ax, 0100 | int 021 | ret",
        "ret | times db 3 | bits equ 4",
    ];
    bodies.iter().for_each(|body| is_surely(Tasm, &[("p.asm", &tiny(body))]));
    is_surely(Tasm, &[("p.asm", &format!("if 0 | bits 16 | endif | {}", tiny("ret")))]);
}

#[test]
fn comments_strings_and_own_names_are_no_markers() {
    let others = [
        "; %define k 0x10",
        "db 'times 0x10 b[si] #em'",
        "comment ! | push ax, bx | !",
        "title times 0FF",
        "b db 1 | mov al, b[si]",
        "times db 1 | mov al, times",
    ];
    for other in others {
        let assembly = build(&[("p.asm", &format!("org 100h | ret | {other}"))]);
        assert_eq!((assembly.dialect(), assembly.image().is_some()), (Emu8086, true), "{other}");
    }
}

#[test]
fn a_marker_in_an_include_file_counts() {
    let main = ("p.asm", "org 100h | include outer.inc | ret");
    is_surely(A86, &[main, ("outer.inc", "include inner.inc"), ("inner.inc", "twice macro #1 | #1 | #em")]);
    is_surely(Masm, &[("p.asm", &tiny("ret | include data.inc")), ("data.inc", "x WORD 1")]);
}

/// Each attempt reads the include file anew, so its readings count the attempts.
struct Counting {
    main: String,
    readings: Cell<usize>,
}

impl Files for Counting {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let is_main = path.ends_with("p.asm");
        self.readings.set(self.readings.get() + usize::from(!is_main));
        Ok(if is_main { self.main.clone().into() } else { b"nop\n".into() })
    }
}

#[test]
fn a_plain_source_is_built_once_and_so_is_one_that_passes_a_limit() {
    let sources = [
        tiny("nop\ninclude p.inc"),
        "bits 16\n%include \"p.inc\"\n".to_owned(),
        tiny("nop\ninclude p.inc\nagain macro\nagain\nendm\nagain"),
        "%include \"p.inc\"\ntimes 4000000000 db 0\n".to_owned(),
    ];
    for main in sources {
        let files = Counting { main, readings: Cell::new(0) };
        ea86::assemble(&["p.asm".into()], &files, &Options::default()).unwrap();
        assert_eq!(files.readings.get(), 1, "{}", files.main);
    }
}
