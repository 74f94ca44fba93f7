//! The man page, made from the same definitions as `--help`. It is one page, with a section for each subcommand.

use std::io;

use clap::CommandFactory;

use super::arguments::{self, Arguments};

pub fn page() -> io::Result<Vec<u8>> {
    let mut command = Arguments::command().disable_help_subcommand(true);
    command.build();
    let manual = clap_mangen::Man::new(command.clone().before_help(None));
    let mut page = Vec::new();
    manual.render_title(&mut page)?;
    manual.render_name_section(&mut page)?;
    page.extend(b".SH SYNOPSIS\n.B ea86\n[OPTIONS] FILE...\n.br\n.B ea86\nCOMMAND ...\n");
    for section in [arguments::EXAMPLES, arguments::NOTES].into_iter().flat_map(|text| text.split("\n\n")) {
        let (title, body) = section.split_once(":\n").unwrap_or(("", section));
        let body = body.replace('\\', "\\e").replace('-', "\\-");
        page.extend(format!(".SH \"{}\"\n.nf\n{body}\n.fi\n", title.to_uppercase()).bytes());
    }
    manual.render_options_section(&mut page)?;
    for subcommand in command.get_subcommands() {
        let about = subcommand.get_about().map(ToString::to_string).unwrap_or_default();
        page.extend(format!(".SH \"EA86 {}\"\n{about}\n", subcommand.get_name().to_uppercase()).bytes());
        let is_new = |argument: &&clap::Arg| {
            subcommand.get_name() != "run" || command.get_arguments().all(|known| known.get_id() != argument.get_id())
        };
        for argument in subcommand.get_arguments().filter(is_new) {
            let name = argument
                .get_long()
                .map_or_else(|| argument.get_id().as_str().to_uppercase(), |long| format!("\\-\\-{long}"));
            let help = argument.get_help().map(ToString::to_string).unwrap_or_default();
            page.extend(format!(".TP\n.B {name}\n{help}\n").bytes());
        }
    }
    Ok(page)
}
