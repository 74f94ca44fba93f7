//! `ea86 run`: assembles a program and starts it in DOSBox.
//!
//! The source's folder is drive C: and the current folder, so the program finds its data files. The program itself goes
//! on drive D:, a temporary folder, under a name that DOS can spell.

use std::fs;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use ea86::{Format, MemoryFiles, Options};

use super::arguments::Session;
use super::build::Job;
use super::console::{self, Console};
use super::dosbox::{self, Ending};
use super::{Failure, Result, Status, disk};

const HEADLESS_TIMEOUT: Duration = Duration::from_secs(10);
const LARGEST_INPUT: u64 = 16 << 20;

pub fn run(job: &Job, session: &Session, console: &Console) -> Result<Status> {
    let assembly = job.assemble(false, console)?;
    let Some(image) = assembly.image() else { return Ok(Status::SourceErrors) };
    let name = match assembly.format() {
        Some(Format::Com) => "PROGRAM.COM",
        Some(Format::Exe) => "PROGRAM.EXE",
        _ => return Err(Failure("DOS cannot start a raw binary: a .COM program begins with `org 100h`".to_owned())),
    };
    let scratch = tempfile::tempdir().map_err(|error| Failure::io("make a temporary folder", &error))?;
    let put = |name: &str, bytes: &[u8]| {
        fs::write(scratch.path().join(name), bytes).map_err(|error| Failure::io("write a temporary file", &error))
    };
    put(name, image)?;

    let timeout = session.timeout.or(session.headless.then_some(HEADLESS_TIMEOUT));
    let commands = match timeout.filter(|_| session.headless) {
        Some(timeout) => {
            put("REDIRECT.COM", &redirector()?)?;
            put("INPUT.TXT", &with_dos_line_ends(&standard_input(timeout)))?;
            format!("d:\\REDIRECT.COM\nd:\\{name} < d:\\INPUT.TXT > d:\\OUTPUT.TXT")
        }
        None => format!("cls\nd:\\{name}\necho.\npause"),
    };
    let drives = dosbox::Drives { c: disk::folder_of(job.first_source()), d: scratch.path() };
    let ending = dosbox::start(&drives, &commands, session.headless, timeout)?;
    if session.headless {
        console::print(&fs::read(scratch.path().join("OUTPUT.TXT")).unwrap_or_default())?;
    }
    match ending {
        Ending::Closed => Ok(Status::Done),
        Ending::Crashed(last_words) => Err(Failure(format!("DOSBox stopped early: {last_words}"))),
        Ending::TimedOut => {
            let seconds = timeout.unwrap_or_default().as_secs_f64();
            console.failure(&Failure(format!("timed out: the program was stopped after {seconds} s (see --timeout)")));
            Ok(Status::TimedOut)
        }
    }
}

/// The resident program that joins the keyboard and the screen to the redirected files.
fn redirector() -> Result<Vec<u8>> {
    let path = Path::new("redirect.nasm");
    let mut files = MemoryFiles::new();
    files.insert(path, include_str!("redirect.nasm"));
    let assembly = ea86::assemble(&[PathBuf::from(path)], &files, &Options::default()).ok();
    let image = assembly.and_then(|assembly| assembly.image().map(<[u8]>::to_vec));
    image.ok_or_else(|| Failure("the built-in redirect.nasm does not assemble".to_owned()))
}

/// What arrives on standard input within `patience`. A script may leave it open for ever, and a terminal gives none.
fn standard_input(patience: Duration) -> Vec<u8> {
    if io::stdin().is_terminal() {
        return Vec::new();
    }
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let (mut input, mut chunk) = (io::stdin().take(LARGEST_INPUT), [0; 8192]);
        while let Ok(length @ 1..) = input.read(&mut chunk) {
            sender.send(chunk[..length].to_vec()).ok();
        }
    });
    let start = Instant::now();
    std::iter::from_fn(|| receiver.recv_timeout(patience.checked_sub(start.elapsed())?).ok()).flatten().collect()
}

fn with_dos_line_ends(text: &[u8]) -> Vec<u8> {
    let mut dos = Vec::with_capacity(text.len());
    for &byte in text {
        if byte == b'\n' && dos.last() != Some(&b'\r') {
            dos.push(b'\r');
        }
        dos.push(byte);
    }
    dos
}
