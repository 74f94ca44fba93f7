//! The command as a user meets it: its options, its files, its limits and its messages.

#[path = "../common/mod.rs"]
mod common;

mod dialects;
mod dosbox;
mod emu8086_inc;
mod includes;
mod limits;
mod listing;
mod messages;
mod mutation;
mod options;
mod outputs;
mod saved_files;
mod tasm_switches;

/// A .COM program in TASM's dialect, with `body` from line 4 on.
fn tiny(body: &str) -> String {
    format!(".model tiny\n.code\norg 100h\nstart: {body}\nend start\n")
}

/// `mov ax, 4C00h` and `int 21h`.
const EXIT: &str = "mov ax, 4C00h\nint 21h";
const EXIT_BYTES: [u8; 5] = [0xB8, 0x00, 0x4C, 0xCD, 0x21];

/// A folder with the least of programs in `prog.asm`.
fn with_program() -> common::Folder {
    common::Folder::with("prog.asm", tiny(EXIT))
}
