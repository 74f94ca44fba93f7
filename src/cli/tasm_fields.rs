//! TASM's way to name files on its command line: `source+source,object,listing,cross-reference;`.
//!
//! A field that is there but empty, or `*`, asks for that file under the source's name; `nul` asks for none. ea86 writes
//! no object file, so that field names the program, as it does for TLINK.

use std::path::{Path, PathBuf};

use super::arguments::{self, Build};
use super::disk;

const MARKS: [char; 3] = [',', ';', '+'];

/// Joins the words of the line. No name has it, so a space in a name survives.
const BETWEEN_WORDS: char = '\0';

/// Reads the fields, if the file names have any.
pub fn apply(build: &mut Build) {
    let has_marks =
        |file: &PathBuf| file.to_str().is_some_and(|text| text.contains(MARKS)) && !disk::source_named(file).exists();
    let Some(first) = build.files.iter().position(has_marks) else { return };
    let line: String = build.files.drain(first..).map(|word| format!("{}{BETWEEN_WORDS}", word.display())).collect();
    let mut fields = line.split(',').map(|field| field.trim_matches([';', BETWEEN_WORDS]));
    let sources = fields.next().unwrap_or_default().split(['+', ';', BETWEEN_WORDS]);
    build.files.extend(sources.filter(|name| !name.is_empty()).map(dos_path));
    let Some(source) = build.files.first().map(|file| disk::source_named(file)) else { return };

    if let Some(object) = fields.next().and_then(|field| file_named(field, &source)) {
        match arguments::format_named_by(&object) {
            Some(_) => build.output = build.output.take().or(Some(object)),
            None => build.output_stem = Some(object),
        }
    }
    match fields.next().map(|field| file_named(field, &source)) {
        // In this place TLINK takes the name of a map, which ea86 does not write.
        Some(Some(map)) if disk::has_extension(&map, &["map"]) => {}
        Some(Some(listing)) if listing.extension().is_some() && !disk::has_source_extension(&listing) => {
            build.listing = Some(Some(listing));
        }
        Some(Some(stem)) => build.listing = Some(Some(stem.with_extension("lst"))),
        Some(None) => (build.list, build.listing_all) = (false, false),
        None => {}
    }
    build.cross_reference |=
        build.wants_listing() && fields.next().and_then(|field| file_named(field, &source)).is_some();
}

/// The file that a field asks for. Where the field gives no name, or only a folder, the source lends its own.
fn file_named(field: &str, source: &Path) -> Option<PathBuf> {
    let source = source.with_extension("asm");
    match field.trim_end_matches('*') {
        "" => Some(source),
        name if name.eq_ignore_ascii_case("nul") => None,
        folder if folder.ends_with(['/', '\\']) => Some(dos_path(folder).join(source.file_name()?)),
        name => Some(dos_path(name)),
    }
}

/// The first source in a word such as `main+io,,;`.
pub fn first_name(word: &str) -> &str {
    word.split(MARKS).next().unwrap_or(word)
}

pub fn dos_path(text: &str) -> PathBuf {
    text.replace('\\', "/").into()
}
