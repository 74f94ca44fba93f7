//! `ea86 run`. The tests that need DOSBox are ignored unless asked for: `cargo test -- --ignored`.

use crate::common::{Answer, Folder, ea86};
use crate::{tiny, with_program};

fn headless(body: &str, keys: &str) -> Answer {
    let folder = Folder::with("prog.asm", tiny(body));
    Answer::of(ea86(folder.root()).args(["run", "--headless", "--timeout", "60", "prog.asm"]), keys.as_bytes())
}

#[test]
fn with_no_dosbox_the_message_says_how_to_get_one() {
    let folder = with_program();
    let run =
        |name| Answer::of(ea86(folder.root()).args(["run", "prog.asm"]).env("PATH", "").env("EA86_DOSBOX", name), b"");
    run("").exits(2).says("no DOSBox").says("apt install dosbox");
    run("absent").exits(2).says("EA86_DOSBOX names absent");
}

#[test]
fn a_program_with_errors_is_not_started() {
    headless("mov ax, nowhere", "").exits(1).says("undefined-symbol");
}

#[test]
#[cfg(unix)]
fn dosbox_has_no_network_and_waits_for_a_key() {
    use std::os::unix::fs::PermissionsExt;
    let folder = with_program();
    folder.put("stand-in", "#!/bin/sh\ncp \"$2\" settings\n");
    std::fs::set_permissions(folder.path("stand-in"), std::fs::Permissions::from_mode(0o755)).unwrap();
    Answer::of(ea86(folder.root()).args(["run", "prog.asm"]).env("EA86_DOSBOX", "./stand-in"), b"").exits(0);
    let settings = folder.text("settings");
    for line in ["ipx=false", "ne2000=false", "serial1=disabled", "config -securemode", "pause"] {
        assert!(settings.lines().any(|setting| setting == line), "{line}");
    }
}

#[test]
#[ignore = "needs DOSBox"]
fn a_program_with_a_long_name_finds_its_data_file() {
    let body = "mov ax, 3D00h\nmov dx, offset file\nint 21h\nmov bx, ax\nmov ah, 3Fh\nmov cx, 5\nint 21h\n\
                mov ah, 40h\nmov bx, 1\nint 21h\nret\nfile db 'data.txt', 0";
    let folder = Folder::with("第一周 100%/a very long name.asm", tiny(body));
    folder.put("第一周 100%/data.txt", "found");
    let answer = folder.ea86(&["run", "--headless", "--timeout", "60", "第一周 100%/a very long name.asm"]);
    assert_eq!(answer.exits(0).printed(), "found");
    assert_eq!(folder.names().len(), 2);
}

#[test]
#[ignore = "needs DOSBox"]
fn input_arrives_as_keys_and_then_enter_is_pressed() {
    let echo = |read: &str| format!("mov cx, 5\nnext: {read}\nmov dl, al\nmov ah, 2\nint 21h\nloop next\nret");
    for read in ["mov ah, 8\nint 21h", "mov ah, 0\nint 16h"] {
        assert_eq!(headless(&echo(read), "a\nb").exits(0).printed(), "a\rb\r\r");
    }
}

#[test]
#[ignore = "needs DOSBox"]
fn keys_are_echoed_where_dos_would_echo_them() {
    assert_eq!(headless("mov ah, 1\nint 21h\nmov ax, 0C01h\nint 21h\nret", "yn").exits(0).printed(), "yn");
}

#[test]
#[ignore = "needs DOSBox"]
fn a_line_is_read_whatever_its_length_and_its_end() {
    // Reads two lines of up to three characters, and prints the buffer's count and text after each echo.
    let line = "mov dx, offset buffer\nmov ah, 0Ah\nint 21h\ninc dx\nmov cl, buffer[1]\ninc cx\nmov ah, 40h\nint 21h\n";
    let body = format!("mov bx, 1\nxor cx, cx\n{line}{line}ret\nbuffer db 4, 5 dup (0)");
    assert_eq!(headless(&body, "abcde\nx").exits(0).printed(), "abc\x07\x07\r\x03abcx\r\x01x");
}

#[test]
#[ignore = "needs DOSBox"]
fn the_input_handle_gives_a_line_at_a_time_and_then_its_end() {
    let body = "mov ah, 3Fh\nxor bx, bx\nmov cx, 80\nmov dx, 1000h\nint 21h\nmov cx, ax\njcxz done\n\
                mov ah, 40h\nmov bx, 2\nint 21h\nmov ax, 0E00h + '|'\nint 10h\njmp start\ndone: ret";
    assert_eq!(headless(body, "ab\ncd").exits(0).printed(), "ab\r\n|cd|");
}

#[test]
#[ignore = "needs DOSBox"]
fn a_poll_sees_the_input_and_then_no_key() {
    let polls = [
        "mov ah, 6\nmov dl, 0FFh\nint 21h\njz done",
        "mov ah, 0Bh\nint 21h\ncmp al, 0\nje done\nmov ah, 7\nint 21h",
        "mov ah, 1\nint 16h\njz done\nmov ah, 0\nint 16h",
    ];
    for poll in polls {
        let body = format!("{poll}\nmov dl, al\nmov ah, 6\nint 21h\njmp start\ndone: ret");
        assert_eq!(headless(&body, "a\nb").exits(0).printed(), "a\rb", "{poll}");
    }
}

#[test]
#[ignore = "needs DOSBox"]
fn an_endless_program_is_stopped_and_its_output_kept() {
    let folder = Folder::with("prog.asm", tiny("mov ah, 2\nmov dl, '!'\nint 21h\njmp $"));
    let answer = folder.ea86(&["run", "--headless", "--timeout", "8", "prog.asm"]).exits(124).says("timed out");
    assert_eq!(answer.printed(), "!");
}
