//! Turns each grammar in `grammar/` into a Rust parser, and links a release of the command for a quick start.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed=grammar");
    lalrpop::Configuration::new().process_dir("grammar")?;
    if is_plain_linux_release() {
        link_statically(&Path::new(&env::var("OUT_DIR")?).join("static"))?;
    }
    Ok(())
}

/// Whoever gives flags or a linker of their own keeps the last word on linking.
fn is_plain_linux_release() -> bool {
    const LINUX: &str = "x86_64-unknown-linux-gnu";
    [("PROFILE", "release"), ("TARGET", LINUX), ("HOST", LINUX), ("CARGO_ENCODED_RUSTFLAGS", ""), ("RUSTC_LINKER", "")]
        .iter()
        .all(|(name, value)| env::var(name).unwrap_or_default() == *value)
}

/// Loading the C library takes longer than assembling a small program, so it is linked in, where the system has it in
/// that form. Rust's own switch for this, `crt-static`, is one that a package cannot set for `cargo install`.
fn link_statically(folder: &Path) -> Result<(), Box<dyn Error>> {
    const SYSTEM_LIBRARIES: [&str; 6] = ["c", "m", "dl", "rt", "util", "pthread"];
    let archives = SYSTEM_LIBRARIES.iter().chain(&["gcc", "gcc_eh"]).map(|name| archive(name));
    let Some(archives) = archives.collect::<Option<Vec<_>>>() else { return Ok(()) };
    let quoted: Vec<String> = archives.iter().map(|path| format!("\"{}\"", path.display())).collect();

    // Rust asks for each shared library by name. The linker finds these scripts first, and takes the archives instead.
    fs::create_dir_all(folder)?;
    for name in SYSTEM_LIBRARIES.iter().chain(&["gcc_s"]) {
        fs::write(folder.join(format!("lib{name}.a")), format!("GROUP({})\n", quoted.join(" ")))?;
    }
    for argument in ["-no-pie", "-static", &format!("-L{}", folder.display())] {
        println!("cargo:rustc-link-arg-bins={argument}");
    }
    Ok(())
}

fn archive(library: &str) -> Option<PathBuf> {
    let answer = Command::new("cc").arg(format!("-print-file-name=lib{library}.a")).output().ok()?;
    Some(PathBuf::from(String::from_utf8(answer.stdout).ok()?.trim())).filter(|path| path.is_absolute())
}
