//! Finds the file that an INCLUDE names, as DOS would have.
//!
//! DOS ignores letter case, writes `\` between folders and cuts a name to eight characters and three. Sources rely on
//! all of that, and have since been copied to disks that do none of it.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::{Charset, Files, Origin, Sources, Span};
use crate::diagnostic::{Problem, Result, codes};

#[derive(Clone, Copy)]
pub struct Finder<'a> {
    pub files: &'a dyn Files,
    /// The folders given with `-I`.
    pub folders: &'a [PathBuf],
}

/// How closely a name in the source must agree with a name on the disk.
#[derive(Clone, Copy, PartialEq)]
enum Likeness {
    AnyCase,
    CutByDos,
}

impl Finder<'_> {
    /// The path and the raw bytes of the file `name`, which the line at `at` asks for.
    pub fn find(&self, name: &[u8], sources: &Sources, at: Span) -> Result<(PathBuf, Vec<u8>)> {
        let written = Charset::guess(name).decode(name.trim_ascii());
        let name = written.replace('\\', "/");
        if name.is_empty() {
            return Err(codes::FILE_NOT_FOUND.at(at, "the name of a file is missing here"));
        }
        let folders = self.folders_to_search(sources, at);
        let mut failure = None;
        let mut read = |path: PathBuf| match self.files.read(&path) {
            Ok(bytes) => Some((path, bytes)),
            Err(error) => {
                if !matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory | ErrorKind::InvalidFilename)
                {
                    failure.get_or_insert_with(|| format!("cannot read `{}`: {error}", path.display()));
                }
                None
            }
        };
        let mut search = |name: &str, likeness| {
            folders
                .iter()
                .find_map(|folder| read(folder.join(name)).or_else(|| read(self.walk(folder, name, likeness)?)))
        };
        let found = search(&name, Likeness::AnyCase).or_else(|| search(&name, Likeness::CutByDos)).or_else(|| {
            // TASM supplies the extension.
            Path::new(&name).extension().is_none().then(|| search(&format!("{name}.asm"), Likeness::AnyCase))?
        });
        found.ok_or_else(|| match failure {
            Some(message) => codes::FILE_NOT_FOUND.at(at, message),
            None => self.not_found(&written, &folders, at),
        })
    }

    /// Beside the including file, beside the main file, the current folder, then `-I`.
    fn folders_to_search(&self, sources: &Sources, at: Span) -> Vec<PathBuf> {
        let mut outermost = at;
        while let Origin::File { included_at: Some(outer), .. }
        | Origin::Line { called_at: Some(outer), .. }
        | Origin::Line { written: outer, .. } = sources.region(outermost).1
        {
            outermost = outer;
        }
        let beside = |span| sources.path(sources.written_at(span).0).parent().unwrap_or(Path::new(""));
        let mut folders: Vec<PathBuf> = Vec::new();
        let given = self.folders.iter().map(PathBuf::as_path);
        for folder in [beside(at), beside(outermost), Path::new("")].into_iter().chain(given) {
            if !folders.iter().any(|known| known == folder) {
                folders.push(folder.to_owned());
            }
        }
        folders
    }

    /// Follows `name` from `folder` a part at a time, taking the disk's spelling of each.
    fn walk(&self, folder: &Path, name: &str, likeness: Likeness) -> Option<PathBuf> {
        let mut path = if name.starts_with('/') { PathBuf::from("/") } else { folder.to_owned() };
        for part in name.split('/').filter(|part| !matches!(*part, "" | ".")) {
            let entry = if part == ".." { part.into() } else { entry_for(part, self.files.list(&path), likeness)? };
            path.push(entry);
        }
        Some(path)
    }

    fn not_found(&self, name: &str, folders: &[PathBuf], at: Span) -> Problem {
        let file = name.rsplit(['\\', '/', ':']).next().unwrap_or(name);
        if matches!(name.as_bytes(), [drive, b':', ..] if drive.is_ascii_alphabetic()) {
            let message =
                format!("cannot find `{name}`: the drive letter `{}` belongs to another computer", &name[..2]);
            let help = format!("write only `{file}`, and put that file beside the source or name its folder with `-I`");
            return codes::FILE_NOT_FOUND.at(at, message).help(help);
        }
        let shown = |folder: &PathBuf| match folder.as_os_str().is_empty() {
            true => "the current folder".to_owned(),
            false => format!("`{}`", folder.display()),
        };
        let searched = folders.iter().map(shown).collect::<Vec<_>>().join(", ");
        let problem = codes::FILE_NOT_FOUND.at(at, format!("cannot find `{name}`"));
        let problem = problem.help(format!("ea86 looked in {searched}; `-I FOLDER` adds a folder"));
        let entries = folders.iter().flat_map(|folder| self.files.list(folder));
        let distance = |entry: &String| strsim::osa_distance(&entry.to_lowercase(), &file.to_lowercase());
        match entries.filter_map(|entry| entry.into_string().ok()).min_by_key(distance) {
            Some(near) if distance(&near) <= file.len() / 6 => problem.help(format!("there is a file `{near}`")),
            _ => problem,
        }
    }
}

fn entry_for(part: &str, mut entries: Vec<OsString>, likeness: Likeness) -> Option<OsString> {
    if entries.iter().any(|entry| entry == part) {
        return Some(part.into());
    }
    let wanted = part.to_lowercase();
    let lower = |entry: &OsString| entry.to_string_lossy().to_lowercase();
    if let Some(entry) = entries.iter().filter(|entry| lower(entry) == wanted).min() {
        return Some(entry.clone());
    }
    // One of the two must be the short name: `chapter_1.inc` is never `chapter_2.inc`, though both cut alike.
    entries.retain(|entry| is_short_for(&wanted, &lower(entry)) || is_short_for(&lower(entry), &wanted));
    if likeness == Likeness::CutByDos && entries.len() == 1 { entries.pop() } else { None }
}

/// Whether DOS (`longfile.inc`) or Windows (`longfi~1.inc`) would shorten `long` to `short`.
fn is_short_for(short: &str, long: &str) -> bool {
    let (stem, extension) = long.rsplit_once('.').unwrap_or((long, ""));
    let (short_stem, short_extension) = short.rsplit_once('.').unwrap_or((short, ""));
    let starts = |whole: &str, length: usize, part: &str| whole.chars().take(length).eq(part.chars());
    let same_stem =
        starts(stem, 8, short_stem) || short_stem.strip_suffix("~1").is_some_and(|part| starts(stem, 6, part));
    same_stem && starts(extension, 3, short_extension)
}
