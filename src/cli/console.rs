//! Everything the command prints. Messages go to standard error, and what was asked for to standard output.

use std::io::{self, Write};

use anstream::{AutoStream, ColorChoice};
use ea86::{Message, MessageStyle};

use super::arguments::MessageFormat;
use super::{Failure, Result};

#[derive(Default)]
pub struct Console {
    pub format: MessageFormat,
    pub quiet: bool,
}

impl Console {
    pub fn messages(&self, messages: &[Message]) {
        if messages.is_empty() {
            return;
        }
        let style = match self.format {
            MessageFormat::Human if AutoStream::choice(&io::stderr()) == ColorChoice::Never => MessageStyle::Human,
            MessageFormat::Human => MessageStyle::Colored,
            MessageFormat::Short => MessageStyle::Short,
            MessageFormat::Json => MessageStyle::Json,
        };
        let text: String = messages.iter().map(|message| message.render(style)).collect();
        if style == MessageStyle::Colored {
            // This stream translates colours for a Windows console.
            anstream::stderr().write_all(text.as_bytes()).ok();
        } else {
            tell(&text);
        }
    }

    /// The line that ends a build. A program that reads JSON gets nothing else.
    pub fn closing_line(&self, line: &str) {
        if !self.quiet && self.format != MessageFormat::Json {
            tell(&format!("{}\n", without_controls(line)));
        }
    }

    pub fn failure(&self, Failure(text): &Failure) {
        let text = without_controls(text);
        tell(&match self.format {
            MessageFormat::Json => {
                format!("{}\n", serde_json::json!({ "severity": "error", "name": "command", "message": text }))
            }
            _ => format!("ea86: error: {text}\n"),
        });
    }
}

/// A file's name can hold control bytes too.
fn without_controls(text: &str) -> String {
    text.replace(char::is_control, "\u{FFFD}")
}

/// If standard error is closed there is nobody left to tell.
fn tell(text: &str) {
    io::stderr().write_all(text.as_bytes()).ok();
}

pub fn print(bytes: &[u8]) -> Result<()> {
    write_out(io::stdout().lock(), bytes)
}

/// Prints the text that `draw` gives when told whether standard output takes colour.
pub fn print_in_color(draw: impl FnOnce(bool) -> String) -> Result<()> {
    let stdout = anstream::stdout();
    let text = draw(stdout.current_choice() != ColorChoice::Never);
    write_out(stdout, text.as_bytes())
}

fn write_out(mut stdout: impl Write, bytes: &[u8]) -> Result<()> {
    let written = stdout.write_all(bytes).and_then(|()| stdout.flush());
    written.map_err(|error| Failure::io("write to standard output", &error))
}
