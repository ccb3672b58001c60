//! `completions` and `man`: both are made from the flags themselves, so they cannot go stale.

use std::io::Write;

use clap::Args;
use clap_complete::Shell;
use clap_mangen::Man;

use super::failure::Failure;

#[derive(Args)]
pub(super) struct Completions {
    /// The shell that will read the script
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut command: clap::Command, out: &mut dyn Write) -> Result<(), Failure> {
        // The generator panics if its writer fails.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "semidet", &mut script);
        Ok(out.write_all(&script)?)
    }
}

/// One page with a section for each command.
pub(super) fn man(command: clap::Command, out: &mut dyn Write) -> Result<(), Failure> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let page = Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_extra_section(out)?;
    for subcommand in command.get_subcommands() {
        let (page, mut roff) = (Man::new(subcommand.clone()), Vec::new());
        page.render_synopsis_section(&mut roff)?;
        page.render_description_section(&mut roff)?;
        page.render_options_section(&mut roff)?;
        writeln!(out, ".SH \"SEMIDET {}\"", subcommand.get_name().to_uppercase())?;
        out.write_all(String::from_utf8_lossy(&roff).replace(".SH ", ".SS ").as_bytes())?;
    }
    Ok(())
}
