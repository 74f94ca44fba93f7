//! Writes the outputs of a build whole or not at all.
//!
//! Each is written under a temporary name in its folder, and only when all are complete do they take their real names.
//! So a full disk or an interrupt leaves the last good program alone.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::{Failure, Result, console, disk};

pub struct Output<'a> {
    pub path: PathBuf,
    pub bytes: &'a [u8],
}

enum Target {
    StandardOutput,
    /// A device or a pipe, which cannot be replaced.
    Stream,
    /// A file, by its path with links followed, and what is there now.
    File(PathBuf, Option<Metadata>),
}

pub fn write_all(outputs: &[Output], inputs: &[PathBuf]) -> Result<()> {
    let targets: Vec<Target> = outputs.iter().map(|output| target(&output.path)).collect();
    refuse_losses(&targets, outputs, inputs)?;
    let failure = |output: &Output, error: io::Error| Failure::io(&format!("write {}", output.path.display()), &error);
    let mut staged = Vec::new();
    for (output, target) in outputs.iter().zip(&targets) {
        if let Target::File(path, old) = target {
            let file = stage(path, old.as_ref(), output.bytes).map_err(|error| failure(output, error))?;
            staged.push((output, path, file, old.is_some()));
        }
    }
    for (output, target) in outputs.iter().zip(&targets) {
        match target {
            Target::StandardOutput => console::print(output.bytes)?,
            Target::Stream => {
                let stream = File::options().append(true).open(&output.path);
                stream.and_then(|mut stream| stream.write_all(output.bytes)).map_err(|error| failure(output, error))?;
            }
            Target::File(..) => {}
        }
    }
    for (output, path, file, replaces) in staged {
        // After a swap the temporary name is the old file's, which goes when `file` is dropped.
        if !(replaces && swap(&file, path)) {
            file.persist(path).map_err(|error| failure(output, error.error))?;
        }
    }
    Ok(())
}

/// Makes two files change places in one step. Renaming one over the other would do, but ext4 then starts writing to the
/// disk at once, which takes longer than a small build.
#[cfg(target_os = "linux")]
fn swap(first: &Path, second: &Path) -> bool {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    renameat_with(CWD, first, CWD, second, RenameFlags::EXCHANGE).is_ok()
}

#[cfg(not(target_os = "linux"))]
fn swap(_: &Path, _: &Path) -> bool {
    false
}

fn target(path: &Path) -> Target {
    const MOST_LINKS: usize = 40;
    if path == Path::new("-") || path == Path::new("/dev/stdout") {
        return Target::StandardOutput;
    }
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match path.symlink_metadata() {
            Err(_) => return Target::File(path, None),
            Ok(about) if about.is_file() => return Target::File(path, Some(about)),
            Ok(_) if disk::is_open_stream(&path) => break,
            Ok(_) => match fs::read_link(&path) {
                Ok(linked) => path = disk::folder_of(&path).join(linked),
                Err(_) => break,
            },
        }
    }
    Target::Stream
}

/// No output may replace a source, or another output.
fn refuse_losses(targets: &[Target], outputs: &[Output], inputs: &[PathBuf]) -> Result<()> {
    let mut earlier: Vec<&Path> = Vec::new();
    for (output, target) in outputs.iter().zip(targets) {
        let Target::File(path, old) = target else { continue };
        let shown = output.path.display();
        if let Some(old) = old {
            let is_this = |input: &PathBuf| {
                input
                    .metadata()
                    .is_ok_and(|about| about.len() == old.len() && about.modified().ok() == old.modified().ok())
                    && fs::canonicalize(input).is_ok_and(|input| is_same_place(&input, path))
            };
            if inputs.iter().any(is_this) || (disk::has_source_extension(path) && old.len() > 0) {
                return Err(Failure(format!("will not overwrite {shown}: it is a source file")));
            }
        }
        if earlier.iter().any(|other| is_same_place(other, path)) {
            return Err(Failure(format!("two outputs would both be written to {shown}")));
        }
        earlier.push(path);
    }
    Ok(())
}

/// Works for files that do not exist yet.
fn is_same_place(first: &Path, second: &Path) -> bool {
    let real = |path: &Path| {
        fs::canonicalize(path)
            .ok()
            .or_else(|| Some(fs::canonicalize(disk::folder_of(path)).ok()?.join(path.file_name()?)))
    };
    real(first).is_some_and(|first| Some(first) == real(second))
}

fn stage(path: &Path, old: Option<&Metadata>, bytes: &[u8]) -> io::Result<TempPath> {
    // Made here, not by the crate, which would keep other users from reading it.
    let file =
        tempfile::Builder::new().prefix(".ea86-").make_in(disk::folder_of(path), |path| File::create_new(path))?;
    file.as_file().write_all(bytes)?;
    if let Some(old) = old {
        // Some disks, such as a FAT memory stick, have no permissions to keep.
        file.as_file().set_permissions(old.permissions()).ok();
    }
    Ok(file.into_temp_path())
}
