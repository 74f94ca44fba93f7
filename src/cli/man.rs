//! The man page, made from the same definitions as `--help`. It is one page, with a section for each subcommand.

use std::io::{self, Write};

use clap::{Arg, Command, CommandFactory};

use super::arguments::{self, Arguments};

pub fn page() -> io::Result<Vec<u8>> {
    let mut command = Arguments::command().disable_help_subcommand(true);
    command.build();
    let manual = clap_mangen::Man::new(command.clone().mut_args(with_choices_in_help));
    let mut page = Vec::new();
    manual.render_title(&mut page)?;
    manual.render_name_section(&mut page)?;
    page.extend(b".SH SYNOPSIS\n.B ea86\n[OPTIONS] FILE...\n");
    for subcommand in command.get_subcommands() {
        let usage = subcommand.clone().render_usage().to_string();
        let (_, arguments) = usage.split_once(subcommand.get_name()).unwrap_or_default();
        writeln!(page, ".br\n.B ea86 {}\n{}", subcommand.get_name(), escaped(arguments.trim()))?;
    }
    write_as_laid_out(&mut page, arguments::EXAMPLES)?;
    manual.render_options_section(&mut page)?;
    for subcommand in command.get_subcommands() {
        write_subcommand(&mut page, subcommand, &command)?;
    }
    write_as_laid_out(&mut page, arguments::NOTES)?;
    Ok(page)
}

/// Otherwise each choice would get a paragraph of its own.
fn with_choices_in_help(argument: Arg) -> Arg {
    let choices: Vec<String> = argument.get_possible_values().iter().map(|value| value.get_name().to_owned()).collect();
    let Some(help) = argument.get_help().filter(|_| !choices.is_empty()) else { return argument };
    let help = format!("{help} (one of {})", choices.join(", "));
    argument.help(help).hide_possible_values(true)
}

/// Leaves out the options that a subcommand shares with a plain build.
fn write_subcommand(page: &mut Vec<u8>, subcommand: &Command, build: &Command) -> io::Result<()> {
    let about = subcommand.get_about().map(ToString::to_string).unwrap_or_default();
    writeln!(page, ".SH \"EA86 {}\"\n{about}", subcommand.get_name().to_uppercase())?;
    let is_shared = |argument: &Arg| {
        build
            .get_arguments()
            .any(|known| known.get_id() == argument.get_id() && known.get_help() == argument.get_help())
    };
    for argument in subcommand.get_arguments().filter(|argument| !is_shared(argument)) {
        let help = with_choices_in_help(argument.clone()).get_help().map(ToString::to_string).unwrap_or_default();
        writeln!(page, ".TP\n.B {}\n{}", escaped(&argument.to_string()), escaped(&help))?;
    }
    Ok(())
}

/// Writes paragraphs of `--help` that start with `Title:` as sections, with their lines kept.
fn write_as_laid_out(page: &mut Vec<u8>, text: &str) -> io::Result<()> {
    for (title, body) in text.split("\n\n").filter_map(|paragraph| paragraph.split_once(":\n")) {
        let lines: Vec<&str> = body.lines().map(str::trim_start).collect();
        writeln!(page, ".SH \"{}\"\n.nf\n{}\n.fi", title.to_uppercase(), escaped(&lines.join("\n")))?;
    }
    Ok(())
}

fn escaped(text: &str) -> String {
    text.replace('\\', "\\e").replace('-', "\\-")
}
