//! Shell completions and the man page, both made from the arguments' own descriptions.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::args::Arguments;

pub fn completions(shell: Shell) -> io::Result<()> {
    // The generator panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "britton", &mut script);
    io::stdout().write_all(&script)
}

/// One page, with a section for each command.
pub fn man_page() -> io::Result<()> {
    let (program, mut page) = (Arguments::command(), Vec::new());
    let man = Man::new(program.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_options_section(&mut page)?;
    for command in program.get_subcommands() {
        let name = format!("britton {}", command.get_name());
        let (man, mut section) =
            (Man::new(command.clone().bin_name(&name).disable_help_flag(true)), Vec::new());
        man.render_description_section(&mut section)?;
        man.render_synopsis_section(&mut section)?;
        if command.get_arguments().next().is_some() {
            man.render_options_section(&mut section)?;
        }
        let section = String::from_utf8_lossy(&section).replace(".SH ", ".SS ");
        page.extend(
            section.replacen(".SS DESCRIPTION", &format!(".SH \"{}\"", name.to_uppercase()), 1).bytes(),
        );
    }
    man.render_extra_section(&mut page)?;
    man.render_version_section(&mut page)?;
    io::stdout().write_all(&page)
}
