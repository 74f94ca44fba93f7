//! What the test programs share: they all try the built command, as a user would.

// Each test program uses a different part.
#![allow(dead_code)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

/// A file or folder of the project.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Every file in a folder and below it, in order.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().map(Result::unwrap);
    entries.filter(|entry| entry.file_type().is_file()).map(walkdir::DirEntry::into_path).collect()
}

pub fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| ["asm", "8", "a86", "nasm"].iter().any(|known| extension == *known))
}

/// The command, about to start in `folder`, with none of the settings of whoever runs the tests.
pub fn ea86(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ea86"));
    command.current_dir(folder);
    for name in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE", "SOURCE_DATE_EPOCH"] {
        command.env_remove(name);
    }
    command
}

/// How a call of the command ended.
#[derive(Debug)]
pub struct Answer {
    /// Nothing if it crashed or hung.
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Answer {
    /// Runs a command on `input`. One that hangs is stopped, so that its test fails and the others go on.
    pub fn of(command: &mut Command, input: &[u8]) -> Answer {
        const PATIENCE: Duration = Duration::from_secs(180);
        let streams = Folder::new();
        streams.put("in", input);
        command.stdin(fs::File::open(streams.path("in")).unwrap());
        let create = |name| Stdio::from(fs::File::create(streams.path(name)).unwrap());
        let mut child = command.stdout(create("out")).stderr(create("err")).spawn().unwrap();
        let start = Instant::now();
        while child.try_wait().unwrap().is_none() && start.elapsed() < PATIENCE {
            std::thread::sleep(Duration::from_millis(1) + start.elapsed() / 50);
        }
        child.kill().ok();
        let stderr = String::from_utf8(streams.get("err")).expect("messages are UTF-8");
        Answer { status: child.wait().unwrap().code(), stdout: streams.get("out"), stderr }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Answer {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Answer {
        assert!(self.stderr.contains(text), "`{text}` is not in:\n{}", self.stderr);
        self
    }

    pub fn printed(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    /// The messages of a call with `--message-format json`.
    pub fn json_messages(&self) -> Vec<serde_json::Value> {
        self.stderr
            .lines()
            .map(|line| serde_json::from_str(line).unwrap_or_else(|_| panic!("not JSON: {line}")))
            .collect()
    }
}

/// A temporary folder to work in.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Folder {
        let folder = Folder::new();
        folder.put(name, contents);
        folder
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn put(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    #[track_caller]
    pub fn get(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|_| panic!("there is no {name}, only {:?}", self.names()))
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.get(name)).into_owned()
    }

    pub fn names(&self) -> Vec<String> {
        files_under(self.root()).iter().map(|path| relative_name(path, self.root())).collect()
    }

    pub fn ea86(&self, arguments: &[&str]) -> Answer {
        Answer::of(ea86(self.root()).args(arguments), b"")
    }
}

pub fn relative_name(path: &Path, folder: &Path) -> String {
    path.strip_prefix(folder).unwrap().to_string_lossy().replace('\\', "/")
}
