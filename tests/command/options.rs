//! ea86's own options, subcommands and exit statuses.

use crate::common::{Answer, Folder, ea86, project};
use crate::{EXIT, EXIT_BYTES, tiny, with_program};

#[test]
fn the_program_lies_beside_its_source() {
    let folder = Folder::with("week 1/作业.asm", tiny(EXIT));
    let answer = folder.ea86(&["week 1/作业.asm"]).exits(0);
    assert_eq!(answer.stderr, "week 1/作业.com: 5 bytes (dialect tasm)\n");
    assert!(answer.stdout.is_empty());
    assert_eq!(folder.get("week 1/作业.com"), EXIT_BYTES);
}

#[test]
fn quiet_drops_the_closing_line() {
    assert_eq!(with_program().ea86(&["-q", "prog.asm"]).exits(0).stderr, "");
}

#[test]
fn a_name_chooses_the_format_only_by_a_known_extension() {
    let folder = with_program();
    for arguments in [&["-o", "a.EXE"][..], &["-o", "b.img"], &["-o", "c.exe", "--format", "com"], &["--format", "bin"]]
    {
        folder.ea86(&[&["prog.asm"], arguments].concat()).exits(0);
    }
    assert!(folder.get("a.EXE").starts_with(b"MZ"));
    for flat in ["b.img", "c.exe", "prog.bin"] {
        assert_eq!(folder.get(flat), EXIT_BYTES);
    }
}

#[test]
fn a_name_can_be_defined() {
    let folder = Folder::with("prog.asm", tiny("\nifdef FAST\nmov al, SPEED\nendif\nret"));
    folder.ea86(&["prog.asm", "-D", "FAST", "-DSPEED=7"]).exits(0);
    assert_eq!(folder.get("prog.com"), [0xB0, 7, 0xC3]);
}

#[test]
fn one_pass_pads_a_forward_jump() {
    let folder = Folder::with("prog.asm", tiny("jmp done\nnop\ndone: ret"));
    assert_eq!(folder.ea86(&["prog.asm", "-o", "-"]).exits(0).stdout, [0xEB, 1, 0x90, 0xC3]);
    assert_eq!(folder.ea86(&["prog.asm", "-o", "-", "--one-pass"]).exits(0).stdout, [0xEB, 2, 0x90, 0x90, 0xC3]);
}

#[test]
fn a_wrong_call_has_status_2_and_writes_nothing() {
    let folder = with_program();
    folder.ea86(&[]).exits(2).says("Examples:");
    folder.ea86(&["prog.asm", "--dialect", "gas"]).exits(2).says("tasm, masm, emu8086, a86, nasm");
    folder.ea86(&["prog.asm", "--no-such-option"]).exits(2).says("--no-such-option");
    folder.ea86(&["prog.asm", "-D", "1x"]).exits(2).says("not a name");
    folder.ea86(&["prog.asm", "-A", "utf8-strng"]).exits(2).says("did you mean `utf8-string`");
    folder.ea86(&["prog.asm", "-A", "syntax"]).exits(2).says("only a warning");
    folder.ea86(&["prog.asm", "absent.asm"]).exits(2).says("cannot read absent.asm");
    assert_eq!(folder.names(), ["prog.asm"]);
}

#[test]
fn a_wrong_call_is_told_what_it_may_have_meant() {
    let folder = with_program();
    folder.put("notepad.asm.txt", "");
    folder.ea86(&["porg"]).exits(2).says("did you mean prog.asm?");
    folder.ea86(&["notepad.asm"]).exits(2).says("did you mean notepad.asm.txt?");
    folder.ea86(&["-q", "run", "prog.asm"]).exits(2).says("`run` must come before");
    folder.ea86(&["prog.asm", "prog.com"]).exits(2).says("`-o prog.com`");
    folder.ea86(&["prog.asm", "-l", "prog.lst"]).exits(2).says("`--listing=prog.lst`");
    folder.ea86(&["/dev/stdin"]).exits(2).says("name it with -o");
}

#[test]
fn each_module_gets_a_listing_and_the_first_can_be_named() {
    let folder = Folder::with("main.asm", tiny("\nextrn finish:near\njmp finish"));
    folder.put("lib/more.asm", format!(".model tiny\npublic finish\n.code\nfinish: {EXIT}\nend\n"));
    folder.ea86(&["main.asm", "lib/more.asm", "--listing=first.txt"]).exits(0);
    assert_eq!(folder.names(), ["first.txt", "lib/more.asm", "lib/more.lst", "main.asm", "main.com"]);
    assert!(folder.text("first.txt").contains("extrn") && folder.text("lib/more.lst").contains("public"));
    folder.put("out/keep", "");
    folder.ea86(&["main.asm", "lib/more.asm", "--listing=out/first.lst"]).exits(0);
    assert!(folder.text("out/first.lst").contains("extrn") && folder.text("out/more.lst").contains("public"));
}

#[test]
fn a_source_with_errors_still_gets_its_listing() {
    let folder = Folder::with("prog.asm", tiny("mov ax, nowhere"));
    folder.ea86(&["-l", "prog.asm"]).exits(1);
    assert_eq!(folder.names(), ["prog.asm", "prog.lst"]);
    assert!(folder.text("prog.lst").contains("**Error**"));
}

#[test]
fn reports_are_written_where_they_are_asked_for() {
    let folder = with_program();
    folder.ea86(&["-l", "prog.asm"]).exits(0);
    let answer = folder.ea86(&["--listing=other.txt", "--html", "page.html", "--show-passes", "prog.asm"]).exits(0);
    assert_eq!(folder.names(), ["other.txt", "page.html", "prog.asm", "prog.com", "prog.lst"]);
    assert!(folder.text("prog.lst").contains("B8 4C00"));
    assert!(folder.text("page.html").contains("<html"));
    assert!(answer.printed().contains("start"));
}

#[test]
fn source_date_epoch_dates_the_listing() {
    let folder = with_program();
    let at = |time| Answer::of(ea86(folder.root()).args(["-l", "prog.asm"]).env("SOURCE_DATE_EPOCH", time), b"");
    at("1000000000").exits(0);
    assert!(folder.text("prog.lst").contains("01:46:40"));
    at("yesterday").exits(2).says("SOURCE_DATE_EPOCH");
}

#[test]
fn explain_and_table_print_to_standard_output() {
    let folder = Folder::new();
    let json = folder.ea86(&["explain", "sub byte ptr [bx+17],100", "--json"]).exits(0).printed();
    assert_eq!(serde_json::from_str::<serde_json::Value>(&json).unwrap()["bytes"], "80 6F 11 64");
    assert!(folder.ea86(&["explain", "inc", "ax", "--bits", "32"]).exits(0).printed().contains("66"));
    assert!(folder.ea86(&["explain", "mov ax,[bx+bp]"]).exits(1).says("error[").stdout.is_empty());
    assert!(folder.ea86(&["table", "modrm16"]).exits(0).printed().to_lowercase().contains("bx+si"));
}

#[test]
fn help_leads_with_examples() {
    assert!(Folder::new().ea86(&["--help"]).exits(0).printed().starts_with("Examples:\n  ea86 hello.asm"));
}

#[test]
fn the_manual_the_man_page_and_the_completions_know_every_option() {
    let printed = |arguments: &[&str]| Folder::new().ea86(arguments).exits(0).printed();
    let help = [&["--help"][..], &["run", "--help"], &["explain", "--help"]].map(printed).concat();
    let words = help.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
    let options: Vec<&str> = words.filter_map(|word| word.strip_prefix("--")).collect();
    assert!(options.contains(&"headless"));
    let texts = [
        ("the manual", std::fs::read_to_string(project("docs/command-line.md")).unwrap()),
        ("the man page", printed(&["man"]).replace("\\-", "-")),
        ("the completions", printed(&["completions", "bash"])),
    ];
    for (name, text) in texts {
        for option in &options {
            assert!(text.contains(&format!("--{option}")), "--{option} is not in {name}");
        }
    }
}
