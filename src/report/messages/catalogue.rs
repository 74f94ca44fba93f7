//! Keeps the manual's list of messages in step with the codes.

use crate::diagnostic::{Code, Severity, codes};

const INTRODUCTION: &str = "# Errors and warnings

<!-- Made from src/diagnostic/codes by `UPDATE_DOCS=1 cargo test --lib catalogue`. -->

Every message has a name, shown in brackets: `error[undefined-symbol]`. An error stops the build. A warning does not,
unless you give `--deny-warnings`; `-A NAME` silences one. [Editors and scripts](editors.md) describes the short and
JSON forms. Those list every line that fails; the usual form shows a mistake once, and names the other lines that it
spoils. [Programs that assemble and then misbehave](warnings.md) explains ten of the warnings.
";

fn sorted_codes() -> Vec<&'static Code> {
    let mut all: Vec<_> = codes::all().collect();
    all.sort_by_key(|code| code.name);
    all
}

fn page() -> String {
    let mut page = INTRODUCTION.to_owned();
    for (title, severity) in [("Warnings", Severity::Warning), ("Errors", Severity::Error)] {
        page += &format!("\n## {title}\n\n| Name | Meaning |\n|---|---|\n");
        for code in sorted_codes().iter().filter(|code| code.severity == severity) {
            page += &format!("| `{}` | {} |\n", code.name, code.meaning.replace('|', "\\|"));
        }
    }
    page
}

#[test]
fn the_manual_lists_every_message() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/messages.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, page()).unwrap();
    }
    let written = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(written == page(), "docs/messages.md is out of date: run `UPDATE_DOCS=1 cargo test --lib catalogue`");
}

#[test]
fn no_two_messages_share_a_name() {
    for pair in sorted_codes().windows(2) {
        assert_ne!(pair[0].name, pair[1].name);
    }
}
