//! Files as people save them give the same program as a clean one, and a file that is no program gets one message.

use std::fs;

use crate::common::{Folder, project};
use crate::tiny;

const CLEAN: [&str; 6] = [
    "tasm/squares.asm",
    "tasm/ideal.asm",
    "masm/capitals.asm",
    "emu8086/sum.asm",
    "a86/binary.8",
    "nasm/factorial.asm",
];

/// "Привет" in code pages 866 and 1251, "שלום" in 1255, box drawing in 437, and GBK whose last byte is a backslash.
const LEGACY_TEXTS: [&[u8]; 5] = [
    b"\x8F\xE0\xA8\xA2\xA5\xE2",
    b"\xCF\xF0\xE8\xE2\xE5\xF2",
    b"\xF9\xEC\xE5\xED",
    b"\xC9\xCD\xBB\xFF",
    b"\xC4\xE3\xBA\xC3\xD5\x5C",
];

#[track_caller]
fn assert_changes_nothing<T: AsRef<[u8]>>(save: impl Fn(&str) -> T) {
    for name in CLEAN {
        let clean = fs::read_to_string(project("examples").join(name)).unwrap().replace("\r\n", "\n");
        let [want, got] = [clean.as_bytes(), save(&clean).as_ref()].map(|bytes| {
            let answer = Folder::with(name, bytes).ea86(&[name, "-o", "-"]).exits(0);
            (answer.stdout, answer.stderr)
        });
        assert_eq!(got, want, "{name}");
    }
}

#[test]
fn line_ends() {
    for end in ["\r\n", "\r", "\r\r\n", " \t\n"] {
        assert_changes_nothing(|text| text.replace('\n', end));
    }
    assert_changes_nothing(|text| text.trim_end().to_owned());
}

#[test]
fn ctrl_z_with_anything_after_it() {
    assert_changes_nothing(|text| [text.as_bytes(), b"\x1A\0\xFF leftover 'of a\nsector"].concat());
    assert_changes_nothing(|text| format!("{}\x1A", text.trim_end()));
}

#[test]
fn byte_order_marks_and_utf16() {
    assert_changes_nothing(|text| format!("\u{FEFF}{text}"));
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        for start in ["\u{FEFF}; שלום\r\n", ""] {
            assert_changes_nothing(|text| format!("{start}{text}").encode_utf16().flat_map(unit).collect::<Vec<u8>>());
        }
    }
}

#[test]
fn legacy_code_pages_in_comments() {
    for comment in LEGACY_TEXTS {
        assert_changes_nothing(|text| {
            text.lines().flat_map(|line| [line.as_bytes(), b" ; ", comment, b"\n"].concat()).collect::<Vec<u8>>()
        });
    }
}

#[test]
fn form_feeds_and_no_break_spaces() {
    assert_changes_nothing(|text| text.replace("\n\n", "\n\x0C\n\x0C"));
    assert_changes_nothing(|text| text.replace("  ", "\u{A0}\u{A0}"));
}

#[test]
fn a_no_break_space_is_no_part_of_an_argument_or_a_file_name() {
    let sources = [
        ("tasm", tiny("\nput macro a, b\ndb a, b\nendm\nput~1~2~\ninclude~three.inc~")),
        ("masm", tiny("\nput macro a, b\ndb 0&a&h, 0&b&h\nendm\nput~1~,~2~\ninclude~three.inc~")),
        ("a86", "put macro\ndb 0#1h, 0#2h\n#em\nput~1~,~2~\ninclude~three.inc~".to_owned()),
    ];
    for (dialect, source) in sources {
        for space in [&b" "[..], b"\xC2\xA0", b"\xA0"] {
            let folder = Folder::with("prog.asm", source.split('~').map(str::as_bytes).collect::<Vec<_>>().join(space));
            folder.put("three.inc", "db 3");
            assert_eq!(folder.ea86(&["prog.asm", "-o", "-", "--dialect", dialect]).exits(0).stdout, [1, 2, 3]);
        }
    }
}

#[test]
fn very_long_lines() {
    assert_changes_nothing(|text| {
        text.replacen("\n\n", &format!("\n{};{}\n", " ".repeat(200_000), "я".repeat(200_000)), 1)
    });
}

#[test]
fn any_letter_case() {
    assert_changes_nothing(|text| text.replace("mov ", "MoV ").replace("MOV ", "mOv ").replace("ax,", "Ax,"));
}

#[test]
fn a_string_keeps_its_bytes() {
    for text in LEGACY_TEXTS {
        let folder =
            Folder::with("prog.asm", [b".model tiny\n.code\norg 100h\ns: ret\ndb '", text, b"'\nend s"].concat());
        let answer = folder.ea86(&["-q", "prog.asm", "-o", "-"]).exits(0);
        assert_eq!((&answer.stdout[1..], &*answer.stderr), (text, ""));
    }
}

#[test]
fn a_character_keeps_its_byte_in_code_that_masm_generates() {
    let source = tiny("\n.186\n.if al == '~'\ninvoke show, '~'\n.endif\nret")
        .replace("start:", "show proc c key:word\nret\nshow endp\nstart:");
    let [plain, foreign] = [b'~', 0xE0].map(|character| {
        let source: Vec<u8> = source.bytes().map(|byte| if byte == b'~' { character } else { byte }).collect();
        Folder::with("prog.asm", source).ea86(&["prog.asm", "-o", "-", "--dialect", "masm"]).exits(0).stdout
    });
    // CMP AL, and PUSH of a byte or of a word.
    for (program, parts) in [(plain, [&b"\x3C~"[..], b"\x6A~"]), (foreign, [b"\x3C\xE0", b"\x68\xE0\x00"])] {
        assert!(parts.iter().all(|part| program.windows(part.len()).any(|bytes| bytes == *part)), "{program:02X?}");
    }
}

#[test]
fn a_utf8_string_is_warned_about_or_converted() {
    for dialect in ["tasm", "masm", "emu8086", "a86", "nasm"] {
        let body = "ret\ndb 'Привет'";
        let folder = Folder::with("prog.asm", if dialect == "nasm" { body.to_owned() } else { tiny(body) });
        let build = |more: &[&str]| folder.ea86(&[&["prog.asm", "-o", "-", "--dialect", dialect], more].concat());
        assert_eq!(&build(&[]).exits(0).says("warning[utf8-string]").stdout[1..], "Привет".as_bytes());
        assert_eq!(&build(&["--codepage", "866"]).exits(0).stdout[1..], LEGACY_TEXTS[0]);
        build(&["--codepage", "437"]).exits(1).says("code page 437 has no `П`");
    }
}

#[test]
fn a_look_alike_in_code_is_named() {
    let slips =
        [("mov al, ‘a’", "a curly quote"), ("mov ax，bx", "a full-width comma"), ("mov aх, 1", "a Cyrillic letter")];
    for dialect in ["tasm", "masm", "emu8086", "a86", "nasm"] {
        for (line, name) in slips {
            let folder = Folder::with("prog.asm", if dialect == "nasm" { line.to_owned() } else { tiny(line) });
            folder.ea86(&["prog.asm", "--dialect", dialect]).exits(1).says(name).says(": 1 error ");
        }
    }
}

#[test]
fn a_file_that_is_no_dos_program_gets_one_message() {
    let files: [(&[u8], &str); 9] = [
        (b"", "empty"),
        (b"\xEF\xBB\xBF \r\n", "empty"),
        (b"MZ\x90\0\x03\0\0\0\x04\0", "binary file"),
        (b"\xBA\x0C\x01\xB4\x09\xCD\x21\xB8\x00\x4C\xCD\x21Hello$", "binary file"),
        (b"section .text\nglobal _start\n_start: mov eax, 1\nint 0x80\n", "Linux"),
        (b"section .text\nglobal _start\n_start: mov rax, 60\nxor rdi, rdi\nsyscall\n", "Linux"),
        (b"include Irvine32.inc\n.code\nmain proc\ncall WriteString\nexit\nmain endp\nend main\n", "Windows"),
        (b".text\nmain: li $v0, 4\nla $a0, message\nsyscall\n", "MIPS"),
        (b"org 0\nmov a, #5\nmov dptr, #100h\nhere: sjmp here\nend\n", "8051"),
    ];
    for (contents, kind) in files {
        let answer =
            Folder::with("prog.asm", contents).ea86(&["prog.asm", "--message-format", "short"]).exits(1).says(kind);
        assert_eq!(answer.stderr.lines().count(), 1, "{}", answer.stderr);
    }
    Folder::with("src/prog.asm", "").ea86(&["src"]).exits(2).says("it is a folder");
}
