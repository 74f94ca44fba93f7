//! What a listing has that no listing of TASM's can show: ea86's errors, and the other dialects.

use crate::common::Folder;

/// The listing of a source, with single spaces.
fn listing_of(dialect: &str, source: &str, status: i32) -> String {
    let folder = Folder::new();
    folder.put("prog.asm", source);
    folder.ea86(&["prog.asm", "--cross-reference", "--dialect", dialect]).exits(status);
    let listing = folder.text("prog.lst");
    listing.lines().map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ") + "\n").collect()
}

#[test]
fn an_error_in_a_macro_stands_under_its_line() {
    let sources = [
        ("tasm", "c segment\nm macro\nmov ax, bl\nendm\nm\nc ends\nend\n", "(5) M(1) "),
        ("nasm", "%macro m 0\nmov ax, bl\n%endmacro\nm\n", "(4) M(1) "),
    ];
    for (dialect, source, place) in sources {
        let listing = listing_of(dialect, source, 1);
        assert!(listing.contains(&format!(" mov ax, bl\n**Error** prog.asm{place}")), "{listing}");
        assert_eq!(listing.matches("**Error**").count(), 2, "it is in the summary too: {listing}");
    }
}

#[test]
fn a86_and_nasm_list_their_names_at_final_addresses() {
    let source = "org 100h\nlimit equ 7\nstart: mov cx, limit\njmp start\ntotal dw 5\n";
    for (dialect, rows) in [
        ("a86", ["LIMIT Number 0007 #2 3", "START Near CODE:0100 #3 4", "TOTAL Word CODE:0105 #5"]),
        ("nasm", ["limit Number 0007 #2 3", "start Near .text:0100 #3 4", "total Word .text:0105 #5"]),
    ] {
        let listing = listing_of(dialect, source, 0);
        for row in rows.into_iter().chain(["2 =0007 limit equ 7", "4 0103 EB FB jmp start"]) {
            assert!(listing.lines().any(|line| line == row), "{row}: {listing}");
        }
    }
}

#[test]
fn a_warning_about_what_the_program_will_do_stays_out() {
    let folder = Folder::new();
    folder.put("prog.asm", ".model tiny\n.code\norg 100h\nstart: mov ah, 4Ch\nint 21\nret\nend start\n");
    folder.ea86(&["prog.asm", "-l"]).exits(0).says("decimal-interrupt");
    assert!(!folder.text("prog.lst").contains("*Warning*"));
}
