//! The two forms of a message that programs read: the short line that editors match, and JSON.

use std::path::Path;

use serde_json::{Value, json};

use super::printable::{one_line, printable};
use super::{Fix, Message, Note};
use crate::diagnostic::Severity;

fn severity(message: &Message) -> &'static str {
    match message.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
    }
}

pub fn short(message: &Message) -> String {
    let Message { name, text, .. } = message;
    let place =
        |file: &Path, line: usize, column: usize| format!("{}:{line}:{column}", one_line(&file.to_string_lossy()));
    let inner = place(&message.file, message.line, message.column);
    let mut lines = format!("{inner}: {}[{name}]: {text}\n", severity(message));
    // An editor then marks the line in the file that the user is working on, too.
    if let (Severity::Error, Some(outermost)) = (message.severity, message.chain.last()) {
        let outer = place(&outermost.file, outermost.line, outermost.column);
        if outer != inner {
            lines += &format!("{outer}: error[{name}]: {text} (at {inner})\n");
        }
    }
    lines
}

pub fn json(message: &Message) -> String {
    let note = |note: &Note| json!({ "message": note.text, "file": note.file.to_string_lossy(), "line": note.line, "column": note.column });
    let fix = |fix: &Fix| {
        json!({
            "file": fix.file.to_string_lossy(),
            "line": fix.line,
            "column": fix.column,
            "length": fix.length,
            "replacement": fix.replacement,
        })
    };
    let object = json!({
        "severity": severity(message),
        "name": message.name,
        "message": message.text,
        "file": message.file.to_string_lossy(),
        "line": message.line,
        "column": message.column,
        "help": message.help,
        "fixes": message.fixes.iter().map(fix).collect::<Value>(),
        "related": message.related.iter().map(note).collect::<Value>(),
        "chain": message.chain.iter().map(note).collect::<Value>(),
    });
    // JSON itself escapes only the first 32 control characters.
    let mut line = String::new();
    for character in object.to_string().chars() {
        match printable(character) == character {
            true => line.push(character),
            false => line += &format!("\\u{:04x}", u32::from(character)),
        }
    }
    line + "\n"
}
