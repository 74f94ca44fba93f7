//! What a wrong call probably meant: a slip in a file's name, or another assembler's way to name the outputs.

use std::io::ErrorKind;
use std::path::Path;

use clap::CommandFactory;
use ea86::ReadError;

use super::arguments::{self, Arguments, Build};
use super::{Failure, Result, disk};

/// Refuses file names that cannot be meant as they stand.
pub fn check_names(build: &Build) -> Result<()> {
    let [first, others @ ..] = &build.files[..] else { return Err(Failure("no source file is named".to_owned())) };
    if build.output.is_none() && disk::is_open_stream(first) {
        return Err(Failure(format!("the program cannot lie beside {}: name it with -o", first.display())));
    }
    let misplaced = others.iter().find_map(|file| match arguments::format_named_by(file) {
        Some(_) => Some((file.display(), "program", "-o ")),
        None => disk::has_extension(file, &["lst"]).then(|| (file.display(), "listing", "--listing=")),
    });
    misplaced.map_or(Ok(()), |(file, output, option)| {
        Err(Failure(format!("{file} is not a source; to name the {output}, write `{option}{file}`")))
    })
}

/// Says why a source cannot be read and, if there is none of that name, what may have been meant.
pub fn unread(ReadError { path, error, .. }: ReadError) -> Failure {
    let Failure(fault) = Failure::io(&format!("read {}", path.display()), &error);
    match (error.kind() == ErrorKind::NotFound).then(|| guess(&path)).flatten() {
        Some(guess) => Failure(format!("{fault}; {guess}")),
        None => Failure(fault),
    }
}

fn guess(path: &Path) -> Option<String> {
    if let Some(command) = Arguments::command().find_subcommand(path) {
        return Some(format!("as a command, `{}` must come before any option", command.get_name()));
    }
    let wanted = path.file_name()?.to_string_lossy().to_lowercase();
    let distance = |name: &Path| {
        let spelt = name.to_string_lossy().to_lowercase();
        // Notepad adds `.txt`, and Windows then hides it.
        let spelt = spelt.strip_suffix(".txt").unwrap_or(&spelt);
        let stem = Path::new(spelt).file_stem()?.to_str()?;
        let distance = strsim::osa_distance(&wanted, spelt).min(strsim::osa_distance(&wanted, stem));
        (disk::has_source_extension(Path::new(spelt)) && distance <= 2 && 2 * distance < stem.len()).then_some(distance)
    };
    let names = disk::names_in(disk::folder_of(path));
    let (_, nearest) = names.iter().filter_map(|name| Some((distance(Path::new(name))?, name))).min()?;
    Some(format!("did you mean {}?", path.with_file_name(nearest).display()))
}
