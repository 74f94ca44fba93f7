//! Turns each grammar in `grammar/` into a Rust parser.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo:rerun-if-changed=grammar");
    lalrpop::Configuration::new().process_dir("grammar")
}
