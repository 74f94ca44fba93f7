//! The web page. The tests that need Chromium are ignored unless asked for.

use std::process::Command;

use crate::common::{Answer, Folder};
use crate::recorded;

const HOSTILE_NAME: &str = "<img src=x onerror=alert(1)>&\"</script>.asm";
const PROGRAM: &str = "\
        .model small
        .stack 100h
        .data
text    db '</script><script>document.title = 1</script>$'  ; </script><!-- <b>
        .code
start:  mov ax, @data
        mov ds, ax
        mov dx, offset text
        sub byte ptr [bx+17], 100
        jmp done
        nop
done:   int 21h
        end start
";

/// Loads a page with one of the scripts in this folder after its own, which leaves its verdict as the page's text.
fn drive(page: &str, script: &str, window: &str) {
    let harness = include_str!("harness.js");
    let folder = Folder::with("page.html", format!("{page}<script>{harness}\nrun(() => {{\n{script}}});</script>"));
    let mut chromium = Command::new("chromium");
    // Chromium's own sandbox cannot start as root or in most containers.
    chromium.args(["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--dump-dom"]);
    chromium
        .arg(format!("--window-size={window}"))
        .arg(format!("--user-data-dir={}", folder.path("profile").display()));
    let dump = Answer::of(chromium.arg(folder.path("page.html")), b"").exits(0).printed();
    let verdict = dump.rsplit_once("<body>").map_or(&dump[..], |(_, body)| body);
    assert!(verdict.starts_with("passed"), "{}", &verdict[..verdict.len().min(2000)]);
}

#[test]
fn source_text_stays_text_and_nothing_is_fetched() {
    let page = recorded(&[(HOSTILE_NAME, PROGRAM)]).html().unwrap();
    assert_eq!((page.matches("<script").count(), page.matches("</script").count()), (2, 2));
    for absent in ["<img", "<!--", "<link", "://", "url("] {
        assert!(!page.contains(absent), "{absent}");
    }
}

#[test]
#[ignore = "needs Chromium"]
fn a_line_can_be_chosen_and_the_passes_stepped_through() {
    let page = recorded(&[(HOSTILE_NAME, PROGRAM)]).html().unwrap();
    for window in ["1280,800", "500,800"] {
        drive(&page, include_str!("use.js"), window);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn a_long_program_draws_only_what_is_in_sight() {
    let body: String = (0..3500).map(|n| format!("L{n}: add word ptr [bx+{n}], {n}\n jnz L{n}\n")).collect();
    let source = format!(".model tiny\n.code\norg 100h\nstart:\n{body}end start\n");
    drive(&recorded(&[("long.asm", &source)]).html().unwrap(), include_str!("long.js"), "1280,800");
}
