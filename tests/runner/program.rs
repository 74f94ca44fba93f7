//! A whole program, against the original's bytes and listing, and against what it should print.

use std::fs;
use std::path::Path;

use super::outcome::{Outcome, field};
use super::{Verdict, command_for, listing, sources_of};
use crate::common::{Answer, Folder};

pub fn check(expect_file: &Path) -> Verdict {
    let sources = sources_of(expect_file)?;
    let expect = fs::read_to_string(expect_file).unwrap();
    let want = Outcome::expected(&expect);
    let origin: Vec<&str> = field(&expect, "from").split_whitespace().collect();
    let (tool, has) = (origin[0], |switch| origin.contains(&switch));
    let dialect = if tool == "ML" { "masm".to_owned() } else { tool.to_lowercase() };
    let is_rejected = matches!(want, Outcome::Rejected { .. });

    if matches!(tool, "ML" | "EMU8086")
        && !is_rejected
        && let Outcome::Rejected { messages, .. } = Outcome::of_ea86(&sources, &[])?
    {
        return Err(format!("does not build without --dialect:\n{messages}"));
    }

    let scratch = Folder::new();
    let wanted_listing = fs::read(expect_file.with_extension("lst")).ok().filter(|_| has("/l") || has("/la"));
    let flags = [
        (is_rejected || matches!(tool, "MASM" | "ML" | "EMU8086"), &*format!("--dialect={dialect}")),
        (tool == "TASM" && !has("/m9"), "--one-pass"),
        (wanted_listing.is_some(), &*format!("--listing={}", scratch.path("out.lst").display())),
        (wanted_listing.is_some() && has("/la"), "--listing-all"),
        (wanted_listing.is_some() && has("/c"), "--cross-reference"),
    ];
    let flags: Vec<&str> = flags.iter().filter(|(applies, _)| *applies).map(|&(_, flag)| flag).collect();
    want.compare(&Outcome::of_ea86(&sources, &flags)?, matches!(tool, "A86" | "EMU8086"))?;
    wanted_listing.map_or(Ok(()), |wanted| listing::compare(&wanted, &scratch.get("out.lst")))
}

pub fn check_run(out_file: &Path) -> Verdict {
    let keys = fs::read(out_file.with_extension("in")).unwrap_or_default();
    let mut command = command_for(Some("run"), &sources_of(out_file)?);
    let answer = Answer::of(command.args(["--headless", "--timeout", "60"]), &keys);
    let want = fs::read(out_file).unwrap();
    if answer.status == Some(0) && answer.stdout == want {
        return Ok(());
    }
    Err(format!("want {}\ngot  {}\n{}", want.escape_ascii(), answer.stdout.escape_ascii(), answer.stderr))
}
