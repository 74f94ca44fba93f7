//! The one door through which the assembler sees files.
//!
//! The library does no I/O of its own: the command hands it the disk, and a test or an editor hands it
//! [`MemoryFiles`].

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Component, Path, PathBuf};

/// Where sources and the files they include come from.
pub trait Files {
    /// The bytes of a file, as they were saved.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The names of the files and folders in a folder. The empty path is the current folder.
    ///
    /// This lets `INCLUDE MACROS.INC` find `macros.inc`, as it did under DOS. Without it, names must match exactly.
    fn list(&self, folder: &Path) -> Vec<OsString> {
        let _ = folder;
        Vec::new()
    }
}

/// Files that are held in memory.
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles {
    files: BTreeMap<PathBuf, Vec<u8>>,
}

impl MemoryFiles {
    /// No files yet.
    pub fn new() -> MemoryFiles {
        MemoryFiles::default()
    }

    /// Adds a file, or replaces the one at that path.
    pub fn insert(&mut self, path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) {
        self.files.insert(without_dots(path.as_ref()), contents.into());
    }
}

impl Files for MemoryFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.files.get(&without_dots(path)).cloned().ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let folder = without_dots(folder);
        let inside = self.files.keys().filter_map(|path| path.strip_prefix(&folder).ok()?.iter().next());
        let mut names: Vec<OsString> = inside.map(OsString::from).collect();
        names.dedup();
        names
    }
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => {
                plain.pop();
            }
            _ => plain.push(part),
        }
    }
    plain
}
