//! Command lines copied from a course on TASM.

use crate::common::Folder;
use crate::{EXIT, EXIT_BYTES, tiny, with_program};

/// The files that a command line adds to a folder with `prog.asm`.
fn made_by(line: &str) -> Vec<String> {
    let folder = with_program();
    folder.ea86(&line.split(' ').collect::<Vec<_>>()).exits(0);
    folder.names().into_iter().filter(|name| name != "prog.asm").collect()
}

#[test]
fn idle_switches_are_accepted() {
    for line in [
        "/zi /m2 prog",
        "/ZI/Z PROG",
        "prog/zi",
        "-zi prog",
        "/v /x /3 prog.obj",
        "prog;",
        "/w2 /t /n prog",
        "/c prog",
        "prog,;",
        "/l prog,,nul",
        "prog.asm prog.obj",
        "prog.obj,prog,prog.map",
    ] {
        assert_eq!(made_by(line), ["prog.com"], "{line}");
    }
}

#[test]
fn a_switch_or_a_field_asks_for_the_listing() {
    for line in [
        "/l prog",
        "/la prog.asm",
        "prog /L /c",
        "-la prog",
        "prog,,;",
        "prog,,,;",
        "prog , , ;",
        "prog,,",
        "prog /l;",
        "/l prog,*,*",
    ] {
        assert_eq!(made_by(line), ["prog.com", "prog.lst"], "{line}");
    }
}

#[test]
fn fields_name_the_outputs() {
    assert_eq!(made_by("prog,game,notes;"), ["game.com", "notes.lst"]);
    assert_eq!(made_by("prog,game.obj,nul"), ["game.com"]);
    assert_eq!(made_by("prog.obj,game.exe"), ["game.exe"]);
    assert_eq!(made_by("/Tde prog"), ["prog.exe"]);
}

#[test]
fn a_field_can_be_a_folder() {
    let folder = with_program();
    folder.put("out/keep", "");
    folder.ea86(&["prog,out\\,out\\"]).exits(0);
    assert_eq!(folder.names(), ["out/keep", "out/prog.com", "out/prog.lst", "prog.asm"]);
}

#[test]
fn c_or_a_fourth_field_adds_the_cross_reference() {
    let folder = with_program();
    for (word, is_added) in [("prog/l", false), ("prog/l/c", true), ("prog,,;", false), ("prog,,,;", true)] {
        folder.ea86(&[word]).exits(0);
        assert_eq!(folder.text("prog.lst").contains("Cref"), is_added, "{word}");
    }
}

#[test]
fn plus_joins_modules() {
    let folder = Folder::with("main.asm", tiny("\nextrn finish:near\njmp finish"));
    folder.put("more.asm", format!(".model tiny\npublic finish\n.code\nfinish: {EXIT}\nend\n"));
    folder.ea86(&["main+more"]).exits(0);
    assert!(folder.get("main.com").ends_with(&EXIT_BYTES));
}

#[test]
fn n_leaves_out_the_symbol_table() {
    let folder = with_program();
    for (switches, has_table) in [("/l", true), ("/l/n", false)] {
        folder.ea86(&[switches, "prog"]).exits(0);
        assert_eq!(folder.text("prog.lst").contains("Symbol Table"), has_table);
    }
}

#[test]
fn m1_is_one_pass() {
    let folder = Folder::with("prog.asm", tiny("jmp done\nnop\ndone: ret"));
    for (switch, size) in [("/m1", 5), ("/m2", 4), ("/m", 4)] {
        assert_eq!(folder.ea86(&[switch, "prog", "-o", "-"]).exits(0).stdout.len(), size, "{switch}");
    }
}

#[test]
fn ml_tells_letter_cases_apart() {
    let folder = Folder::with("prog.asm", tiny("ret\nvalue db 1\nValue db 2"));
    folder.ea86(&["/ml", "prog"]).exits(0);
    folder.ea86(&["/mx", "prog"]).exits(1).says("duplicate-symbol");
    folder.ea86(&["/mu", "prog"]).exits(1).says("duplicate-symbol");
}

#[test]
fn d_defines_and_i_adds_a_folder() {
    let folder = Folder::with("prog.asm", tiny("\ninclude body.inc"));
    folder.put("lib/dos/body.inc", "mov al, SPEED\nret\n");
    for include in ["/ilib\\dos", "/Ilib/dos", "/ic:\\tasm;lib\\dos"] {
        assert_eq!(folder.ea86(&["/dSPEED=7", include, "prog", "-o", "-"]).exits(0).stdout, [0xB0, 7, 0xC3]);
    }
}

#[test]
fn w0_silences_every_warning() {
    let folder = Folder::with("prog.asm", tiny("ret\ndb 'é'"));
    folder.ea86(&["/t", "prog"]).exits(0).says("warning");
    assert_eq!(folder.ea86(&["/t", "/w0", "prog"]).exits(0).stderr, "");
}

#[test]
fn a_switch_that_would_change_the_program_is_refused() {
    with_program().ea86(&["/a", "prog"]).exits(2).says(".ALPHA");
}

#[test]
fn a_path_is_never_a_switch() {
    let folder = with_program();
    folder.ea86(&[folder.path("prog.asm").to_str().unwrap()]).exits(0);
    folder.ea86(&["/data/absent.asm"]).exits(2).says("cannot read /data/absent.asm");
    folder.put("prog/l.asm", tiny(EXIT));
    folder.ea86(&["prog/l"]).exits(0).says("l.com");
    folder.put("a,b+c.asm", tiny(EXIT));
    folder.ea86(&["a,b+c.asm"]).exits(0).says("a,b+c.com");
}
