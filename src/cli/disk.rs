//! The real disk, as the library's [`Files`].

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ea86::Files;

const SOURCE_EXTENSIONS: [&str; 7] = ["asm", "inc", "8", "a86", "nasm", "mac", "ash"];

/// A device such as `/dev/zero` never ends, and a film named by mistake would fill the memory.
const LARGEST_FILE: u64 = 256 << 20;

#[derive(Default)]
pub struct Disk {
    /// Every file that was read. The bytes are kept of a pipe, which answers only once, and of a file that is asked for
    /// a second time, as it may be a million times more.
    read: RefCell<BTreeMap<PathBuf, Option<Vec<u8>>>>,
    listed: RefCell<BTreeMap<PathBuf, Vec<OsString>>>,
}

impl Disk {
    pub fn paths_read(&self) -> Vec<PathBuf> {
        self.read.borrow().keys().cloned().collect()
    }
}

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if let Some(Some(bytes)) = self.read.borrow().get(path) {
            return Ok(bytes.clone());
        }
        let folder = || io::Error::new(io::ErrorKind::IsADirectory, "it is a folder, not a file");
        let too_large = || {
            io::Error::new(
                io::ErrorKind::FileTooLarge,
                format!("it passes the limit of {} MiB for a file", LARGEST_FILE >> 20),
            )
        };
        let file = File::open(path).map_err(|error| if path.is_dir() { folder() } else { error })?;
        let about = file.metadata()?;
        if about.is_dir() {
            return Err(folder());
        }
        if about.len() > LARGEST_FILE {
            return Err(too_large());
        }
        let mut bytes = Vec::with_capacity(about.len() as usize + 1);
        if file.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64 > LARGEST_FILE {
            return Err(too_large());
        }
        let mut read = self.read.borrow_mut();
        let is_kept = !about.is_file() || read.contains_key(path);
        read.insert(path.to_owned(), is_kept.then(|| bytes.clone()));
        Ok(bytes)
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        self.listed.borrow_mut().entry(folder.to_owned()).or_insert_with(|| names_in(folder)).clone()
    }
}

pub fn names_in(folder: &Path) -> Vec<OsString> {
    let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    entries.map(|entry| entry.file_name()).collect()
}

/// The folder that a file lies in, in a form that can be opened.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|extension| extensions.iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

pub fn has_source_extension(path: &Path) -> bool {
    has_extension(path, &SOURCE_EXTENSIONS)
}

/// Whether a path is one of Unix's names for a file that the process already has open.
pub fn is_open_stream(path: &Path) -> bool {
    ["/dev/stdin", "/dev/fd", "/proc/self/fd"].iter().any(|name| path.starts_with(name))
}

/// The file that a name on the command line means: as under DOS, letter case and `.asm` may be left to chance. A
/// linker's `prog.obj` means its source.
pub fn source_named(path: &Path) -> PathBuf {
    if path.metadata().is_ok_and(|about| !about.is_dir()) {
        return path.to_owned();
    }
    let wanted = match path.extension() {
        Some(extension) if !extension.eq_ignore_ascii_case("obj") => path.to_owned(),
        _ => path.with_extension("asm"),
    };
    if wanted.is_file() {
        return wanted;
    }
    let same_name = |name: &OsString| wanted.file_name().is_some_and(|wanted| wanted.eq_ignore_ascii_case(name));
    let found = names_in(folder_of(path)).into_iter().filter(same_name).min();
    found.map_or_else(|| path.to_owned(), |name| path.with_file_name(name))
}
