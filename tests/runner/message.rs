//! Pins the whole text of a source's messages, and proves that the fixes they offer work.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::{Verdict, command_for, copied, sources_of};
use crate::common::{Answer, Folder};

pub fn check(snapshot: &Path) -> Verdict {
    let sources = sources_of(snapshot)?;
    let got = build(&sources, "human").stderr;
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        fs::write(snapshot, &got).unwrap();
    }
    let want = fs::read_to_string(snapshot).unwrap();
    if got != want {
        return Err(format!("want:\n{want}\ngot:\n{got}\nIf this is better, run again with UPDATE_SNAPSHOTS=1."));
    }
    check_fixes(&sources)
}

pub fn check_silent(source: &Path) -> Verdict {
    let answer = build(&sources_of(source)?, "human");
    if answer.status == Some(0) && answer.stderr.is_empty() { Ok(()) } else { Err(answer.stderr) }
}

fn build(sources: &[PathBuf], format: &str) -> Answer {
    let text = String::from_utf8_lossy(&fs::read(&sources[0]).unwrap()).into_owned();
    let flags = text.lines().next().and_then(|line| line.strip_prefix("; ea86 -")).map(|flags| format!("-{flags}"));
    let mut command = command_for(None, sources);
    command.args(["-q", "-o", "-", "--message-format", format]).args(flags.unwrap_or_default().split_whitespace());
    Answer::of(&mut command, b"")
}

fn check_fixes(sources: &[PathBuf]) -> Verdict {
    let fixes_of = |message: &Value| message["fixes"].as_array().cloned().unwrap_or_default();
    let (mendable, others): (Vec<Value>, Vec<Value>) =
        build(sources, "json").json_messages().into_iter().partition(|message| !fixes_of(message).is_empty());
    if mendable.is_empty() {
        return Ok(());
    }
    let scratch = Folder::new();
    let sources = copied(sources, &scratch);
    let mut fixes: Vec<Value> = mendable.iter().flat_map(fixes_of).collect();
    fixes.sort_by_key(|fix| (number(fix, "line"), number(fix, "column")));
    fixes.dedup();
    // From the end, so that no fix moves the place of another.
    fixes.iter().rev().for_each(|fix| apply(fix, &scratch));

    let mended = build(&sources, "json");
    let names = |messages: &[Value]| -> Vec<Value> { messages.iter().map(|message| message["name"].clone()).collect() };
    let is_fault = |message: &Value| message["severity"] == "error" || names(&mendable).contains(&message["name"]);
    match mended
        .json_messages()
        .into_iter()
        .find(|message| is_fault(message) && !names(&others).contains(&message["name"]))
    {
        None if matches!(mended.status, Some(0 | 1)) => Ok(()),
        _ => Err(format!("with its fixes made:\n{}\n{}", fs::read_to_string(&sources[0]).unwrap(), mended.stderr)),
    }
}

fn number(fix: &Value, key: &str) -> usize {
    fix[key].as_u64().unwrap() as usize
}

fn apply(fix: &Value, folder: &Folder) {
    let name = fix["file"].as_str().unwrap();
    let mut lines: Vec<Vec<char>> =
        folder.text(name).split_inclusive('\n').map(|line| line.chars().collect()).collect();
    let start = number(fix, "column") - 1;
    lines[number(fix, "line") - 1]
        .splice(start..start + number(fix, "length"), fix["replacement"].as_str().unwrap().chars());
    folder.put(name, String::from_iter(lines.concat()));
}
