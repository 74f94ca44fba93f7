//! The forms in which messages are printed. Their wording is pinned in `tests/messages`.

use serde_json::json;

use crate::common::{Answer, Folder, ea86};
use crate::tiny;

fn with_error_in_macro() -> Folder {
    let folder = Folder::with("prog.asm", tiny("\ninclude macros.inc\n  load\nret"));
    folder.put("macros.inc", "load macro\n  mov ax, nowhere\nendm\n");
    folder
}

#[test]
fn the_short_form_also_marks_the_outermost_line() {
    let answer = with_error_in_macro().ea86(&["prog.asm", "--message-format", "short"]).exits(1);
    let places: Vec<&str> = answer.stderr.lines().filter_map(|line| Some(line.split_once("]: ")?.0)).collect();
    assert_eq!(places, ["macros.inc:2:11: error[undefined-symbol", "prog.asm:6:3: error[undefined-symbol"]);
    assert_eq!(answer.stderr.lines().count(), 2);
}

#[test]
fn json_is_one_object_a_line_and_nothing_else() {
    let build = |file| with_error_in_macro().ea86(&[file, "--message-format", "json"]).json_messages();
    let [message] = &build("prog.asm")[..] else { panic!("not one message") };
    let fields = ["severity", "name", "file", "line", "column"].map(|key| &message[key]);
    assert_eq!(json!(fields), json!(["error", "undefined-symbol", "macros.inc", 2, 11]));
    assert_eq!(json!([message["chain"][0]["file"], message["chain"][0]["line"]]), json!(["prog.asm", 6]));
    assert_eq!(build("absent.asm")[0]["name"], "command");
}

#[test]
fn colour_follows_the_terminal_and_the_environment() {
    let folder = with_error_in_macro();
    let is_colored = |names: &[&str]| {
        let mut command = ea86(folder.root());
        Answer::of(command.arg("prog.asm").envs(names.iter().map(|name| (name, "1"))), b"").stderr.contains('\x1B')
    };
    assert!(!is_colored(&[]));
    assert!(is_colored(&["CLICOLOR_FORCE"]));
    assert!(!is_colored(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn carets_line_up_after_tabs_cyrillic_and_chinese() {
    // Each case gives the width on the screen of what comes before the name.
    let starts: [(&[u8], usize); 4] = [
        (b"\tdb\t1, ", 19),
        ("db 'Привет', ".as_bytes(), 13),
        (b"db '\x8F\xE0\xA8\xA2\xA5\xE2', ", 13),
        ("db '你好', ".as_bytes(), 11),
    ];
    for (start, width) in starts {
        let folder =
            Folder::with("prog.asm", [b".model tiny\n.code\norg 100h\ns: ret\n", start, b"nowhere\nend s"].concat());
        let answer = folder.ea86(&["prog.asm", "-A", "utf8-string"]).exits(1);
        answer.says(&format!("\n  | {}^^^^^^^\n", " ".repeat(width)));
    }
}

#[test]
fn control_bytes_never_reach_the_terminal() {
    let folder =
        Folder::with("prog.asm", tiny("mov ax, nowhere ; \x1B[2J \x07 \u{9B}\n.err \"\x1B[2J\"\ninclude \x1B[2J"));
    for form in ["human", "short", "json"] {
        let answer = folder.ea86(&["prog.asm", "--message-format", form]).exits(1);
        assert!(!answer.stderr.contains(|c: char| c.is_control() && c != '\n'), "{:?}", answer.stderr);
    }
    assert!(!folder.ea86(&["\x1B[2J.asm"]).exits(2).stderr.contains('\x1B'));
}

#[test]
fn a_flood_stops_at_100_errors() {
    let folder = Folder::with("prog.asm", tiny(&"mov ax, bl\n".repeat(500)));
    let answer = folder.ea86(&["prog.asm", "--message-format", "short"]).exits(1);
    assert_eq!(answer.stderr.lines().count(), 101);
    assert!(answer.stderr.ends_with("stopped after 100 errors\n"));
}

#[test]
fn a_warning_can_be_silenced_or_made_to_fail_the_build() {
    let folder = Folder::with("prog.asm", tiny("ret\ndb 'é'"));
    folder.ea86(&["prog.asm", "--deny-warnings"]).exits(1).says("utf8-string");
    assert_eq!(folder.names(), ["prog.asm"]);
    assert_eq!(folder.ea86(&["prog.asm", "-q", "--deny-warnings", "-A", "utf8-string"]).exits(0).stderr, "");
}
