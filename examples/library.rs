//! Uses ea86 as a library: assembles from memory, reads the messages, and explains an instruction.
//!
//! Run it with `cargo run --example library`.

use std::error::Error;

use ea86::{Assembly, Bits, Dialect, MemoryFiles, MessageStyle, Options, ReadError};

fn assemble(source: &str) -> Result<Assembly, ReadError> {
    let mut files = MemoryFiles::new();
    files.insert("answer.asm", source);
    let mut options = Options::default();
    options.dialect = Some(Dialect::Nasm);
    ea86::assemble(&["answer.asm".into()], &files, &options)
}

fn main() -> Result<(), Box<dyn Error>> {
    let good = assemble("org 100h\nmov ax, 4C00h + 42\nint 21h\n")?;
    println!("The program is {:02X?}.\n", good.image().ok_or("it should have built")?);

    // A faulty source is not an `Err`: it has messages, and no image.
    for message in assemble("org 100h\nmov ax, [bx+bp]\nret\n")?.messages() {
        println!("Line {} draws `{}`:\n{}", message.line, message.name, message.render(MessageStyle::Human));
    }

    let explanation = ea86::explain("mov ax, [bx+si+4]", None, Bits::Sixteen).map_err(|_| "it should be valid")?;
    print!("{}", explanation.text(false));
    Ok(())
}
