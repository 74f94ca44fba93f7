//! Finds the user's DOSBox and runs a few DOS commands in it, with its networking off.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use super::{Failure, Result};

const NAMES: [&str; 3] = ["dosbox", "dosbox-x", "dosbox-staging"];

/// Each DOSBox ignores the settings that only another has.
const SETTINGS: &str = "\
[dosbox]\nworking directory option=noprompt\nquit warning=false\nfastbioslogo=true\nstartbanner=false
[ipx]\nipx=false
[ne2000]\nne2000=false
[ethernet]\nne2000=false
[serial]\nserial1=disabled\nserial2=disabled\nserial3=disabled\nserial4=disabled
";

const HEADLESS_SETTINGS: &str = "\
[sdl]\noutput=surface\nwaitonerror=false
[cpu]\ncycles=max
[mixer]\nnosound=true
[midi]\nmpu401=none\nmididevice=none
";

pub struct Drives<'a> {
    pub c: &'a Path,
    /// A temporary folder, which also takes DOSBox's settings and log.
    pub d: &'a Path,
}

pub enum Ending {
    Closed,
    TimedOut,
    /// With the last line that DOSBox printed.
    Crashed(String),
}

pub fn start(drives: &Drives, commands: &str, headless: bool, timeout: Option<Duration>) -> Result<Ending> {
    let program = find()?;
    let (settings, log) = (drives.d.join("dosbox.conf"), drives.d.join("dosbox.log"));
    let launch = || {
        fs::write(&settings, configuration(drives.d, commands, headless))?;
        let log = File::create(&log)?;
        let mut dosbox = Command::new(&program);
        // As the current folder, drive C: needs no name, so it may have any.
        dosbox.current_dir(drives.c).arg("-conf").arg(&settings);
        dosbox.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log);
        if headless {
            dosbox.env("SDL_VIDEODRIVER", "dummy").env("SDL_AUDIODRIVER", "dummy");
        }
        wait(dosbox.spawn()?, timeout)
    };
    let Some(status) = launch().map_err(|error| Failure::io(&format!("start {}", program.display()), &error))? else {
        return Ok(Ending::TimedOut);
    };
    // DOSBox reports success even when it gives up, but says so.
    let log = String::from_utf8_lossy(&fs::read(&log).unwrap_or_default()).into_owned();
    Ok(match log.lines().rfind(|line| line.contains("Exit to error")) {
        None if status.success() => Ending::Closed,
        complaint => {
            Ending::Crashed(complaint.or(log.lines().last()).map_or_else(|| status.to_string(), str::to_owned))
        }
    })
}

/// Secure mode keeps the program from mounting any other folder.
fn configuration(drive_d: &Path, commands: &str, headless: bool) -> String {
    let more = if headless { HEADLESS_SETTINGS } else { "" };
    let drive_d = drive_d.to_string_lossy().replace('%', "%%");
    format!(
        "{SETTINGS}{more}[autoexec]\n@echo off\nmount c .\nmount d \"{drive_d}\"\nconfig -securemode\nc:\n{commands}\nexit\n"
    )
}

fn find() -> Result<PathBuf> {
    let folders: Vec<PathBuf> = std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).collect();
    let on_path = |name: &Path| {
        let spellings = [name.to_owned(), name.with_extension(std::env::consts::EXE_EXTENSION)];
        folders.iter().flat_map(|folder| spellings.iter().map(|name| folder.join(name))).find(|path| path.is_file())
    };
    let found = match std::env::var_os("EA86_DOSBOX").filter(|name| !name.is_empty()).map(PathBuf::from) {
        Some(name) if name.is_file() => Ok(name),
        Some(name) => on_path(&name).ok_or(format!("EA86_DOSBOX names {}, which does not exist", name.display())),
        None => NAMES.iter().find_map(|name| on_path(Path::new(name))).ok_or("no DOSBox is on the PATH".to_owned()),
    };
    let advice = "Install one (`sudo apt install dosbox`, `brew install dosbox-x`, or from https://www.dosbox.com), \
                  and if it is not on the PATH, set EA86_DOSBOX to its path";
    let path = found.map_err(|problem| Failure(format!("{problem}. {advice}")))?;
    Ok(std::path::absolute(&path).unwrap_or(path))
}

/// The exit status, or nothing if the time ran out.
fn wait(mut child: Child, timeout: Option<Duration>) -> io::Result<Option<ExitStatus>> {
    let Some(timeout) = timeout else { return child.wait().map(Some) };
    let start = Instant::now();
    while start.elapsed() < timeout {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    child.kill()?;
    child.wait().map(|_| None)
}
