//! A source that never ends, or asks for too much, gets an error that names the limit, in every dialect.
//!
//! On Linux each build is held to 1 GiB. `cargo test --release --test command limits -- --nocapture` shows the times.

use std::process::Command;
use std::time::Instant;

use crate::common::{Answer, Folder};
use crate::tiny;

const MASM_FAMILY: &[&str] = &["tasm", "masm", "emu8086"];
const ALL: &[&str] = &["tasm", "masm", "emu8086", "a86", "nasm"];
const LIMIT: &[&str] = &["limit-exceeded"];
/// Which of the two comes first depends on the segment.
const TOO_LARGE: &[&str] = &["limit-exceeded", "segment-too-large"];

fn build(dialect: &str, body: &str) -> Answer {
    let folder = Folder::with(
        "prog.asm",
        if MASM_FAMILY.contains(&dialect) { tiny(&format!("\n{body}")) } else { format!("{body}\n") },
    );
    folder.put("self.inc", if dialect == "nasm" { "%include 'self.inc'\n" } else { "include self.inc\n" });
    let program = env!("CARGO_BIN_EXE_ea86");
    let mut command = Command::new(if cfg!(target_os = "linux") { "sh" } else { program });
    if cfg!(target_os = "linux") {
        command.args(["-c", "ulimit -v 1048576 && exec \"$0\" \"$@\"", program]);
    }
    command.current_dir(folder.root()).args(["prog.asm", "--message-format", "short", "--dialect", dialect]);
    let start = Instant::now();
    let answer = Answer::of(&mut command, b"");
    println!("{:6.2} s  {dialect:8} {:.60}", start.elapsed().as_secs_f64(), body.replace('\n', " | "));
    answer
}

#[track_caller]
fn assert_refused(dialects: &[&str], body: &str, names: &[&str]) {
    for dialect in dialects {
        let answer = build(dialect, body).exits(1);
        let is_named = names.iter().any(|name| answer.stderr.contains(&format!("error[{name}]")));
        assert!(is_named, "{dialect}: {:.2000}", answer.stderr);
    }
}

#[test]
fn a_macro_that_calls_itself() {
    assert_refused(MASM_FAMILY, "again macro\nagain\nagain\nendm\nagain", LIMIT);
    assert_refused(&["masm"], "again macro\nexitm <again()>\nendm\ndb again()", LIMIT);
    assert_refused(&["a86"], "again macro\nagain\nagain\n#em\nagain", LIMIT);
    // NASM does not expand a macro inside itself, so a chain of them stands in.
    let chain: String = (0..1000).map(|n| format!("%macro m{n} 0\nm{}\n%endmacro\n", n + 1)).collect();
    assert_refused(&["nasm"], &format!("{chain}m0"), LIMIT);
}

#[test]
fn a_file_that_includes_itself() {
    assert_refused(&ALL[..4], "include self.inc", LIMIT);
    assert_refused(&["nasm"], "%include 'self.inc'", LIMIT);
}

#[test]
#[cfg_attr(debug_assertions, ignore = "slow without optimization")]
fn a_loop_that_never_ends() {
    assert_refused(MASM_FAMILY, "while 1\nendm", LIMIT);
    assert_refused(&["tasm"], "n = 0\nwhile 1\nn = n + 1\nendm", LIMIT);
    assert_refused(&["tasm"], &format!("while {}1\nendm", "1+".repeat(200)), LIMIT);
    assert_refused(&["tasm"], &format!("while 1\ndb {}1\nendm", "1,".repeat(20_000)), LIMIT);
    assert_refused(&["tasm"], "work proc\nwhile 1\narg first, second\nendm", LIMIT);
    assert_refused(&["tasm"], "while 1\nwork proc\nendm", LIMIT);
    assert_refused(&["tasm"], "spin macro\n:top\ngoto top\nendm\nspin", LIMIT);
}

#[test]
#[cfg_attr(debug_assertions, ignore = "slow without optimization")]
fn a_huge_repeat_count() {
    assert_refused(MASM_FAMILY, "rept 2000000000\nnop\nendm", TOO_LARGE);
    assert_refused(&["tasm"], "rept 60000\nrept 60000\nendm\nendm", LIMIT);
    assert_refused(&["nasm"], "%rep 2000000000\nnop\n%endrep", TOO_LARGE);
    assert_refused(&["nasm"], "%rep 60000\n%rep 60000\n%endrep\n%endrep", LIMIT);
}

#[test]
fn a_huge_count_of_nothing() {
    assert_refused(&["tasm"], "rept 2000000000\nendm", LIMIT);
    assert_refused(&["nasm"], "%rep 2000000000\n%endrep", LIMIT);
}

#[test]
fn huge_data() {
    assert_refused(&ALL[..3], "db 4000000000 dup (0)", TOO_LARGE);
    assert_refused(&ALL[..4], "db 60000 dup (60000 dup (60000 dup (1, 2)))", TOO_LARGE);
    assert_refused(&ALL[..4], "dw 60000 dup (60000 dup (later))\nlater:", TOO_LARGE);
    for line in ["times 4000000000 db 0", "times 4000000000 jmp later\nlater:", "resb 4000000000\nnop"] {
        assert_refused(&["nasm"], line, TOO_LARGE);
    }
}

#[test]
fn a_text_macro_that_doubles_itself() {
    assert_refused(MASM_FAMILY, "text equ <ab>\nrept 100\ntext catstr text, text\nendm", LIMIT);
    assert_refused(MASM_FAMILY, "grow macro a\ngrow a&a\nendm\ngrow x", LIMIT);
    assert_refused(&["a86"], "grow macro\ngrow #1#1\n#em\ngrow x", LIMIT);
    assert_refused(&["nasm"], "%define text 1\n%rep 100\n%xdefine text text+text\n%endrep\ndb text", LIMIT);
    let ladder = |line: fn(usize) -> String| (1..60).map(line).collect::<String>();
    assert_refused(MASM_FAMILY, &(ladder(|n| format!("t{n} equ <t{0}+t{0}>\n", n - 1)) + "t0 = 1\ndb t59"), LIMIT);
    assert_refused(&["nasm"], &(ladder(|n| format!("%define t{n} t{0}+t{0}\n", n - 1)) + "db t59"), LIMIT);
}

#[test]
fn deep_nesting_in_one_line() {
    let nested = |open: &str, close: &str| format!("{}1{}", open.repeat(100_000), close.repeat(100_000));
    assert_refused(ALL, &format!("mov ax, {}", nested("(", ")")), LIMIT);
    assert_refused(ALL, &format!("mov ax, {}", nested("- ", "")), LIMIT);
    assert_refused(ALL, &format!("mov ax, {}", nested("(", "")), &["limit-exceeded", "syntax"]);
    assert_refused(ALL, &format!("mov ax, {}", nested("[", "]")), &["limit-exceeded", "syntax"]);
    assert_refused(&ALL[..4], &format!("db {}", nested("1 dup (", ")")), LIMIT);
}

#[test]
fn a_long_chain_of_operators() {
    assert_refused(ALL, &format!("dw {}1\nlater:", "later+".repeat(100_000)), LIMIT);
}

#[test]
fn equates_in_a_cycle() {
    let names = ["circular-definition", "limit-exceeded"];
    assert_refused(ALL, "first equ second + 1\nsecond equ first + 1\ndw first", &names);
    assert_refused(MASM_FAMILY, "first equ second\nsecond equ first\ndw first", &names);
}

#[test]
#[cfg_attr(debug_assertions, ignore = "slow without optimization")]
fn a_long_chain_of_equates_builds_or_is_refused() {
    let chain: String = (0..50_000).map(|n| format!("name_{n} equ name_{} + 1\n", n + 1)).collect();
    for dialect in ALL {
        let answer = build(dialect, &format!("ret\ndw name_0\n{chain}name_50000 equ 0"));
        assert!(
            answer.status == Some(0) || answer.stderr.contains("error[limit-exceeded]"),
            "{dialect}: {:.2000}",
            answer.stderr
        );
    }
}

#[test]
fn passing_64_kib_is_an_error_at_the_line_that_crossed() {
    let body = "ret\ndb 40000 dup (0)\ndb 40000 dup (0)\ndb 0";
    for dialect in MASM_FAMILY {
        build(dialect, body).exits(1).says("prog.asm:7:1: error[segment-too-large]");
    }
    build("a86", body).exits(1).says("prog.asm:3:1: error[segment-too-large]");
    build("nasm", "org 100h\ntimes 40000 nop\ntimes 40000 nop\nret")
        .exits(1)
        .says("prog.asm:3:13: error[segment-too-large]");
}
