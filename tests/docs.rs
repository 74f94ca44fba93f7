//! Checks every output that the documents show.
//!
//! A fenced block that starts with `$ ` is a terminal session. Its commands are run by `sh` beside a copy of
//! `examples/` and `tests/messages/`, and must print what stands below them; a line of `...` stands for any lines.
//! With `UPDATE_SNAPSHOTS=1`, a command that shows no `...` has its output written into the document.

mod common;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use libtest_mimic::{Arguments, Failed, Trial};

use common::{Answer, Folder, files_under, project, relative_name};

fn main() -> ExitCode {
    let top = fs::read_dir(project("")).unwrap().map(|entry| entry.unwrap().path());
    let documents = top.chain(files_under(&project("docs"))).filter(|path| path.extension().is_some_and(|e| e == "md"));
    let trials = documents.map(|path| {
        let needs_dosbox =
            fs::read_to_string(&path).unwrap().lines().any(|line| line.starts_with("$ ") && line.contains("ea86 run"));
        Trial::test(relative_name(&path, &project("")), move || check(&path))
            .with_ignored_flag(needs_dosbox || !cfg!(unix))
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}

fn check(path: &Path) -> Result<(), Failed> {
    let document = fs::read_to_string(path).unwrap();
    check_links(path, &document)?;
    let folder = Folder::new();
    for file in ["examples", "tests/messages"]
        .map(project)
        .iter()
        .filter(|from| from.exists())
        .flat_map(|from| files_under(from))
    {
        folder.put(&relative_name(&file, &project("")), fs::read(&file).unwrap());
    }
    let may_update = env::var_os("UPDATE_SNAPSHOTS").is_some();
    let (mut lines, mut renewed) = (document.lines().peekable(), Vec::new());
    while let Some(line) = lines.next() {
        renewed.push(line.to_owned());
        while line.starts_with("```")
            && let Some(prompt) = lines.next_if(|next| next.starts_with("$ "))
        {
            let is_output = |next: &&str| !next.starts_with("$ ") && !next.starts_with("```");
            let shown: Vec<&str> = std::iter::from_fn(|| lines.next_if(is_output)).collect();
            let output = run(&prompt[2..], &folder);
            let printed: Vec<&str> = output.lines().map(str::trim_end).collect();
            let kept = match matches(&shown, &printed) {
                true => shown,
                false if may_update && !shown.contains(&"...") => printed,
                false => return Err(format!("`{prompt}` prints:\n{output}").into()),
            };
            renewed.extend([prompt].into_iter().chain(kept).map(String::from));
        }
    }
    if may_update && !renewed.iter().eq(document.lines()) {
        fs::write(path, renewed.join("\n") + "\n").unwrap();
    }
    Ok(())
}

fn run(command: &str, folder: &Folder) -> String {
    let own = Path::new(env!("CARGO_BIN_EXE_ea86")).parent().unwrap().to_owned();
    let others = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([own].into_iter().chain(env::split_paths(&others))).unwrap();
    let mut shell = Command::new("sh");
    shell.current_dir(folder.root()).env_clear().env("PATH", path).env("HOME", folder.root());
    Answer::of(shell.arg("-c").arg(format!("exec 2>&1; {command}")), b"").printed()
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        [first, rest @ ..] => printed.first() == Some(first) && matches(rest, &printed[1..]),
    }
}

/// The course points at the files that do the work, and files move.
fn check_links(path: &Path, document: &str) -> Result<(), Failed> {
    let prose = document.split('`').step_by(2).collect::<String>();
    let targets = prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
    let files = targets.filter(|target| !target.contains("://")).map(|target| path.parent().unwrap().join(target));
    let missing: Vec<PathBuf> = files.filter(|file| !file.exists()).collect();
    if missing.is_empty() { Ok(()) } else { Err(format!("links to nothing: {missing:?}").into()) }
}
